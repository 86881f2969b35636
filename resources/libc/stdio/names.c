/* Removing files, and temporary ones. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include "../sys/calls.h"

#define PLACEHOLDER "XXXXXX"
#define PLACEHOLDER_LENGTH 6
#define PRIVATE_MODE 0600

int remove(const char *path)
{
    return __unlink(path);
}

/* Fills the placeholder so that no file has the name; returns NULL if it cannot. */
static char *choose_name(char *name)
{
    static unsigned serial;
    size_t length = strlen(name);
    char *letters = name + length - PLACEHOLDER_LENGTH;
    unsigned process = getpid();
    struct v6_inode inode;
    int tries, shift;

    if (length < PLACEHOLDER_LENGTH || strcmp(letters, PLACEHOLDER) != 0) {
        errno = EINVAL;
        return NULL;
    }
    for (tries = 0; tries < TMP_MAX; tries++) {
        serial++;
        for (shift = 0; shift < 3; shift++) {
            letters[shift] = 'a' + (process >> 4 * shift & 017);
            letters[shift + 3] = 'a' + (serial >> 4 * shift & 017);
        }
        if (__stat(name, &inode) < 0)
            return name;
    }
    errno = EEXIST;
    return NULL;
}

/* In the current folder, so that a project is not left with a /tmp. */
char *tmpnam(char *name)
{
    static char own[L_tmpnam];

    return choose_name(strcpy(name ? name : own, "tmp" PLACEHOLDER));
}

char *mktemp(char *pattern)
{
    if (!choose_name(pattern))
        *pattern = '\0';
    return pattern;
}

int mkstemp(char *pattern)
{
    if (!choose_name(pattern))
        return -1;
    return __open_with_flags(pattern, O_RDWR | O_CREAT | O_TRUNC, PRIVATE_MODE);
}

FILE *tmpfile(void)
{
    char name[L_tmpnam];
    FILE *stream = tmpnam(name) ? fopen(name, "w+") : NULL;

    if (stream)
        __unlink(name);
    return stream;
}

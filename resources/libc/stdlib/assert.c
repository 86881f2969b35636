#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "../machine/words.h"
#include "../stdio/stream.h"

static void put(const char *text)
{
    __put(stderr, text, strlen(text));
}

/* Avoids printf, which is several times the size of a small program. */
void __assert_failed(const char *condition, const char *file, int line)
{
    char digits[sizeof ":65535"];
    char *first = digits + sizeof digits;
    unsigned number = line;

    *--first = '\0';
    do
        *--first = '0' + __divide_words(&number, 1, 10);
    while (number);
    *--first = ':';
    fflush(NULL);
    put(file);
    put(first);
    put(": assertion failed: ");
    put(condition);
    fputs("\n", stderr);
    abort();
}

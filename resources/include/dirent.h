/* Reading directories. */
#ifndef _DIRENT_H
#define _DIRENT_H

#include <sys/types.h>

/* A folder that is being read. */
typedef struct __directory DIR;

/* One entry of a folder. */
struct dirent {
    ino_t d_ino;
    /* V6's 14 letters, and always a null. */
    char d_name[15];
};

/* Opens a folder, for readdir. Returns NULL with errno if it cannot. */
DIR *opendir(const char *path);
/* The next entry, in a struct that the next call reuses, or NULL at the end. */
struct dirent *readdir(DIR *);
/* Goes back to the first entry. */
void rewinddir(DIR *);
/* Closes a folder. Returns 0, or -1 with errno. */
int closedir(DIR *);

#endif

/* A directory's entries, as read gives them. See dirent.h for the portable way. */
#ifndef _SYS_DIR_H
#define _SYS_DIR_H

#include <sys/types.h>

/* The most bytes in an entry's name. */
#define DIRSIZ 14

/* One entry, of 16 bytes. */
struct direct {
    ino_t d_ino; /* 0 in an empty slot */
    char d_name[DIRSIZ]; /* with no null if it is full */
};

#endif

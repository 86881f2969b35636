/* Opening files. */
#ifndef _FCNTL_H
#define _FCNTL_H

#include <sys/types.h>

#define O_RDONLY 0 /* for open: to read */
#define O_WRONLY 1 /* for open: to write */
#define O_RDWR 2 /* for open: to read and write */
#define O_ACCMODE 3 /* the mask of those three */

/* V6 has none of these: open makes them out of several calls. O_APPEND seeks once, on opening. */
#define O_APPEND 0010 /* for open: start at the end */
#define O_CREAT 0400 /* for open: create it if it is not there */
#define O_TRUNC 01000 /* for open: empty it */
#define O_EXCL 02000 /* with O_CREAT: fail if it is there */

/* Opens a file, and returns its descriptor or -1 with errno. O_CREAT takes a mode, such as 0666. */
int open(const char *path, int flags, ...);
/* Creates or empties a file, and opens it to write. Returns its descriptor, or -1 with errno. */
int creat(const char *path, mode_t mode);

#endif

/* The types of the system calls. */
#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H

#include <sys/_types.h>

#ifdef __PTRDIFF_TYPE__
/* A count of bytes, or -1: signed, in 16 bits. */
typedef __PTRDIFF_TYPE__ ssize_t;
#else
/* A count of bytes, or -1: signed, in 16 bits. */
typedef int ssize_t;
#endif

typedef long clock_t; /* sixtieths of a second */
typedef long off_t; /* a place in a file, or its size, in bytes */
typedef long time_t; /* seconds since 1970, until 2038 */
typedef int dev_t; /* a device's number */
typedef int gid_t; /* a group's number */
typedef int nlink_t; /* a count of a file's names */
typedef int pid_t; /* a process's number */
typedef int uid_t; /* a user's number */
typedef unsigned ino_t; /* a file's number */
typedef unsigned mode_t; /* a file's kind and permissions */

#endif

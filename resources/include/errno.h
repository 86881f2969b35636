/* Error numbers. Those up to EPIPE are V6's; the rest come from the library alone. */
#ifndef _ERRNO_H
#define _ERRNO_H

/* Why the latest call failed. A call that succeeds does not clear it. */
extern int errno;
/* Why the latest call failed. A call that succeeds does not clear it. */
#define errno errno

#define EPERM 1 /* not permitted */
#define ENOENT 2 /* no such file or folder */
#define ESRCH 3 /* no such process */
#define EINTR 4 /* a signal interrupted the call */
#define EIO 5 /* input or output failed */
#define ENXIO 6 /* no such device or address */
#define E2BIG 7 /* the arguments are too long */
#define ENOEXEC 8 /* not an executable */
#define EBADF 9 /* bad descriptor */
#define ECHILD 10 /* no child to wait for */
#define EAGAIN 11 /* no more processes */
#define ENOMEM 12 /* not enough memory */
#define EACCES 13 /* permission denied */
#define EFAULT 14 /* bad address */
#define ENOTBLK 15 /* not a block device */
#define EBUSY 16 /* in use */
#define EEXIST 17 /* the file exists */
#define EXDEV 18 /* a link to another device */
#define ENODEV 19 /* no such device */
#define ENOTDIR 20 /* not a folder */
#define EISDIR 21 /* it is a folder */
#define EINVAL 22 /* bad argument */
#define ENFILE 23 /* too many open files in the system */
#define EMFILE 24 /* too many open files in this process */
#define ENOTTY 25 /* not a terminal */
#define ETXTBSY 26 /* the program is running */
#define EFBIG 27 /* the file is too large */
#define ENOSPC 28 /* the disk is full */
#define ESPIPE 29 /* it cannot seek */
#define EROFS 30 /* the file system is read-only */
#define EMLINK 31 /* too many links */
#define EPIPE 32 /* nobody reads the pipe */
#define EDOM 33 /* the function has no value there */
#define ERANGE 34 /* the result is out of range */
#define EILSEQ 35 /* bad multibyte character */
#define ENOTEMPTY 36 /* the folder is not empty */
#define ENAMETOOLONG 37 /* the name is too long */

#endif

/* Limits of the system, and BSD's small macros. */
#ifndef _SYS_PARAM_H
#define _SYS_PARAM_H

#include <limits.h>
#include <signal.h>
#include <sys/types.h>

#define BSIZE 512 /* the bytes in a block */
#define HZ 60 /* the clock's ticks in a second */
#define MAXPATHLEN PATH_MAX /* room enough for a path */
#define NBBY CHAR_BIT /* the bits in a byte */
#define NOFILE OPEN_MAX /* how many files can be open */

/* The smaller of two. It evaluates that one twice. */
#define MIN(a, b) ((a) < (b) ? (a) : (b))
/* The larger of two. It evaluates that one twice. */
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#endif

/* What several standard headers must each define. */
#ifndef _SYS__TYPES_H
#define _SYS__TYPES_H

/* GCC checks formats and built-in functions against its own choice of 16-bit type. */
#ifdef __SIZE_TYPE__
/* The type of a size: unsigned, in 16 bits. */
typedef __SIZE_TYPE__ size_t;
#else
/* The type of a size: unsigned, in 16 bits. */
typedef unsigned int size_t;
#endif

#ifndef NULL
/* A pointer to nothing. */
#define NULL ((void *)0)
#endif

#define __NORETURN __attribute__((__noreturn__))
#define __PRINTF(format, first) __attribute__((__format__(__printf__, format, first)))
#define __SCANF(format, first) __attribute__((__format__(__scanf__, format, first)))

#endif

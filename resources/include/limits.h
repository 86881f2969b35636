/* Sizes of the integer types, and the limits of V6. */
#ifndef _LIMITS_H
#define _LIMITS_H

/* The bits in a byte. */
#define CHAR_BIT 8
#define SCHAR_MIN (-128)
#define SCHAR_MAX 127
#define UCHAR_MAX 255
#define CHAR_MIN SCHAR_MIN
#define CHAR_MAX SCHAR_MAX
#define MB_LEN_MAX 1
#define SHRT_MIN (-32767 - 1)
#define SHRT_MAX 32767
#define USHRT_MAX 65535U
/* The least int, which has 16 bits. */
#define INT_MIN (-32767 - 1)
/* The largest int, which has 16 bits. */
#define INT_MAX 32767
/* The largest unsigned int, which has 16 bits. */
#define UINT_MAX 65535U
/* The least long, which has 32 bits. */
#define LONG_MIN (-2147483647L - 1)
/* The largest long, which has 32 bits. */
#define LONG_MAX 2147483647L
/* The largest unsigned long, which has 32 bits. */
#define ULONG_MAX 4294967295UL
#define LLONG_MIN (-9223372036854775807LL - 1)
#define LLONG_MAX 9223372036854775807LL
#define ULLONG_MAX 18446744073709551615ULL

#define SSIZE_MAX INT_MAX
/* The most bytes of a name that a folder lists. */
#define NAME_MAX 14
/* Room enough for a path. */
#define PATH_MAX 256
/* How many files a process can have open. */
#define OPEN_MAX 15

#endif

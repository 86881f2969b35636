/* Common definitions. */
#ifndef _STDDEF_H
#define _STDDEF_H

#include <sys/_types.h>

#ifdef __PTRDIFF_TYPE__
/* The difference of two pointers, which must be less than 32 KB apart. */
typedef __PTRDIFF_TYPE__ ptrdiff_t;
#else
/* The difference of two pointers, which must be less than 32 KB apart. */
typedef int ptrdiff_t;
#endif

#ifdef __WCHAR_TYPE__
/* A wide character: one unit of UTF-16. */
typedef __WCHAR_TYPE__ wchar_t;
#else
/* A wide character: one unit of UTF-16. */
typedef int wchar_t;
#endif

/* A type that is aligned as strictly as any: to a word. */
typedef long max_align_t;

/* The bytes from the start of a struct to a member. */
#define offsetof(type, member) __builtin_offsetof(type, member)

#endif

/* Variable argument lists for old-style definitions. Use stdarg.h in new code. */
#ifndef _VARARGS_H
#define _VARARGS_H

/* A place among a function's variable arguments. */
typedef char *va_list;

/* Arguments lie on the stack in order, each in a whole number of words. */
#define __VA_SIZE(type) ((sizeof(type) + 1) & ~1)

/* Declares va_alist, the last parameter. No semicolon follows it. */
#define va_dcl int va_alist;
/* Starts a list at the first variable argument. */
#define va_start(list) ((list) = (char *)&va_alist)
/* Takes the next argument, which must have this type. */
#define va_arg(list, type) (*(type *)(((list) += __VA_SIZE(type)) - __VA_SIZE(type)))
/* Ends the use of a list. */
#define va_end(list) ((void)0)

#endif

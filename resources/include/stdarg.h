/* Variable argument lists. */
#ifndef _STDARG_H
#define _STDARG_H

/* A place among a function's variable arguments. */
typedef __builtin_va_list va_list;

/* Starts a list at the first variable argument. */
#define va_start(list, last) __builtin_va_start(list, last)
/* Takes the next argument, which must have this type. */
#define va_arg(list, type) __builtin_va_arg(list, type)
/* Makes a second list at the same place. */
#define va_copy(to, from) __builtin_va_copy(to, from)
/* Ends the use of a list. */
#define va_end(list) __builtin_va_end(list)

#endif

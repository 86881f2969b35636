/* Jumps out of functions. */
#ifndef _SETJMP_H
#define _SETJMP_H

#include <sys/_types.h>

/* What setjmp saves: r2 to r5, sp, pc, and fr1 to fr5. */
typedef int jmp_buf[26];

/* Marks a place for longjmp. Returns 0 now, and longjmp's value each time that it comes back. */
int setjmp(jmp_buf) __attribute__((__returns_twice__));
/* Goes back to a setjmp whose function is still running. That returns `value`, or 1 for 0. */
void longjmp(jmp_buf, int value) __NORETURN;

#endif

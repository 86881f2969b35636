/* Functions that do not return. */
#ifndef _STDNORETURN_H
#define _STDNORETURN_H

/* Marks a function that never returns. */
#define noreturn _Noreturn

#endif

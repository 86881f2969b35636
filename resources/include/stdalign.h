/* Alignment. */
#ifndef _STDALIGN_H
#define _STDALIGN_H

/* Asks for an alignment. No object gets more than a word's. */
#define alignas _Alignas
/* A type's alignment, in bytes. */
#define alignof _Alignof
#define __alignas_is_defined 1
#define __alignof_is_defined 1

#endif

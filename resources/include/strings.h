/* The string functions of BSD. */
#ifndef _STRINGS_H
#define _STRINGS_H

#include <string.h>

/* Returns 0 if so many bytes are equal. */
int bcmp(const void *, const void *, size_t);
/* As memmove, with the source first. */
void bcopy(const void *from, void *to, size_t);
/* Sets so many bytes to zero. */
void bzero(void *, size_t);
/* The same as strchr. */
char *index(const char *, int);
/* The same as strrchr. */
char *rindex(const char *, int);
/* The number of the lowest bit that is set, counting from 1, or 0 if none is. */
int ffs(int);

#endif

/* Strings and blocks of memory. */
#ifndef _STRING_H
#define _STRING_H

#include <sys/_types.h>

/* The first of so many bytes that has the value, or NULL. */
void *memchr(const void *, int, size_t);
/* Compares so many bytes, as unsigned. Returns below, at or above 0. */
int memcmp(const void *, const void *, size_t);
/* Copies so many bytes, which must not overlap. Returns `to`. */
void *memcpy(void *to, const void *from, size_t);
/* Copies so many bytes, which may overlap. Returns `to`. */
void *memmove(void *to, const void *from, size_t);
/* Sets so many bytes to a value, and returns their address. */
void *memset(void *, int, size_t);

/* Copies a string with its null. Returns `to`. */
char *strcpy(char *to, const char *from);
/* Fills so many bytes with a string and then nulls. A string that long or longer gets no null. */
char *strncpy(char *to, const char *from, size_t);
/* Adds `from` to the end of `to`. Returns `to`. */
char *strcat(char *to, const char *from);
/* Adds at most so many bytes of `from` to the end of `to`, and then a null. */
char *strncat(char *to, const char *from, size_t);
/* Compares strings. Returns 0 if they are equal, and below 0 if the first comes first. */
int strcmp(const char *, const char *);
/* As strcmp, for at most so many bytes. */
int strncmp(const char *, const char *, size_t);
/* The same as strcmp, since the only locale is "C". */
int strcoll(const char *, const char *);
/* The same as strlcpy, since the only locale is "C". */
size_t strxfrm(char *to, const char *from, size_t);
/* The first place of a character in a string, or NULL. */
char *strchr(const char *, int);
/* The last place of a character in a string, or NULL. */
char *strrchr(const char *, int);
/* How many bytes at the start of the string are not in `reject`. */
size_t strcspn(const char *, const char *reject);
/* How many bytes at the start of the string are in `accept`. */
size_t strspn(const char *, const char *accept);
/* The first byte of the string that is in `accept`, or NULL. */
char *strpbrk(const char *, const char *accept);
/* The first place of `wanted` in the string, or NULL. */
char *strstr(const char *, const char *wanted);
/* Cuts the first word out of a string, or with NULL the next. Returns NULL when none is left. */
char *strtok(char *, const char *separators);
/* The bytes in a string, without its null. */
size_t strlen(const char *);
/* The meaning of a value of errno. */
char *strerror(int number);

/* As strcpy, but returns the address of the copy's null. */
char *stpcpy(char *to, const char *from);
/* A copy in memory from malloc, or NULL. */
char *strdup(const char *);
/* As strdup, for at most so many bytes, and then a null. */
char *strndup(const char *, size_t);
/* As strlen, but looks at no more than so many bytes. */
size_t strnlen(const char *, size_t);
/* Copies what fits in a buffer of this size, with a null. Returns the length of `from`. */
size_t strlcpy(char *to, const char *from, size_t);
/* Adds what fits in a buffer of this size, with a null. Returns the length of the two, uncut. */
size_t strlcat(char *to, const char *from, size_t);
/* As strtok, but keeps its place in *rest. */
char *strtok_r(char *, const char *separators, char **rest);
/* Cuts the next field, perhaps an empty one, from *rest. Returns NULL when none is left. */
char *strsep(char **rest, const char *separators);
/* As strcmp, ignoring the case of letters. */
int strcasecmp(const char *, const char *);
/* As strncmp, ignoring the case of letters. */
int strncasecmp(const char *, const char *, size_t);

#endif

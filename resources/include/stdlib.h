/* General utilities. */
#ifndef _STDLIB_H
#define _STDLIB_H

#include <stddef.h>

/* For exit: all went well. */
#define EXIT_SUCCESS 0
/* For exit: something failed. */
#define EXIT_FAILURE 1
/* The largest number that rand returns. */
#define RAND_MAX 32767
/* The most bytes in a multibyte character. */
#define MB_CUR_MAX 1

/* What div returns: a quotient and a remainder. */
typedef struct {
    int quot, rem;
} div_t;

/* What ldiv returns: a quotient and a remainder. */
typedef struct {
    long quot, rem;
} ldiv_t;

/* What lldiv returns: a quotient and a remainder. */
typedef struct {
    long long quot, rem;
} lldiv_t;

/* The floating number that the string starts with, or 0. */
double atof(const char *);
/* The decimal number that the string starts with, or 0. Past 32767, use atol. */
int atoi(const char *);
/* The decimal number that the string starts with, or 0. */
long atol(const char *);
/* The decimal number that the string starts with, or 0. */
long long atoll(const char *);
/* Reads a floating number, and sets *end to the text after it, unless `end` is NULL. */
double strtod(const char *, char **end);
/* As strtod, for a float. */
float strtof(const char *, char **end);
/* The same as strtod: a long double is a double. */
long double strtold(const char *, char **end);
/* Reads an integer in `base`, or with 0 as C writes it. Sets *end, unless `end` is NULL. */
long strtol(const char *, char **end, int base);
/* As strtol, for a long long. */
long long strtoll(const char *, char **end, int base);
/* As strtol, for an unsigned long. */
unsigned long strtoul(const char *, char **end, int base);
/* As strtol, for an unsigned long long. */
unsigned long long strtoull(const char *, char **end, int base);

/* The next pseudo-random number, from 0 to 32767. */
int rand(void);
/* Starts rand's sequence from a seed. A program starts with seed 1. */
void srand(unsigned seed);

/* Allocates `size` bytes, not cleared. NULL if that would leave the stack under 768 bytes. */
void *malloc(size_t size);
/* Allocates `count` items of `size` bytes, all zero. NULL if there is no room. */
void *calloc(size_t count, size_t size);
/* Resizes a block, and may move it. If there is no room it returns NULL and the block stays. */
void *realloc(void *, size_t size);
/* Gives back a block from malloc, calloc or realloc. NULL is ignored. */
void free(void *);

/* Ends the program with SIGABRT and a core file. Streams are not flushed. */
void abort(void) __NORETURN;
/* Has exit call a function, the latest first; there is room for 32. Returns 0, or -1. */
int atexit(void (*)(void));
/* Calls the functions given to atexit, flushes the streams, and ends the program. */
void exit(int status) __NORETURN;
/* Ends the program at once, without flushing the streams. */
void _Exit(int status) __NORETURN;
/* Always NULL: a satellite has no environment. */
char *getenv(const char *name);
/* Runs a command, by /bin/sh if there is one. Returns its status as wait gives it, or -1. */
int system(const char *command);
/* Replaces the final XXXXXX, and creates that file. Returns its descriptor, or -1. */
int mkstemp(char *pattern);
/* Replaces the final XXXXXX to make a name that no file has. Empties the pattern if it cannot. */
char *mktemp(char *pattern);

/* Finds `key` among sorted items, or returns NULL. `compare` is given the key and an item. */
void *bsearch(const void *key, const void *items, size_t count, size_t size,
              int (*compare)(const void *, const void *));
/* Sorts items, and keeps equal ones in order. `compare` returns below, at or above 0. */
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

/* The absolute value. */
int abs(int);
/* The absolute value. */
long labs(long);
/* The absolute value. */
long long llabs(long long);
/* Divides the first by the second, towards zero, and gives the remainder too. */
div_t div(int, int);
/* Divides the first by the second, towards zero, and gives the remainder too. */
ldiv_t ldiv(long, long);
/* Divides the first by the second, towards zero, and gives the remainder too. */
lldiv_t lldiv(long long, long long);

/* The bytes in the first character: always 1, or 0 for a null. */
int mblen(const char *, size_t);
/* Widens one byte. Returns 1, or 0 for a null. */
int mbtowc(wchar_t *, const char *, size_t);
/* Stores a wide character as one byte. Returns 1, or -1 if it is over 255. */
int wctomb(char *, wchar_t);
/* Widens each byte of a string, up to a limit, and returns how many. */
size_t mbstowcs(wchar_t *, const char *, size_t);
/* Narrows a wide string, up to a limit. Returns the length, or -1 if a character is over 255. */
size_t wcstombs(char *, const wchar_t *, size_t);

#endif

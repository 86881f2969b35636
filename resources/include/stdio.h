/* Buffered input and output. */
#ifndef _STDIO_H
#define _STDIO_H

#include <sys/_types.h>

/* A stream: an open file with its buffer. */
typedef struct __stream FILE;
/* A place in a file, for fgetpos and fsetpos. */
typedef long fpos_t;

/* What getc and its kin return at the end of a file, or after an error. */
#define EOF (-1)
/* The bytes in a stream's buffer. */
#define BUFSIZ 512
/* How many files can be open, the three standard ones among them. */
#define FOPEN_MAX 15
/* Room enough for a path. */
#define FILENAME_MAX 256
/* Room enough for a name from tmpnam. */
#define L_tmpnam 16
/* How many names tmpnam tries. */
#define TMP_MAX 1000

/* For setvbuf: write when the buffer is full. */
#define _IOFBF 0
/* For setvbuf: write at the end of each line. */
#define _IOLBF 1
/* For setvbuf: write at each call. */
#define _IONBF 2

/* The offset counts from the start of the file. */
#define SEEK_SET 0
/* The offset counts from the present place. */
#define SEEK_CUR 1
/* The offset counts from the end of the file. */
#define SEEK_END 2

extern FILE __stdin, __stdout, __stderr;
/* The standard input. */
#define stdin (&__stdin)
/* The standard output. On a terminal it is flushed at each line. */
#define stdout (&__stdout)
/* The stream for errors. Each call on it is written at once. */
#define stderr (&__stderr)

/* Removes a file or an empty folder. Returns 0, or -1 with errno. */
int remove(const char *path);
/* Renames a file or folder, replacing `to`. Returns 0, or -1 with errno. */
int rename(const char *from, const char *to);
/* Opens a nameless file in the current folder, to write and read. NULL if it cannot. */
FILE *tmpfile(void);
/* Makes a name that no file has, in `name` or, if that is NULL, in a buffer of its own. */
char *tmpnam(char *name);

/* Opens a file to read ("r"), write ("w") or append ("a"); "+" does both. NULL on failure. */
FILE *fopen(const char *path, const char *mode);
/* Closes the stream's file and opens another on the same stream. NULL on failure. */
FILE *freopen(const char *path, const char *mode, FILE *);
/* Makes a stream for a descriptor that is open. NULL on failure. */
FILE *fdopen(int descriptor, const char *mode);
/* Runs a command, to read its output ("r") or write its input ("w"). Close it with pclose. */
FILE *popen(const char *command, const char *mode);
/* Flushes and closes a stream. Returns 0, or EOF. */
int fclose(FILE *);
/* Closes a stream from popen, waits for the command, and returns its status as wait gives it. */
int pclose(FILE *);
/* Writes what is in the stream's buffer; with NULL, in every stream's. Returns 0, or EOF. */
int fflush(FILE *);
/* The stream's descriptor. */
int fileno(FILE *);
/* Gives the stream a buffer of BUFSIZ bytes, or with NULL makes it unbuffered. */
void setbuf(FILE *, char *buffer);
/* Sets the mode (_IOFBF, _IOLBF or _IONBF), and the buffer if not NULL. Returns 0, or EOF. */
int setvbuf(FILE *, char *buffer, int mode, size_t size);

/* Writes formatted text to stdout, and returns its length. An int has 16 bits: a long needs %ld. */
int printf(const char *format, ...) __PRINTF(1, 2);
/* As printf, to a stream. */
int fprintf(FILE *, const char *format, ...) __PRINTF(2, 3);
/* As printf, into `text`, which must have room. */
int sprintf(char *text, const char *format, ...) __PRINTF(2, 3);
/* As sprintf, into `size` bytes with the null. Returns the length of the whole text, uncut. */
int snprintf(char *text, size_t size, const char *format, ...) __PRINTF(3, 4);
/* As printf, with the arguments in a va_list. */
int vprintf(const char *format, __builtin_va_list);
/* As fprintf, with the arguments in a va_list. */
int vfprintf(FILE *, const char *format, __builtin_va_list);
/* As sprintf, with the arguments in a va_list. */
int vsprintf(char *text, const char *format, __builtin_va_list);
/* As snprintf, with the arguments in a va_list. */
int vsnprintf(char *text, size_t size, const char *format, __builtin_va_list);

/* Reads formatted text from stdin, through pointers. Returns how many it stored, or EOF. */
int scanf(const char *format, ...) __SCANF(1, 2);
/* As scanf, from a stream. */
int fscanf(FILE *, const char *format, ...) __SCANF(2, 3);
/* As scanf, from a string. */
int sscanf(const char *text, const char *format, ...) __SCANF(2, 3);
/* As scanf, with the pointers in a va_list. */
int vscanf(const char *format, __builtin_va_list);
/* As fscanf, with the pointers in a va_list. */
int vfscanf(FILE *, const char *format, __builtin_va_list);
/* As sscanf, with the pointers in a va_list. */
int vsscanf(const char *text, const char *format, __builtin_va_list);

/* The stream's next byte, from 0 to 255, or EOF. */
int fgetc(FILE *);
/* The stream's next byte, from 0 to 255, or EOF. */
int getc(FILE *);
/* The next byte of stdin, from 0 to 255, or EOF. */
int getchar(void);
/* Puts a byte back, to be read next. Returns it, or EOF. */
int ungetc(int, FILE *);
/* Reads a line with its newline, or size - 1 bytes of it. Returns `line`, or NULL at the end. */
char *fgets(char *line, int size, FILE *);
/* Reads a line of stdin without its newline, however long it is. fgets is safer. */
char *gets(char *line);
/* Reads up to `count` items of `size` bytes, and returns how many it read. */
size_t fread(void *items, size_t size, size_t count, FILE *);

/* Writes a byte to a stream. Returns it, or EOF. */
int fputc(int, FILE *);
/* Writes a byte to a stream. Returns it, or EOF. */
int putc(int, FILE *);
/* Writes a byte to stdout. Returns it, or EOF. */
int putchar(int);
/* Writes a string to a stream, adding no newline. Returns EOF on failure. */
int fputs(const char *, FILE *);
/* Writes a string and a newline to stdout. Returns EOF on failure. */
int puts(const char *);
/* Writes `count` items of `size` bytes, and returns how many it wrote. */
size_t fwrite(const void *items, size_t size, size_t count, FILE *);

/* Moves to `offset` bytes from SEEK_SET, SEEK_CUR or SEEK_END. Returns 0, or -1. */
int fseek(FILE *, long offset, int whence);
/* The stream's place, in bytes from the start, or -1. */
long ftell(FILE *);
/* Moves to the start, and clears the stream's error. */
void rewind(FILE *);
/* Stores the stream's place. Returns 0, or -1. */
int fgetpos(FILE *, fpos_t *);
/* Moves to a place that fgetpos stored. Returns 0, or -1. */
int fsetpos(FILE *, const fpos_t *);

/* Clears what feof and ferror tell. */
void clearerr(FILE *);
/* Whether a read has met the end of the file. */
int feof(FILE *);
/* Whether a read or write has failed. */
int ferror(FILE *);
/* Writes the prefix, a colon and the meaning of errno to stderr. */
void perror(const char *prefix);

/* Declared only on request, since so many programs have a getline of their own. */
#if defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE || defined _GNU_SOURCE || \
    defined _DEFAULT_SOURCE
#include <sys/types.h>
/* Reads a line into *line, which it allocates or enlarges. Returns the length, or -1 at the end. */
ssize_t getline(char **line, size_t *size, FILE *);
/* As getline, up to `delimiter` in place of a newline. */
ssize_t getdelim(char **line, size_t *size, int delimiter, FILE *);
/* As printf, to a descriptor. */
int dprintf(int descriptor, const char *format, ...) __PRINTF(2, 3);
/* As sprintf, into memory from malloc, which the caller frees. Returns the length, or -1. */
int asprintf(char **text, const char *format, ...) __PRINTF(2, 3);
/* As asprintf, with the arguments in a va_list. */
int vasprintf(char **text, const char *format, __builtin_va_list);
#endif

#endif

/* V6's system calls, and the POSIX calls that are built on them. */
#ifndef _UNISTD_H
#define _UNISTD_H

#include <sys/types.h>

/* The descriptor of the standard input. */
#define STDIN_FILENO 0
/* The descriptor of the standard output. */
#define STDOUT_FILENO 1
/* The descriptor for errors. */
#define STDERR_FILENO 2

/* The offset counts from the start of the file. */
#define SEEK_SET 0
/* The offset counts from the present place. */
#define SEEK_CUR 1
/* The offset counts from the end of the file. */
#define SEEK_END 2

/* For access: it exists. */
#define F_OK 0
/* For access: it may be run or searched. */
#define X_OK 1
/* For access: it may be written. */
#define W_OK 2
/* For access: it may be read. */
#define R_OK 4

/* Reads up to `count` bytes. Returns how many, 0 at the end, or -1 with errno. */
ssize_t read(int descriptor, void *bytes, size_t count);
/* Writes `count` bytes. Returns how many, or -1 with errno. */
ssize_t write(int descriptor, const void *bytes, size_t count);
/* Closes a descriptor. Returns 0, or -1 with errno. */
int close(int descriptor);
/* The lowest free descriptor, open on the same file with the same offset; or -1 with errno. */
int dup(int descriptor);
/* Closes `copy`, and makes it a copy of `descriptor`. Returns `copy`, or -1 with errno. */
int dup2(int descriptor, int copy);
/* Makes a pipe: [0] is the end to read and [1] the end to write. Returns 0, or -1 with errno. */
int pipe(int descriptors[2]);
/* Whether the descriptor is open on the terminal. */
int isatty(int descriptor);
/* Moves to `offset` bytes from SEEK_SET, SEEK_CUR or SEEK_END. Returns the new place, or -1. */
off_t lseek(int descriptor, off_t offset, int whence);
/* V6's own lseek, in 16 bits: whence 3, 4 and 5 are 0, 1 and 2 in blocks of 512 bytes. */
int seek(int descriptor, int offset, int whence);
/* The descriptor's place, in bytes from the start, or -1 with errno. */
off_t tell(int descriptor);

/* Tests a file for F_OK, or for R_OK, W_OK and X_OK together. Returns 0, or -1 with errno. */
int access(const char *path, int mode);
/* Changes the current folder. Returns 0, or -1 with errno. */
int chdir(const char *path);
/* Stores the current folder's path in `size` bytes. Returns `path`, or NULL with errno. */
char *getcwd(char *path, size_t size);
/* Fails with EPERM, unless the owner stays the same. */
int chown(const char *path, uid_t, gid_t);
/* Gives a file one more name. Returns 0, or -1 with errno. */
int link(const char *existing, const char *path);
/* Removes a name of a file, or an empty folder. Returns 0, or -1 with errno. */
int unlink(const char *path);
/* Removes an empty folder. Returns 0, or -1 with errno. */
int rmdir(const char *path);
/* Does nothing: each write has already reached the host. */
void sync(void);

/* Copies the process. Returns 0 in the child, its pid in the parent, or -1 with errno. */
pid_t fork(void);
/* Becomes another program, with arguments from its name to a NULL. Returns only on failure. */
int execl(const char *path, const char *argument, ...);
/* As execl, but looks here, then in /bin and /usr/bin. */
int execlp(const char *name, const char *argument, ...);
/* As execl, with the arguments in an array that ends with NULL. */
int execv(const char *path, char *const arguments[]);
/* As execv, but looks here, then in /bin and /usr/bin. */
int execvp(const char *name, char *const arguments[]);
/* Ends the program at once, without flushing the streams. */
void _exit(int status) __NORETURN;

/* The number of this process. The first is 2. */
pid_t getpid(void);
/* The user's number, which is always 3. */
uid_t getuid(void);
/* The user's number, which is always 3. */
uid_t geteuid(void);
/* The group's number, which is always 3. */
gid_t getgid(void);
/* The group's number, which is always 3. */
gid_t getegid(void);
/* Fails with EPERM, unless the user stays the same. */
int setuid(uid_t);
/* Fails with EPERM, unless the group stays the same. */
int setgid(gid_t);
/* Does nothing, and fails with EPERM below zero. */
int nice(int increment);
/* Waits by the host's clock. Returns 0, or the seconds that are left if a signal comes. */
unsigned sleep(unsigned seconds);
/* Waits until a signal is caught, and returns -1. */
int pause(void);

/* Sets the end of the program's data. Returns 0, or -1 with errno. */
int brk(void *end);
/* Moves the end of the program's data. Returns the old end, or (void *)-1 with errno. */
void *sbrk(int increment);

/* The console's switch register, or 0 if the satellite has none. */
int getcsw(void);
/* Samples the pc 60 times a second into counters, from address `offset` on. Scale 0 stops it. */
int profil(unsigned short *counters, size_t bytes, size_t offset, unsigned scale);

/* The argument of the option that getopt has returned. */
extern char *optarg;
/* getopt's next index in argv; whether it prints errors; the last letter that it met. */
extern int optind, opterr, optopt;
/* The next option's letter, '?' for a bad one, or -1. In `options`, "o:" takes an argument. */
int getopt(int argc, char *const argv[], const char *options);

#endif

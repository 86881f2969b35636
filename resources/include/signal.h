/* V6's signals. Delivery resets a handler to SIG_DFL, except for SIGILL and SIGTRAP. */
#ifndef _SIGNAL_H
#define _SIGNAL_H

#include <sys/types.h>

/* An integer that a handler can set in one step. */
typedef int sig_atomic_t;
/* A function that is called with a signal's number. */
typedef void (*sighandler_t)(int);

/* For signal: the signal ends the process. */
#define SIG_DFL ((sighandler_t)0)
/* For signal: the signal is ignored. */
#define SIG_IGN ((sighandler_t)1)
/* What signal returns when it fails. */
#define SIG_ERR ((sighandler_t)-1)

#define SIGHUP 1 /* hangup */
#define SIGINT 2 /* interrupt: control-C */
#define SIGQUIT 3 /* quit: control-backslash */
#define SIGILL 4 /* illegal instruction */
#define SIGTRAP 5 /* bpt, or the T bit */
#define SIGIOT 6 /* iot */
#define SIGABRT SIGIOT /* abort */
#define SIGEMT 7 /* emt */
#define SIGFPE 8 /* floating point exception */
#define SIGKILL 9 /* kill, which cannot be caught or ignored */
#define SIGBUS 10 /* bus error */
#define SIGSEGV 11 /* memory fault */
#define SIGSYS 12 /* bad system call */
#define SIGPIPE 13 /* write on a pipe that nobody reads */
#define SIGTERM 15 /* a request to end */
#define SIGUSR1 16 /* for the program's own use */
#define SIGUSR2 17 /* for the program's own use */
#define NSIG 20 /* one more than the highest number */

/* Sets a function, SIG_DFL or SIG_IGN for the next delivery. Returns the old one, or SIG_ERR. */
sighandler_t signal(int number, sighandler_t handler);
/* Sends a signal to this process. Returns 0, or -1 with errno. */
int raise(int number);
/* Sends a signal to a process, or with 0 to the rest of the job. Returns 0, or -1 with errno. */
int kill(pid_t process, int number);

#endif

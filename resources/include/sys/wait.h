/* Waiting for child processes. */
#ifndef _SYS_WAIT_H
#define _SYS_WAIT_H

#include <sys/types.h>

/* Whether the child ended by exit. */
#define WIFEXITED(status) (((status) & 0177) == 0)
/* What the child gave to exit, from 0 to 255. */
#define WEXITSTATUS(status) ((status) >> 8 & 0377)
/* Whether a traced child has stopped. */
#define WIFSTOPPED(status) (((status) & 0377) == 0177)
/* The signal that stopped the child. */
#define WSTOPSIG(status) WEXITSTATUS(status)
/* Whether a signal ended the child. */
#define WIFSIGNALED(status) (!WIFEXITED(status) && !WIFSTOPPED(status))
/* The signal that ended the child. */
#define WTERMSIG(status) ((status) & 0177)
/* Whether the child left a core file. */
#define WCOREDUMP(status) ((status) & 0200)

/* Waits for a child to end, and stores its status unless that is NULL. Returns its pid, or -1. */
pid_t wait(int *status);
/* As wait, for one child, or for any with -1. V6 can only block, so options must be 0. */
pid_t waitpid(pid_t process, int *status, int options);

#endif

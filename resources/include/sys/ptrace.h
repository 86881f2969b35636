/* Tracing a child process. */
#ifndef _SYS_PTRACE_H
#define _SYS_PTRACE_H

#include <sys/types.h>

#define PT_TRACE_ME 0
#define PT_READ_I 1
#define PT_READ_D 2
#define PT_READ_U 3
#define PT_WRITE_I 4
#define PT_WRITE_D 5
#define PT_WRITE_U 6
#define PT_CONTINUE 7
#define PT_KILL 8

/* Reads, writes, continues or kills a stopped child that has asked for PT_TRACE_ME. */
int ptrace(int request, pid_t child, void *address, int data);

#endif

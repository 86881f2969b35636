/* A small preemptive kernel. docs/tasks.md is its manual. Times are ticks of the 60 Hz clock. */
#ifndef _TASKS_H
#define _TASKS_H

#include <pdp11.h>
#include <stddef.h>

/* The highest ready priority runs, and equals take a tick each in turn. */
#define TASK_PRIORITY_MIN 1
/* The most urgent priority. */
#define TASK_PRIORITY_MAX 15

/* Enough stack for a task that calls printf with no floating point. */
#define TASK_STACK_PRINTF 256

/* As a time limit: none. A limit of 0 never waits, so an interrupt handler may use it. */
#define TASK_FOREVER 0177777u

/* A task. Only the kernel sees inside it. */
struct task;

/* Comes first, and makes room for so many tasks at one time. Returns 0, or -1 with errno. */
int tasks_init(int most_tasks);

/*
 * `stack_bytes` is for the task's own calls and variables; the kernel adds what it and the
 * interrupts need. `name` is not copied. Returns NULL with errno if there is no room.
 */
struct task *task_create(const char *name, void (*function)(void *), void *argument, int priority,
                         size_t stack_bytes);

/* Runs the tasks, and returns when the last has ended. */
void tasks_run(void);

/* The same as returning from the task's function. */
_Noreturn void task_exit(void);
/* The task that is running. */
struct task *task_self(void);
/* The name that task_create was given. */
const char *task_name(const struct task *);
/* Sets a priority from TASK_PRIORITY_MIN to TASK_PRIORITY_MAX; any other is ignored. */
void task_set_priority(struct task *, int priority);
/* Lets the other ready tasks of this priority go first. */
void task_yield(void);
/* The bytes at the end of the stack that have never been used. */
size_t task_stack_unused(struct task *);

/* Ticks since tasks_run. */
long task_ticks(void);
/* Lets other tasks run for so many ticks. */
void task_sleep(unsigned ticks);
/* Returns at once if that tick has come, so a loop that adds its period does not drift. */
void task_sleep_until(long tick);

/*
 * Measures each task's share of the processor by a register that counts up, and takes more than
 * a tick to wrap. The clock alone misses a task that starts and ends between two ticks.
 */
void tasks_measure_by(const volatile unsigned *counter);

/*
 * As set_vector, but the handler runs on main's stack, and a task that it wakes runs as soon as
 * it returns. Not for the clock: share that with chain_vector.
 */
int task_set_vector(unsigned vector, interrupt_handler handler, int priority);

/*
 * Puts a mark on the monitor's timeline, if someone watches. A handler may call it. The text is
 * read later and only once, so it must not change; 40 characters are shown.
 */
void task_mark(const char *text, int value);

/* A counting semaphore. One that is all zeros has a count of 0. */
struct semaphore {
    int count;
    struct task *waiters, *holder;
};

/* The initialiser of a semaphore with this count. */
#define SEMAPHORE(count) {(count), NULL, NULL}

/* Sets the count, with nobody waiting. */
void semaphore_init(struct semaphore *, int count);
/* Waits until the count is above 0, and takes 1 from it. */
void semaphore_wait(struct semaphore *);
/* As semaphore_wait, for at most `ticks`. Returns 0, or -1 if the time ran out. */
int semaphore_wait_for(struct semaphore *, unsigned ticks);
/* Wakes a waiter, or adds 1 to the count. An interrupt handler may call it. */
void semaphore_signal(struct semaphore *);

/* Its holder may lock it again, and is lent the priority of any waiter. All zeros is unlocked. */
struct mutex {
    int depth;
    struct task *waiters, *holder;
};

/* Waits until the mutex is free, unless this task holds it, and takes it. */
void mutex_lock(struct mutex *);
/* Undoes one mutex_lock. Only the holder may. */
void mutex_unlock(struct mutex *);

/* Messages of one size, copied in and out, first in first out. */
struct queue {
    struct semaphore messages, spaces;
    char *start, *end, *in, *out;
    size_t message_bytes;
};

/* Makes an empty queue. `storage` holds `capacity` messages. */
void queue_init(struct queue *, void *storage, size_t message_bytes, int capacity);
/* Copies a message in, and waits for room if the queue is full. */
void queue_send(struct queue *, const void *message);
/* Copies the oldest message out, and waits for one if the queue is empty. */
void queue_receive(struct queue *, void *message);
/* As queue_send, for at most `ticks`. Returns 0, or -1 if the time ran out. */
int queue_send_for(struct queue *, const void *message, unsigned ticks);
/* As queue_receive, for at most `ticks`. Returns 0, or -1 if the time ran out. */
int queue_receive_for(struct queue *, void *message, unsigned ticks);

#endif

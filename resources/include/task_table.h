/* How a scheduler tells the Tasks panel and the debugger where its tasks are: see docs/tasks.md. */
#ifndef _TASK_TABLE_H
#define _TASK_TABLE_H

#include <stddef.h>

#define TASK_TABLE_VERSION 1

/* What a task is doing. */
enum task_state {
    TASK_FREE, /* the row is not shown */
    TASK_READY,
    TASK_SLEEPING,
    TASK_WAITING, /* for something that has no state of its own below */
    TASK_ON_SEMAPHORE,
    TASK_ON_MUTEX,
    TASK_SENDING,
    TASK_RECEIVING,
    TASK_CALLING, /* `waits_for` is the trap handler's frame */
    TASK_ENDED,
    TASK_OVERFLOWED
};

/* A member of a row. One that is left out is not shown. */
struct task_field {
    unsigned offset, size;
};

/* The initialiser of a struct task_field, for a member of a row's type. */
#define TASK_FIELD(type, member) {offsetof(type, member), sizeof ((type *)0)->member}

/* In `flags`: `current`, `blocker` and the history give a row's index, and not its address. */
#define TASKS_BY_INDEX 01
/* In `flags`: the first row is what runs when no task can. */
#define TASKS_IDLE_FIRST 02

/* One entry of the history: who began to run, and at which tick. */
struct task_turn {
    unsigned task, tick;
};

/* Where a scheduler keeps its tasks. Define one with TASK_TABLE. */
struct task_table {
    unsigned version, flags;

    /* The first row, or a pointer that leads to it. The rest follow it, or are linked by `next`. */
    const volatile void *rows, *rows_pointer;
    unsigned row_bytes;
    /* The number of rows of an array, or a word that holds it. */
    unsigned count;
    const volatile void *count_word;

    const volatile void *current_word;
    const volatile void *ticks_word;
    /* Not zero if an interrupt may wake a task. Without it, only a cycle counts as a deadlock. */
    const volatile void *interrupts_word;

    /* The enum task_state for each value of `state`. Without it, `state` is one already. */
    const unsigned char *states;
    unsigned state_count;

    /* A ring, and a word that counts the entries ever made. The length is a power of two. */
    const volatile struct task_turn *history;
    unsigned history_length;
    const volatile void *history_count_word;

    struct task_field next, name, state, priority;
    struct task_field waits_for, blocker, has_time_limit;
    struct task_field stack, stack_bytes, stack_unused, sp;
    struct task_field time_used, turns;

    /* Where a task that is not running has r0 to r5, pc and ps, as TASK_SAVED_AT(offset from sp). */
    unsigned char saved[8];
    /* Its own sp is this much above the row's. */
    unsigned saved_bytes;
};

/* For `saved`: the register is this many bytes above the row's sp. */
#define TASK_SAVED_AT(offset) ((offset) + 1)

/* Begins the definition, which is read from the program's file: TASK_TABLE = {TASK_TABLE_VERSION, .rows = ...}; */
#define TASK_TABLE \
    char own_stacks = 1; \
    const struct task_table task_table

/*
 * Records, which show the monitor every switch. They do next to nothing while nobody watches, and
 * may be called at any priority. A task is named as `current_word` names it.
 */

/* In place of a task: none. */
#define TASK_NOBODY 0177777u
/* Added to a state: the wait ends by itself. */
#define TASK_TIME_LIMIT 0100

/* What made a task ready. */
enum task_waker {
    TASK_BY_TASK, /* the one that runs */
    TASK_BY_CLOCK,
    TASK_BY_INTERRUPT, /* the latest that was recorded */
    TASK_BY_UNKNOWN
};

/* Gives the records a ring of at least 64 bytes, for good. */
void task_records_init(void *ring, size_t bytes);
/* At every tick, with the ticks so far. It must not come between a switch and its record. */
void task_record_tick(long ticks, unsigned current);
/* The task that ran has left in this enum task_state, and `next` runs. */
void task_record_switch(unsigned next, int state, const volatile void *waits_for);
/* A task that was not ready is ready. */
void task_record_wake(unsigned task, enum task_waker);
/* All that now wait for the thing are held up by this task, or by TASK_NOBODY. */
void task_record_holder(const volatile void *waited_for, unsigned holder);
/* An interrupt has come through this vector. */
void task_record_interrupt(unsigned vector);
/* The row must be read again: it is new or gone, or its name, priority or stack has changed. */
void task_record_change(unsigned task);

#endif

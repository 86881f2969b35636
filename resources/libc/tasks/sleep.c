/* Time. Alarms hang on a wheel, so that a tick looks at only a few of them. */
#include "kernel.h"

#define SPOKES 32
#define LONGEST_SLEEP (TASK_FOREVER - 1)

static struct task *wheel[SPOKES];

void __task_set_alarm(struct task *task, unsigned ticks)
{
    struct task **spoke = wheel + (task->wake_tick = __kernel.tick + ticks) % SPOKES;

    task->has_time_limit = 1;
    task->next_sleeper = *spoke;
    *spoke = task;
}

void __task_clear_alarm(struct task *task)
{
    struct task **link = wheel + task->wake_tick % SPOKES;

    while (*link != task)
        link = &(*link)->next_sleeper;
    *link = task->next_sleeper;
    task->has_time_limit = 0;
}

/* Gathering those that are due reverses them, so they wake in the order in which they slept. */
void __task_ring_alarms(void)
{
    struct task **link = wheel + __kernel.tick % SPOKES, *due = NULL, *task;

    while ((task = *link) != NULL) {
        if (task->wake_tick == __kernel.tick) {
            *link = task->next_sleeper;
            task->next_sleeper = due;
            due = task;
        } else {
            link = &task->next_sleeper;
        }
    }
    for (; due; due = due->next_sleeper) {
        due->has_time_limit = 0;
        due->has_timed_out = 1;
        if (due->waits_for)
            __task_stop_waiting(due);
        __task_wake(due);
        /* The monitor works out the end of a sleep whose length it was told. */
        if (IS_RECORDING && due->told_state != TASK_SLEEPING)
            __task_record(RECORD_WAKE(TASK_BY_CLOCK), due, 0);
    }
}

static long now(void)
{
    return (long)__kernel.ticks_high << 16 | __kernel.tick;
}

long task_ticks(void)
{
    int before = spl7();
    long ticks = now();

    splx(before);
    return ticks;
}

void task_sleep(unsigned ticks)
{
    int before = spl7();

    if (ticks)
        __task_block(ticks == TASK_FOREVER ? TASK_WAITING : TASK_SLEEPING, NULL, ticks);
    splx(before);
}

void task_sleep_until(long tick)
{
    int before = spl7();
    long left;

    while ((left = tick - now()) > 0)
        __task_block(TASK_SLEEPING, NULL, left > LONGEST_SLEEP ? LONGEST_SLEEP : (unsigned)left);
    splx(before);
}

/* The kernel's records, but for the common switch, which is in record-turn.s. */
#include <stdlib.h>
#include "kernel.h"

/* Enough for every task to wake and wait in one tick, and for what is on its way to the monitor. */
#define RING_BYTES 512
#define RING_BYTES_A_TASK 8

/* With no room for the ring, the monitor polls. */
void __task_prepare_records(int most_tasks)
{
    size_t bytes = RING_BYTES + most_tasks * RING_BYTES_A_TASK;

    task_records_init(malloc(bytes), bytes);
}

static unsigned number_of(const struct task *task)
{
    if (!task)
        return TASK_NOBODY;
    return task->number >= 0 ? task->number : (unsigned)task;
}

void __task_record(unsigned kind, const struct task *task, unsigned value)
{
    __record(kind, number_of(task), value);
}

void __task_record_holder(const void *waited_for, const struct task *holder)
{
    __record(RECORD_HOLDER, waited_for, number_of(holder));
}

void __task_begin_records(void)
{
    struct task *task = __kernel.idle;
    unsigned left = __kernel.row_count;

    do
        task++->told_state = TASK_FREE;
    while (--left);
    __record_begin((long)__kernel.ticks_high << 16 | __kernel.tick, number_of(__kernel.current));
}

/* From record-turn.s, when a switch may need more than its one byte. */
void __task_record_new_turn(const struct task *next)
{
    struct task *task = __kernel.current;
    int state = task->state, is_sleep = state == TASK_SLEEPING;
    unsigned detail = is_sleep ? task->wake_tick - __kernel.tick : (unsigned)task->waits_for;
    unsigned told = is_sleep ? detail : detail | task->has_time_limit;

    if (state != task->told_state || told != task->told_detail) {
        task->told_state = state;
        /* One frame may serve different calls, so a call never counts as told. */
        task->told_detail = state == TASK_CALLING ? 0 : told;
        __record_leave(task->has_time_limit ? state | TASK_TIME_LIMIT : state, detail);
    }
    __record_switch(number_of(next));
    if (task->blocker)
        __task_record_holder(task->waits_for, task->blocker);
}

/* From switch.s, before the handler of a vector. */
void __task_record_interrupt(unsigned vector)
{
    __record(RECORD_INTERRUPT, vector / 4 | (__kernel.depth > 1 ? NESTED_INTERRUPT : 0));
}

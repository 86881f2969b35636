/* The kernel's records, but for the common switch, which schedule.c records itself. */
#include <limits.h>
#include <stdlib.h>
#include "../stdlib/spare.h"
#include "kernel.h"

/* Enough for every task to wake and wait in one tick, and for what is on its way to the monitor. */
#define RING_BYTES 512
#define RING_BYTES_A_TASK 16

static void give_up_ring(void)
{
    int before = spl7();
    void *ring = __records.start;

    __records.state = 0;
    __records.start = __records.end = NULL;
    splx(before);
    free(ring);
}

/* With no room for the ring, the monitor polls. */
void __task_prepare_records(int most_tasks)
{
    size_t bytes = RING_BYTES + most_tasks * RING_BYTES_A_TASK;

    task_records_init(malloc(bytes), bytes);
    __free_spare_memory = give_up_ring;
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
    int wants_rows = __records.state == ASKED_WITH_ROWS;

    do
        task++->told_state = TASK_FREE;
    while (--left);
    __record_begin((long)__kernel.ticks_high << 16 | __kernel.tick, number_of(__kernel.current));
    __task_begin_describing(wants_rows);
}

void __task_record_turn(const struct task *next)
{
    struct task *task = __kernel.current;
    int state = task->state;
    unsigned detail = state == TASK_SLEEPING ? SLEEP_DETAIL(task) : WAIT_DETAIL(task);

    if (state != task->told_state || detail != task->told_detail) {
        task->told_state = state;
        /* One frame may serve different calls, so a call never counts as told. */
        task->told_detail = state == TASK_CALLING ? 0 : detail;
        if (state != TASK_SLEEPING)
            __record(RECORD_LEAVE, RECORDED_STATE(task), __record_wait(state, task->waits_for));
        else if (detail > UCHAR_MAX)
            __record(RECORD_LEAVE, TASK_SLEEPING | TASK_TIME_LIMIT, detail);
        else
            __record(RECORD_SHORT_SLEEP, detail);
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

/* The kernel's records, but for the common switch, which schedule.c records itself. */
#include <stdlib.h>
#include "kernel.h"

/* Enough for every task to wake and wait in one tick, and for what is on its way to the monitor. */
#define RING_BYTES 512
#define RING_BYTES_A_TASK 16

static struct task *undescribed;
static unsigned halves_left;

/* With no room for the ring, the monitor polls. */
void __task_prepare_records(int most_tasks)
{
    size_t bytes = RING_BYTES + most_tasks * RING_BYTES_A_TASK;

    task_records_init(malloc(bytes), bytes);
}

void __task_give_up_records(void)
{
    int before = spl7();
    void *ring = __records.start;

    __records.state = 0;
    __records.start = __records.end = NULL;
    splx(before);
    free(ring);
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

static int state_of(const struct task *task)
{
    return task->has_time_limit ? task->state | TASK_TIME_LIMIT : task->state;
}

void __task_begin_records(void)
{
    struct task *task = __kernel.idle;
    unsigned left = __kernel.row_count;

    undescribed = task;
    halves_left = __records.state == ASKED_WITH_ROWS ? 2 * left : 0;
    do
        task++->told_state = TASK_FREE;
    while (--left);
    __record_begin((long)__kernel.ticks_high << 16 | __kernel.tick, number_of(__kernel.current));
    __record(RECORD_ROWS, halves_left / 2);
}

static int is_ring_half_empty(void)
{
    int bytes = __records.end - __records.start, used = __records.put - __records.taken;

    return (used < 0 ? used + bytes : used) < bytes >> 1;
}

/* A row in two halves, so that no tick is much longer. They take less than half a read's bytes. */
static void describe_half(void)
{
    const struct task *task = undescribed;

    if (--halves_left & 1) {
        __record(RECORD_ROW, task->name, task->stack_bytes, task->stack_unused);
        return;
    }
    __record(RECORD_ROW_STATE, task->priority << 8 | state_of(task),
             __record_wait(task->state, task->waits_for), task->turns);
    if (task->blocker)
        __task_record_holder(task->waits_for, task->blocker);
    undescribed++;
}

/* Describing the rows leaves half of the ring to what happens meanwhile. */
void __task_record_tick(void)
{
    if (!halves_left || __records.meter || __records.untold >= QUIET)
        __record_time();
    if (!halves_left)
        return;
    __records.untold_limit = 0;
    if (is_ring_half_empty())
        describe_half();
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
        __record(RECORD_LEAVE, state_of(task),
                 state == TASK_SLEEPING ? detail : __record_wait(state, task->waits_for));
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

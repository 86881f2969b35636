/* The scheduler. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include "../sys/calls.h"
#include "kernel.h"

/* A call whose report was lost is reported again after so many ticks. */
#define CALL_REPEAT_TICKS 128

struct kernel __kernel = {NULL};
struct task_turn __task_history[HISTORY_LENGTH];

/* The ready tasks of each priority. The current task is on no list. */
static struct ready_list {
    struct task *first, *last;
} ready[TASK_PRIORITY_MAX + 1];
static int top_priority; /* of a list that is not empty, or 0 */
static int is_turn_over;

static const volatile unsigned *meter = &__kernel.tick;
static unsigned last_reading;

void __task_fail(const char *what)
{
    const char *parts[] = {"task ", __kernel.current ? __kernel.current->name : "main", what};
    int part;

    spl7();
    for (part = 0; part < 3; part++)
        __write(STDERR_FILENO, parts[part], strlen(parts[part]));
    if (__kernel.current && __kernel.current->state == TASK_OVERFLOWED)
        __kernel.current = __kernel.idle; /* so that the debugger shows its saved registers */
    abort();
}

void __task_make_ready(struct task *task)
{
    struct ready_list *list = ready + task->priority;

    task->state = TASK_READY;
    task->next = NULL;
    if (list->first)
        list->last->next = task;
    else
        list->first = task;
    list->last = task;
    if (task->priority > top_priority)
        top_priority = task->priority;
}

/* A task that is displaced by a more urgent one keeps its place in line. */
static void put_back(struct task *task)
{
    struct ready_list *list = ready + task->priority;

    task->next = list->first;
    if (!list->first)
        list->last = task;
    list->first = task;
}

static void take_from_ready(struct task *task)
{
    struct ready_list *list = ready + task->priority;
    struct task **link = &list->first, *before = NULL;

    while (*link != task) {
        before = *link;
        link = &before->next;
    }
    *link = task->next;
    if (list->last == task)
        list->last = before;
    while (top_priority && !ready[top_priority].first)
        top_priority--;
}

int __task_any_ready(void)
{
    return top_priority;
}

void __task_lend_priority(struct task *task, int priority)
{
    int is_listed = task->state == TASK_READY && task != __kernel.current;

    if (task == __kernel.idle)
        return;
    if (is_listed)
        take_from_ready(task);
    task->priority = priority;
    if (IS_RECORDING)
        __task_record(RECORD_PRIORITY, task, priority);
    if (is_listed)
        __task_make_ready(task);
}

int __task_block(enum task_state state, void *waits_for, unsigned ticks)
{
    struct task *task = __kernel.current;

    if (__kernel.depth || task == __kernel.idle)
        __task_fail(": only a task may wait, not main or an interrupt handler\n");
    task->state = state;
    task->waits_for = waits_for;
    task->has_timed_out = 0;
    if (ticks != TASK_FOREVER)
        __task_set_alarm(task, ticks);
    __task_switch();
    return -task->has_timed_out;
}

void __task_wake(struct task *task)
{
    if (task->has_time_limit)
        __task_clear_alarm(task);
    task->waits_for = task->blocker = NULL;
    __task_make_ready(task);
}

void __task_leave_kernel(int priority_before)
{
    struct task *task = __kernel.current;

    if (!priority_before && !__kernel.depth && task != __kernel.idle)
        if (top_priority > task->priority)
            __task_switch();
    splx(priority_before);
}

void task_yield(void)
{
    int before = spl7();

    if (!__kernel.depth && __kernel.current != __kernel.idle) {
        is_turn_over = 1;
        __task_switch();
    }
    splx(before);
}

void tasks_measure_by(const volatile unsigned *counter)
{
    int before = spl7();

    __records.meter = meter = counter;
    __records.tick_reading = last_reading = *counter;
    __records.untold_limit = __records.room = 0;
    __records.ticks_to_rate = TICKS_TO_FIRST_RATE;
    splx(before);
}

/* From switch.s, at each tick. */
void __task_tick(void)
{
    if (!++__kernel.tick)
        __kernel.ticks_high++;
    if (__records.state) {
        if (IS_ASKED)
            __task_begin_records();
        else if ((__records.untold += ONE_TICK) >= __records.untold_limit)
            __task_record_tick();
    }
    is_turn_over = 1;
    __task_ring_alarms();
    __task_wake_callers(__kernel.tick % CALL_REPEAT_TICKS == 0);
    __task_survey_stacks();
}

/* Whether the monitor has been told of the way in which the task leaves the processor. */
#define IS_AS_TOLD(task) \
    ((task)->state == (task)->told_state && \
     ((task)->state == TASK_SLEEPING \
          ? SLEEP_DETAIL(task) == (task)->told_detail \
          : (task)->state == TASK_READY || (WAIT_DETAIL(task) == (task)->told_detail && !(task)->blocker)))

static void hand_over(struct task *from, struct task *to)
{
    unsigned code;

    ((int *)from->sp)[-1] = errno;
    errno = ((int *)to->sp)[-1];
    if (__kernel.saved_below > sizeof errno)
        __task_swap_floating((char *)from->sp - __kernel.saved_below,
                             (char *)to->sp - __kernel.saved_below);
    if (!IS_RECORDING) {
        struct task_turn *turn = __task_history + __kernel.turns % HISTORY_LENGTH;

        turn->task = (unsigned)to;
        turn->tick = __kernel.tick;
    } else if (IS_AS_TOLD(from) && (code = to->number | __records.untold) <= UCHAR_MAX &&
               --__records.room >= 0) {
        /* Most switches are this one byte, and a call would double their cost. */
        *__records.put = code;
        __records.put++;
        __records.untold = 0;
    } else {
        __task_record_turn(to);
    }
    __kernel.turns++;
    to->turns++;
    __kernel.current = to;
}

/*
 * From switch.s, on main's stack, as the kernel is left. A task that has raised the processor's
 * priority keeps the processor, unless it asked to give it up.
 */
void __task_choose(int has_asked)
{
    struct task *task = __kernel.current, *next = __kernel.idle;
    unsigned reading = *meter;
    int goes_last = is_turn_over;

    task->time_used += reading - last_reading;
    last_reading = reading;
    is_turn_over = 0;
    if (task != next)
        __task_check_stack(task);
    if (task->state == TASK_READY) {
        if (!has_asked && task->sp->ps & PS_PRIORITY)
            return;
        if (!top_priority || top_priority + goes_last <= task->priority)
            return;
        if (task != next)
            (goes_last ? __task_make_ready : put_back)(task);
    }
    if (top_priority)
        take_from_ready(next = ready[top_priority].first);
    hand_over(task, next);
}

/* Making, running and ending tasks. */
#include <errno.h>
#include <stdlib.h>
#include "../machine/guard.h"
#include "kernel.h"

#define MOST_TASKS 1000
/*
 * The first stack lies just above the table, so a gap keeps its overflow off the rows. An 11/45
 * traps a runaway within 256 bytes.
 */
#define CUSHION_BYTES 32
#define STACK_LIMIT_REGISTER ((void *)0177774)
#define STACK_LIMIT_STEP 256
#define SAVED(name) TASK_SAVED_AT(offsetof(struct context, name))
#define FIELD(name) .name = TASK_FIELD(struct task, name)

TASK_TABLE = {
    TASK_TABLE_VERSION,
    .flags = TASKS_IDLE_FIRST,
    .rows_pointer = &__kernel.idle,
    .row_bytes = sizeof(struct task),
    .count_word = &__kernel.row_count,
    .current_word = &__kernel.current,
    .ticks_word = &__kernel.tick,
    .interrupts_word = &__kernel.has_interrupts,
    .history = __task_history,
    .history_length = HISTORY_LENGTH,
    .history_count_word = &__kernel.turns,
    FIELD(name), FIELD(state), FIELD(priority),
    FIELD(waits_for), FIELD(blocker), FIELD(has_time_limit),
    FIELD(stack), FIELD(stack_bytes), FIELD(stack_unused), FIELD(sp),
    FIELD(time_used), FIELD(turns),
    .saved = {SAVED(r0), SAVED(r1), SAVED(r2), SAVED(r3), SAVED(r4), SAVED(r5), SAVED(pc), SAVED(ps)},
    .saved_bytes = sizeof(struct context),
};

static struct task *rows_end;
static struct mutex table_lock, heap_lock, output_lock;

/* An interrupt handler cannot wait, so it must keep out of the heap and of streams. */
static void guard_library(int what)
{
    struct mutex *lock = what & GUARD_HEAP ? &heap_lock : &output_lock;

    if (!__kernel.depth)
        (what & GUARD_RELEASE ? mutex_unlock : mutex_lock)(lock);
}

int tasks_init(int most_tasks)
{
    size_t cushion = CUSHION_BYTES + device_exists(STACK_LIMIT_REGISTER) * STACK_LIMIT_STEP;
    struct task *rows;

    if (__kernel.idle || most_tasks < 1 || most_tasks > MOST_TASKS) {
        errno = EINVAL;
        return -1;
    }
    rows = calloc((most_tasks + 1) * sizeof *rows + cushion, 1);
    if (!rows)
        return -1;
    rows_end = rows + most_tasks + 1;
    rows->name = "idle";
    rows->state = TASK_READY;
    __kernel.current = __kernel.idle = rows;
    __kernel.row_count = 1;
    __task_prepare_stacks();
    __task_prepare_records(most_tasks);
    return 0;
}

static void start_task(void (*function)(void *), void *argument)
{
    __task_start_floating();
    function(argument);
    task_exit();
}

static int is_priority(int priority)
{
    return priority >= TASK_PRIORITY_MIN && priority <= TASK_PRIORITY_MAX;
}

/* The row of a task that has ended is used again, and only then is its stack given back. */
static struct task *free_row(void)
{
    static const struct task unused;
    struct task *task = __kernel.idle + 1;
    int number = 1;

    for (; task < rows_end && task->state != TASK_FREE && task->state != TASK_ENDED; task++)
        number++;
    if (task == rows_end) {
        errno = EAGAIN;
        return NULL;
    }
    task->state = TASK_FREE;
    free(task->stack);
    *task = unused;
    task->number = number < SHORT_TASKS ? number : -1;
    return task;
}

struct task *task_create(const char *name, void (*function)(void *), void *argument, int priority,
                         size_t stack_bytes)
{
    struct task *task;
    int before;

    if (!__kernel.idle || !is_priority(priority)) {
        errno = EINVAL;
        return NULL;
    }
    mutex_lock(&table_lock);
    task = free_row();
    if (task && __task_make_stack(task, stack_bytes, start_task, function, argument) < 0)
        task = NULL;
    before = spl7();
    if (task) {
        task->name = name ? name : "";
        task->priority = task->own_priority = priority;
        if (task == __kernel.idle + __kernel.row_count)
            __kernel.row_count++;
        __kernel.living++;
        __task_make_ready(task);
        if (IS_RECORDING)
            __task_record_creation(task);
    }
    mutex_unlock(&table_lock);
    __task_leave_kernel(before);
    return task;
}

/* The idle task: it runs when no other can. */
void tasks_run(void)
{
    int before;

    if (!__kernel.idle)
        return;
    before = spl7();
    __guard_library = guard_library;
    __task_attach();
    if (IS_ASKED)
        __task_begin_records();
    while (__kernel.living) {
        __task_wake_callers(0);
        if (__task_any_ready()) {
            __task_switch();
            continue;
        }
        spl0();
        if (*(volatile unsigned *)&__kernel.living && !__task_any_ready() && !__task_any_answer())
            wait_for_interrupt();
        spl7();
    }
    __task_detach();
    __guard_library = NULL;
    splx(before);
}

void task_exit(void)
{
    task_stack_unused(__kernel.current);
    spl7();
    __kernel.living--;
    for (;;)
        __task_block(TASK_ENDED, NULL, TASK_FOREVER);
}

struct task *task_self(void)
{
    return __kernel.current;
}

const char *task_name(const struct task *task)
{
    return task->name;
}

void task_set_priority(struct task *task, int priority)
{
    int before = spl7();

    if (is_priority(priority) && task != __kernel.idle) {
        task->own_priority = priority;
        if (priority > task->priority || !task->mutexes_held)
            __task_lend_priority(task, priority);
    }
    __task_leave_kernel(before);
}

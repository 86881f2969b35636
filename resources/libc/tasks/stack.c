/* Tasks' stacks. Each is painted when it is made, so what is still painted has never been used. */
#include <errno.h>
#include <stdlib.h>
#include "kernel.h"

#define PAINT 0125252
/* For the kernel's own calls, or a tick, or a breakpoint's trap. */
#define KERNEL_RESERVE 64
#define LARGEST_STACK 0100000
#define SURVEY_WORDS_A_TICK 6

static size_t reserve;

void __task_prepare_stacks(void)
{
    __kernel.saved_below = sizeof errno + __task_floating_bytes();
    reserve = KERNEL_RESERVE + __kernel.saved_below + __task_emulation_bytes();
}

int __task_make_stack(struct task *task, size_t bytes, void (*start)(), void (*function)(void *),
                      void *argument)
{
    unsigned *word, *end;

    bytes = ((bytes < LARGEST_STACK ? bytes : (size_t)-1 - reserve - 1) + reserve + 1) & ~1;
    task->stack = word = malloc(bytes);
    if (!word)
        return -1;
    end = (unsigned *)((char *)word + bytes);
    *--end = (unsigned)argument;
    *--end = (unsigned)function;
    *--end = 0; /* a return address that ends a backtrace */
    task->sp = (struct context *)end - 1;
    task->stack_bytes = bytes;
    task->stack_unused = (char *)task->sp - __kernel.saved_below - (char *)word;
    while ((char *)word < (char *)task->stack + task->stack_unused)
        *word++ = PAINT;
    while (word < end)
        *word++ = 0;
    task->sp->pc = (unsigned)start;
    return 0;
}

static void note_unused(struct task *task, size_t bytes)
{
    task->stack_unused = bytes;
    if (IS_RECORDING) {
        int before = spl7(); /* task_stack_unused comes here at its caller's priority */

        __task_record(RECORD_STACK, task, bytes);
        splx(before);
    }
}

void __task_check_stack(struct task *task)
{
    char *lowest = (char *)task->sp - __kernel.saved_below, *limit = (char *)task->stack;

    if (lowest <= limit || *task->stack != PAINT) {
        task->state = TASK_OVERFLOWED;
        task->stack_unused = 0;
        __task_fail(" overflowed its stack; give it more in task_create\n");
    }
    if (lowest < limit + task->stack_unused)
        note_unused(task, lowest - limit);
}

/* Goes on from `offset` for at most so many words. Returns where to go on, or 0 at the end. */
static size_t survey(struct task *task, size_t offset, unsigned words)
{
    unsigned *word = (unsigned *)((char *)task->stack + offset);

    for (; offset < task->stack_unused; offset += sizeof *word) {
        if (*word++ != PAINT) {
            note_unused(task, offset);
            break;
        }
        if (!--words)
            return offset + sizeof *word;
    }
    return 0;
}

/* A little at each tick, so that the monitor need not read the stacks themselves. */
void __task_survey_stacks(void)
{
    static struct task *task;
    static unsigned row;
    static size_t offset;

    if (!offset) {
        if (!row) {
            task = __kernel.idle;
            row = __kernel.row_count;
        } else {
            task++;
        }
        row--;
    }
    offset = task->state == TASK_ENDED || task->state == TASK_FREE
                 ? 0
                 : survey(task, offset, SURVEY_WORDS_A_TICK);
}

size_t task_stack_unused(struct task *task)
{
    if (task->state != TASK_ENDED)
        survey(task, 0, (unsigned)-1);
    return task->stack_unused;
}

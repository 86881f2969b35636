/*
 * System calls from tasks. Only one task at a time reports its trap, since a frame on the link is
 * lost if another cuts into it. The task then blocks until the answer comes, while others run.
 */
#include "kernel.h"

#define AREA_FRAME (*(struct trap_frame *volatile *)050)

struct trap_frame {
    unsigned cause;
    volatile int status; /* zero until the central processor answers */
};

static struct mutex link;
static struct task *callers;

#define FRAME_OF(task) ((struct trap_frame *)(task)->waits_for)

/* From switch.s, as a task makes a call. */
void __task_begin_call(void)
{
    mutex_lock(&link);
}

/*
 * From switch.s, when the trap has been reported. Returns with the answer there, or else with the
 * link taken, for the handler to report again if another trap has taken the communication area.
 */
void __task_await_answer(struct trap_frame *frame)
{
    spl7();
    if (!frame->status && AREA_FRAME != frame)
        return;
    mutex_unlock(&link);
    while (!frame->status) {
        __kernel.current->next = callers;
        callers = __kernel.current;
        __task_block(TASK_CALLING, frame, TASK_FOREVER);
        if (!frame->status && AREA_FRAME != frame) {
            mutex_lock(&link);
            if (!frame->status)
                return;
            mutex_unlock(&link);
        }
    }
}

void __task_wake_callers(int all)
{
    struct task **at = &callers, *task;

    while ((task = *at) != NULL) {
        if (FRAME_OF(task)->status || (all && AREA_FRAME != FRAME_OF(task))) {
            *at = task->next;
            __task_wake(task);
            if (IS_RECORDING)
                __task_record(RECORD_WAKE(TASK_BY_UNKNOWN), task, 0);
        } else {
            at = &task->next;
        }
    }
}

/* Whether the latest call is answered. The idle task asks, with interrupts on, before it waits. */
int __task_any_answer(void)
{
    struct task *task = callers;
    struct trap_frame *frame = task ? FRAME_OF(task) : NULL;

    return frame && frame->status;
}

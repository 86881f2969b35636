/* The tasks that wait for one semaphore or mutex: the most urgent first, then in order of coming. */
#include "kernel.h"

int __task_wait(struct waited_for *thing, enum task_state state, unsigned ticks)
{
    struct task *task = __kernel.current, **link = &thing->waiters;

    if (task != __kernel.idle && !__kernel.depth) {
        while (*link && (*link)->priority >= task->priority)
            link = &(*link)->next;
        task->next = *link;
        *link = task;
    }
    return __task_block(state, thing, ticks);
}

void __task_stop_waiting(struct task *task)
{
    struct task **link = &((struct waited_for *)task->waits_for)->waiters;

    while (*link != task)
        link = &(*link)->next;
    *link = task->next;
}

/* Each waiter's row names the holder, so the monitor finds a deadlock from the table alone. */
void __task_set_holder(struct waited_for *thing, struct task *holder)
{
    struct task *waiter;

    thing->holder = holder;
    for (waiter = thing->waiters; waiter; waiter = waiter->next)
        waiter->blocker = holder;
    if (thing->waiters && IS_RECORDING)
        __task_record_holder(thing, holder);
}

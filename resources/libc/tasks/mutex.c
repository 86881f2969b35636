/* Mutexes, with priority inheritance: the holder runs at the priority of its most urgent waiter. */
#include "kernel.h"

void mutex_lock(struct mutex *mutex)
{
    int before = spl7();
    struct task *task = __kernel.current, *ahead;

    if (!mutex->depth) {
        mutex->holder = task;
        mutex->depth = 1;
        if (task)
            task->mutexes_held++;
    } else if (mutex->holder == task) {
        mutex->depth++;
    } else {
        /* This ends on a cycle too, once all of it has been raised. */
        for (ahead = mutex->holder; ahead && ahead != __kernel.idle; ahead = ahead->blocker) {
            if (ahead->priority >= task->priority)
                break;
            __task_lend_priority(ahead, task->priority);
        }
        task->blocker = mutex->holder;
        __task_wait((struct waited_for *)mutex, TASK_ON_MUTEX, TASK_FOREVER);
    }
    splx(before);
}

void mutex_unlock(struct mutex *mutex)
{
    int before = spl7();
    struct task *task = __kernel.current, *waiter = mutex->waiters;

    if (!mutex->depth || mutex->holder != task)
        __task_fail(" unlocked a mutex that it does not hold\n");
    if (!--mutex->depth) {
        if (task && !--task->mutexes_held && task->priority != task->own_priority)
            __task_lend_priority(task, task->own_priority);
        if (waiter) {
            mutex->waiters = waiter->next;
            mutex->depth = 1;
            waiter->mutexes_held++;
            __task_wake(waiter);
            if (IS_RECORDING)
                __task_record(RECORD_WAKE(TASK_BY_TASK), waiter, 0);
        }
        __task_set_holder((struct waited_for *)mutex, waiter);
    }
    __task_leave_kernel(before);
}

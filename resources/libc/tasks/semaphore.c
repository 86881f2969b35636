/* Semaphores, and the message queues that are made of two. */
#include <string.h>
#include "kernel.h"

/*
 * A semaphore counts as a lock, with a holder, until someone gives it who has not taken it.
 * From then on this stands in place of the holder.
 */
#define NOT_A_LOCK ((struct task *)1)

void semaphore_init(struct semaphore *semaphore, int count)
{
    semaphore->count = count;
    semaphore->waiters = NULL;
    semaphore->holder = count == 1 ? NULL : NOT_A_LOCK;
}

static int take(struct semaphore *semaphore, enum task_state state, unsigned ticks)
{
    struct task *task = __kernel.current;

    if (semaphore->count > 0) {
        if (--semaphore->count || __kernel.depth)
            semaphore->holder = NOT_A_LOCK;
        else if (semaphore->holder != NOT_A_LOCK)
            semaphore->holder = task;
        return 0;
    }
    if (!ticks)
        return -1;
    /* A task that waits for a semaphore that it holds expects another to give it: no deadlock. */
    if (semaphore->holder != NOT_A_LOCK && semaphore->holder != task)
        task->blocker = semaphore->holder;
    return __task_wait((struct waited_for *)semaphore, state, ticks);
}

/* At a raised priority, a handler that was not set by task_set_vector looks the same as a task. */
static enum task_waker waker(int priority_before)
{
    if (__kernel.depth)
        return __kernel.depth == 1 ? TASK_BY_INTERRUPT : TASK_BY_UNKNOWN;
    return priority_before ? TASK_BY_UNKNOWN : TASK_BY_TASK;
}

static void give(struct semaphore *semaphore, int priority_before)
{
    struct task *waiter = semaphore->waiters;

    if (waiter) {
        semaphore->waiters = waiter->next;
        __task_wake(waiter);
        if (IS_RECORDING)
            __task_record(RECORD_WAKE(waker(priority_before)), waiter, 0);
    } else {
        semaphore->count++;
    }
    if (semaphore->holder == NOT_A_LOCK)
        return;
    if (semaphore->holder == __kernel.current && !__kernel.depth) {
        __task_set_holder((struct waited_for *)semaphore, waiter);
    } else {
        __task_set_holder((struct waited_for *)semaphore, NULL);
        semaphore->holder = NOT_A_LOCK;
    }
}

/* A handler that was not set by task_set_vector shows itself only by its priority. */
static int enter_kernel(void)
{
    int before = spl7();

    if (before)
        __kernel.has_interrupts = 1;
    return before;
}

int semaphore_wait_for(struct semaphore *semaphore, unsigned ticks)
{
    int before = spl7();
    int result = take(semaphore, TASK_ON_SEMAPHORE, ticks);

    splx(before);
    return result;
}

void semaphore_wait(struct semaphore *semaphore)
{
    int before = spl7();

    take(semaphore, TASK_ON_SEMAPHORE, TASK_FOREVER);
    splx(before);
}

void semaphore_signal(struct semaphore *semaphore)
{
    int before = enter_kernel();

    give(semaphore, before);
    __task_leave_kernel(before);
}

void queue_init(struct queue *queue, void *storage, size_t message_bytes, int capacity)
{
    semaphore_init(&queue->messages, 0);
    semaphore_init(&queue->spaces, capacity);
    queue->spaces.holder = NOT_A_LOCK;
    queue->start = queue->in = queue->out = storage;
    queue->end = queue->start + message_bytes * capacity;
    queue->message_bytes = message_bytes;
}

static char *after(struct queue *queue, char *message)
{
    message += queue->message_bytes;
    return message == queue->end ? queue->start : message;
}

int queue_send_for(struct queue *queue, const void *message, unsigned ticks)
{
    int before = enter_kernel();
    int result = take(&queue->spaces, TASK_SENDING, ticks);

    if (result == 0) {
        memcpy(queue->in, message, queue->message_bytes);
        queue->in = after(queue, queue->in);
        give(&queue->messages, before);
    }
    __task_leave_kernel(before);
    return result;
}

int queue_receive_for(struct queue *queue, void *message, unsigned ticks)
{
    int before = enter_kernel();
    int result = take(&queue->messages, TASK_RECEIVING, ticks);

    if (result == 0) {
        memcpy(message, queue->out, queue->message_bytes);
        queue->out = after(queue, queue->out);
        give(&queue->spaces, before);
    }
    __task_leave_kernel(before);
    return result;
}

void queue_send(struct queue *queue, const void *message)
{
    queue_send_for(queue, message, TASK_FOREVER);
}

void queue_receive(struct queue *queue, void *message)
{
    queue_receive_for(queue, message, TASK_FOREVER);
}

/* Each scene prints the order in which things happened in it. */
#include <errno.h>
#include <stdio.h>
#include <tasks.h>

static char story[64], *end;
static struct semaphore gate;
static struct mutex lock;
static struct queue queue;
static volatile int is_done;

static void note(void *letter) { *end++ = (int)letter; }
#define NOTE(letter) note((void *)(letter))
#define START(function, letter, priority) task_create(#function, function, (void *)(letter), priority, 64)

static void scene(const char *title)
{
    end = story;
    is_done = 0;
    wait_for_interrupt(); /* so that no tick cuts into the first turns */
    tasks_run();
    printf("%s: %.*s\n", title, (int)(end - story), story);
}

static void yielder(void *letter) { note(letter); task_yield(); note(letter); }
static void sleeper(void *digit) { task_sleep(((int)digit - '0') * 16); note(digit); }
static void waiter(void *letter) { semaphore_wait(&gate); note(letter); }
static void late_waiter(void *letter) { task_sleep(2); waiter(letter); }

static void opener(void *letter)
{
    int i;

    task_sleep(5);
    for (i = 0; i < 3; i++) {
        semaphore_signal(&gate);
        note(letter);
    }
}

static void spinner(void *letter) { while (!is_done); note(letter); }
static void finisher(void *letter) { note(letter); is_done = 1; }
static void waker(void *letter) { task_sleep(3); finisher(letter); }

static void impatient(void *unused)
{
    long began;

    task_sleep(1);
    began = task_ticks();
    NOTE(semaphore_wait_for(&gate, 0) ? 'n' : 'y');
    NOTE(semaphore_wait_for(&gate, 2) ? 'n' : 'y');
    NOTE('0' + (int)(task_ticks() - began));
    NOTE(semaphore_wait_for(&gate, 100) ? 'n' : 'y');
    semaphore_wait(&gate);
    semaphore_wait(&gate);
}

static void holder(void *letter)
{
    mutex_lock(&lock);
    mutex_lock(&lock);
    task_sleep(4);
    mutex_unlock(&lock);
    note(letter);
    mutex_unlock(&lock);
    note(letter);
}

static void hog(void *letter) { task_sleep(2); spinner(letter); }
static void urgent(void *letter) { task_sleep(3); mutex_lock(&lock); finisher(letter); mutex_unlock(&lock); }

static void producer(void *unused)
{
    long message;

    for (message = 0; message < 4; message++) {
        queue_send(&queue, &message);
        NOTE('s');
    }
}

static void consumer(void *unused)
{
    long message;

    while (queue_receive_for(&queue, &message, 5) == 0)
        NOTE('0' + (int)message);
}

static void parent(void *unused)
{
    int i;

    for (i = 0; i < 500; i++)
        if (!task_create("child", (void (*)(void *))task_self, NULL, 9, 1000))
            NOTE('!');
    task_sleep(1);
    while (START(note, 'c', 1));
    NOTE(errno == EAGAIN ? 'F' : '?');
    task_set_priority(task_self(), 1);
    task_yield();
    NOTE('p');
}

int main(void)
{
    static long messages[2];

    tasks_init(4);
    START(note, 'a', 1), START(note, 'b', 15), START(note, 'c', 7), START(note, 'd', 7);
    scene("priorities");
    START(yielder, 'a', 2), START(yielder, 'b', 2), START(yielder, 'c', 1);
    scene("yield");
    START(sleeper, '3', 1), START(sleeper, '1', 1), START(sleeper, '5', 1), START(sleeper, '2', 1);
    scene("sleep");
    START(waiter, 'a', 2), START(waiter, 'b', 2), START(late_waiter, 'c', 3), START(opener, '.', 1);
    scene("semaphore");
    START(spinner, 'a', 1), START(finisher, 'b', 1);
    scene("turns");
    START(spinner, 'a', 1), START(waker, 'b', 2);
    scene("preemption");
    START(impatient, 0, 2), START(opener, '.', 1);
    scene("time limit");
    START(holder, 'l', 1), START(hog, 'm', 2), START(urgent, 'h', 3);
    scene("inheritance");
    queue_init(&queue, messages, sizeof *messages, 2);
    START(producer, 0, 2), START(consumer, 0, 1);
    scene("queue");
    task_create("parent", parent, NULL, 2, TASK_STACK_PRINTF);
    scene("rows");
    return 0;
}

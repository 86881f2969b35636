/* Three tasks that settle: one sleeps with a mutex, one waits for it, one waits for a semaphore. */
#include <tasks.h>

struct mutex printer;
struct semaphore bell;

static void holder(void *unused)
{
    mutex_lock(&printer);
    for (;;)
        task_sleep(30000);
}

static void waiter(void *unused)
{
    mutex_lock(&printer);
}

static void listener(void *unused)
{
    semaphore_wait(&bell);
}

int main(void)
{
    tasks_init(3);
    task_create("holder", holder, 0, 5, 64);
    task_create("waiter", waiter, 0, 3, 48);
    task_create("listener", listener, 0, 2, 32);
    tasks_run();
    return 0;
}

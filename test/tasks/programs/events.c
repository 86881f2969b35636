/* Something of each kind that the timeline shows, over and over. */
#include <tasks.h>
#include <unistd.h>

static struct semaphore sent, bell;
static struct mutex lock;

static void on_sent(void)
{
    CONSOLE.transmitter_csr = 0;
    task_mark("sent", -1);
    semaphore_signal(&sent);
}

static void compute(int ticks)
{
    long until = task_ticks() + ticks;

    while (task_ticks() < until);
}

static void printer(void *unused)
{
    for (;; task_sleep(20)) {
        spl7();
        CONSOLE.transmitter_csr = CSR_INTERRUPT_ENABLE;
        semaphore_wait(&sent);
        spl0();
    }
}

/* It wakes `urgent`, which then waits for the lock, and `humble`, which waits for the processor. */
static void ringer(void *unused)
{
    int round;

    for (round = 0;; round++) {
        task_sleep_until(30L * round);
        mutex_lock(&lock);
        task_mark("round", round);
        semaphore_signal(&bell);
        semaphore_signal(&bell);
        compute(6);
        mutex_unlock(&lock);
        getpid();
    }
}

static void urgent(void *unused)
{
    for (;;) {
        semaphore_wait(&bell);
        mutex_lock(&lock);
        mutex_unlock(&lock);
    }
}

static void humble(void *unused)
{
    for (;;)
        if (semaphore_wait_for(&bell, 25) < 0)
            semaphore_wait(&bell);
}

int main(void)
{
    tasks_init(4);
    task_set_vector(CONSOLE_TRANSMITTER_VECTOR, on_sent, 4);
    task_create("printer", printer, NULL, 5, 32);
    task_create("ringer", ringer, NULL, 2, 128);
    task_create("urgent", urgent, NULL, 4, 32);
    task_create("humble", humble, NULL, 1, 32);
    tasks_run();
    return 0;
}

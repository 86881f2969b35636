/* Three tasks, a clock routine, a file and the terminal. Each task counts its turns on its own stack. */
#include <fcntl.h>
#include <stdio.h>
#include <tasks.h>
#include <unistd.h>

#define TURNS 40

struct {
    int ticks, sent, received, naps;
    long sum;
    char letter;
} shared;

static struct queue mail;
static int slots[2];

static void count_tick(void)
{
    shared.ticks++;
}

static int triangle(int n)
{
    if (n == 0)
        return 0;
    return n + triangle(n - 1);
}

static void producer(void *unused)
{
    int input = open("letters", O_RDONLY);

    for (int turn = 0; turn < TURNS; turn++) {
        int message = triangle(turn % 4);

        read(input, &shared.letter, 1); /* produce */
        queue_send(&mail, &message);
        shared.sent++;
    }
}

static void consumer(void *unused)
{
    for (int turn = 0; turn < TURNS; turn++) {
        int message;

        queue_receive(&mail, &message);
        shared.sum += message; /* consume */
        shared.received++;
        printf("<%d>\n", turn);
        fflush(stdout);
        task_sleep(1);
    }
}

static void napper(void *unused)
{
    for (int turn = 0; shared.received < TURNS; turn++) {
        shared.naps++;
        task_sleep(1);
    }
}

int main(void)
{
    queue_init(&mail, slots, sizeof *slots, 2);
    tasks_init(3);
    chain_vector(0100, count_tick);
    task_create("producer", producer, NULL, 2, 300);
    task_create("consumer", consumer, NULL, 2, 100 + TASK_STACK_PRINTF);
    task_create("napper", napper, NULL, 3, 100);
    tasks_run();
    return shared.sum;
}

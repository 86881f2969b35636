/* A scheduler of the user's own that makes records: two jobs take turns of five ticks. */
#include <pdp11.h>
#include <task_table.h>

static struct job {
    char name[6];
    int state;
} jobs[2] = {{"one", TASK_READY}, {"two", TASK_WAITING}}, *running = jobs;

int baton;
static volatile long ticks;

TASK_TABLE = {
    TASK_TABLE_VERSION,
    .rows = jobs, .row_bytes = sizeof jobs[0], .count = 2,
    .current_word = &running,
    .name = TASK_FIELD(struct job, name),
    .state = TASK_FIELD(struct job, state),
};

static void on_tick(void)
{
    struct job *other = jobs + (running == jobs);

    task_record_tick(++ticks, (unsigned)running);
    if (ticks % 5)
        return;
    other->state = TASK_READY;
    task_record_wake((unsigned)other, TASK_BY_TASK);
    running->state = TASK_WAITING;
    running = other;
    task_record_switch((unsigned)other, TASK_WAITING, &baton);
}

int main(void)
{
    static char ring[512];

    task_records_init(ring, sizeof ring);
    chain_vector(CLOCK_VECTOR, on_tick);
    for (;;)
        wait_for_interrupt();
}

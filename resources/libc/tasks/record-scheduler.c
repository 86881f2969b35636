/* The records that any scheduler makes: the functions of <task_table.h>, and task_mark. */
#include <tasks.h>
#include "records.h"

#define LEAST_RING_BYTES 64
#define RATE_TICKS 12
/* In a trap's frame, the word that points at its pc. */
#define FRAME_SP 8
#define CALL_NUMBER 077
#define NO_CALL_NUMBER 0177777

struct records __records = {.version = RECORDS_VERSION};

void __record_begin(long ticks, unsigned current)
{
    __records.state = __records.start != NULL;
    __records.untold = __records.untold_limit = 0;
    __records.ticks_to_rate = TICKS_TO_FIRST_RATE;
    if (__records.meter)
        __records.tick_reading = *__records.meter;
    __record(RECORD_BEGIN, (unsigned)(ticks >> 16), (unsigned)ticks, current);
}

/* With a meter this comes at every tick, since times are told as readings since the tick. */
void __record_time(void)
{
    unsigned amount;

    if (!__records.meter) {
        amount = __records.untold / ONE_TICK;
        __records.untold = 0;
        __records.untold_limit = QUIET;
        __record(RECORD_TICKS, amount);
        return;
    }
    amount = *__records.meter - __records.tick_reading;
    __records.tick_reading += amount;
    if (!--__records.ticks_to_rate) {
        __records.ticks_to_rate = RATE_TICKS;
        __record(RECORD_RATE, amount);
    }
}

void __record_switch(unsigned task)
{
    __record(task < SHORT_TASKS ? task | TIMED : RECORD_FAR_SWITCH, task);
}

/* A frame is gone by the time that the monitor could read it, so a call is told by its number. */
unsigned __record_wait(int state, const volatile void *waits_for)
{
    unsigned **const *frame = (unsigned **const *)waits_for;

    if (state == TASK_CALLING)
        return frame ? frame[FRAME_SP][0][-1] & CALL_NUMBER : NO_CALL_NUMBER;
    return state == TASK_SLEEPING ? 0 : (unsigned)waits_for;
}

static void record(unsigned kind, unsigned first, unsigned second)
{
    int before;

    if (!IS_RECORDING)
        return;
    before = spl7();
    __record(kind, first, second);
    splx(before);
}

void task_records_init(void *ring, size_t bytes)
{
    int before = spl7();

    if (ring && bytes >= LEAST_RING_BYTES && !__records.start) {
        __records.put = __records.taken = __records.start = ring;
        __records.end = __records.start + bytes - RECORD_BYTES_MAX;
    }
    splx(before);
}

void task_record_tick(long ticks, unsigned current)
{
    int before;

    if (!__records.state)
        return;
    before = spl7();
    if (IS_ASKED)
        __record_begin(ticks, current);
    else if ((__records.untold += ONE_TICK) >= __records.untold_limit)
        __record_time();
    splx(before);
}

void task_record_switch(unsigned next, int state, const volatile void *waits_for)
{
    int before;

    if (!IS_RECORDING)
        return;
    before = spl7();
    __record(RECORD_LEAVE, state, __record_wait(state & ~TASK_TIME_LIMIT, waits_for));
    __record_switch(next);
    splx(before);
}

void task_record_wake(unsigned task, enum task_waker waker)
{
    record(RECORD_WAKE(waker & 3), task, 0);
}

void task_record_holder(const volatile void *waited_for, unsigned holder)
{
    record(RECORD_HOLDER, (unsigned)waited_for, holder);
}

void task_record_interrupt(unsigned vector)
{
    record(RECORD_INTERRUPT, vector / 4, 0);
}

void task_record_change(unsigned task)
{
    record(RECORD_CHANGE, task, 0);
}

void task_mark(const char *text, int value)
{
    record(RECORD_MARK, (unsigned)text, value);
}

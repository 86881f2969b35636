/*
 * Describes the rows among the records, which on a slow line is much quicker than to read them.
 * A row is its name, unless that is the last row's, and two more records. One record is made at a
 * tick, so that no tick is much longer, and half of the ring is left to what happens meanwhile.
 */
#include <string.h>
#include "kernel.h"

#define NAME_BYTES 24

/* `promised` rows will be described, or 0 if the monitor reads them itself. */
static unsigned promised, described;
static const struct task *row;
static enum { NAME, STACK, STATE } part;
static unsigned name_bytes_told;

static void promise_rows(void)
{
    __record(RECORD_ROWS, promised = __kernel.row_count);
    __records.untold_limit = 0;
}

void __task_begin_describing(int is_wanted)
{
    row = __kernel.idle;
    promised = described = name_bytes_told = 0;
    part = NAME;
    if (is_wanted)
        promise_rows();
}

void __task_record_creation(const struct task *task)
{
    if (promised && promised < __kernel.row_count)
        promise_rows();
    else
        __task_record(RECORD_CHANGE, task, 0);
    __task_record(RECORD_WAKE(TASK_BY_TASK), task, 0);
}

static int is_ring_half_empty(void)
{
    int bytes = __records.end - __records.start, used = __records.put - __records.taken;

    return (used < 0 ? used + bytes : used) < bytes >> 1;
}

static void describe_name(void)
{
    unsigned words[3];

    strncpy((char *)words, row->name ? row->name + name_bytes_told : "", sizeof words);
    __record(RECORD_NAME, words[0], words[1], words[2]);
    name_bytes_told += sizeof words;
    if (!((char *)words)[sizeof words - 1] || name_bytes_told == NAME_BYTES)
        part = STACK;
}

static void describe_part(void)
{
    if (part == NAME) {
        describe_name();
    } else if (part == STACK) {
        __record(RECORD_ROW, row->name, row->stack_bytes, row->stack_unused);
        part = STATE;
    } else {
        __record(RECORD_ROW_STATE, row->priority << 8 | RECORDED_STATE(row),
                 __record_wait(row->state, row->waits_for), row->turns);
        if (row->blocker)
            __task_record_holder(row->waits_for, row->blocker);
        row++;
        name_bytes_told = 0;
        part = ++described < promised && row->name == row[-1].name ? STACK : NAME;
    }
}

void __task_record_tick(void)
{
    if (described == promised || __records.meter || __records.untold >= QUIET)
        __record_time();
    if (described == promised)
        return;
    __records.untold_limit = 0;
    if (is_ring_half_empty())
        describe_part();
}

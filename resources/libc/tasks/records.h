/*
 * The records that a scheduler makes for the monitor. All of this runs at priority 7.
 * src/main/debug/tasks/records.ts reads them, and explains the format.
 */
#include <task_table.h>

#define RECORDS_VERSION 1
/* No record is longer, with the time that comes before it. */
#define RECORD_BYTES_MAX 16

/* The monitor knows the members up to `meter`, and records.s those up to `tick_reading`. */
struct records {
    unsigned char *put, *taken, *start, *end;
    int state;
    unsigned version;
    unsigned untold; /* the ticks since the latest record, times ONE_TICK */
    int room; /* for so many bytes at `put`, with no wrapping; none if there is a meter */
    const volatile unsigned *meter; /* the monitor clears it if the line cannot carry its readings */
    unsigned tick_reading; /* the meter at the latest tick */
    unsigned untold_limit; /* `untold` as great as this calls for __record_time */
    unsigned ticks_to_rate;
};

extern struct records __records;

/* The monitor asks, and the next tick begins. A full ring sets the state to 0, and so may the monitor. */
#define IS_ASKED (__records.state < 0)
#define ASKED_WITH_ROWS (-2)
#define IS_RECORDING (__records.state > 0)

/* In any code: a tick has passed. */
#define ONE_TICK 0200
/* When nothing happens, the time is still told after so long. */
#define QUIET (12 * ONE_TICK)
/* The meter's first stretch is only part of a tick. */
#define TICKS_TO_FIRST_RATE 2
/* Rows below this are named in one byte, which is also the code of a switch to them. */
#define SHORT_TASKS 0152

/* A kind of record is its code, and above that two bits for each operand. */
enum operand { NONE, BYTE, WORD, TASK };
#define KIND(code, first, second, third) ((code) | (first) << 8 | (second) << 10 | (third) << 12)
/* The meter's reading goes before it. */
#define TIMED 0100000

#define RECORD_FAR_SWITCH (KIND(0152, WORD, NONE, NONE) | TIMED)
#define RECORD_SHORT_SLEEP KIND(0153, BYTE, NONE, NONE)
#define RECORD_NAME KIND(0154, WORD, WORD, WORD)
#define RECORD_BEGIN KIND(0155, WORD, WORD, TASK)
#define RECORD_TICKS KIND(0156, BYTE, NONE, NONE)
#define RECORD_RATE KIND(0161, WORD, NONE, NONE)
#define RECORD_LEAVE KIND(0162, BYTE, WORD, NONE)
#define RECORD_HOLDER KIND(0163, WORD, TASK, NONE)
#define RECORD_PRIORITY KIND(0164, TASK, BYTE, NONE)
#define RECORD_STACK KIND(0165, TASK, WORD, NONE)
#define RECORD_CHANGE KIND(0166, TASK, NONE, NONE)
#define RECORD_INTERRUPT (KIND(0167, BYTE, NONE, NONE) | TIMED)
#define RECORD_MARK (KIND(0170, WORD, WORD, NONE) | TIMED)
#define RECORD_ROWS KIND(0171, WORD, NONE, NONE)
#define RECORD_ROW KIND(0172, WORD, WORD, WORD)
#define RECORD_ROW_STATE KIND(0173, WORD, WORD, WORD)
#define RECORD_WAKE(waker) ((KIND(0174, TASK, NONE, NONE) | TIMED) + (waker))

/* In an interrupt's operand, beside its vector divided by 4. */
#define NESTED_INTERRUPT 0200

/* records.s */
void __record(unsigned kind, ...);

/* record-scheduler.c */
void __record_begin(long ticks, unsigned current);
void __record_time(void);
void __record_switch(unsigned task);
/* What the records say that a task in this state waits for. */
unsigned __record_wait(int state, const volatile void *waits_for);

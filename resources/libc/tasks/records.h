/*
 * The records that a scheduler makes for the monitor. All of this runs at priority 7.
 * src/main/debug/tasks/records.ts reads them, and explains the format.
 */
#include <task_table.h>

#define RECORDS_VERSION 1
/* No record is longer, with the time that comes before it. */
#define RECORD_BYTES_MAX 16

/* The monitor knows the members up to `version`, and records.s those up to `tick_reading`. */
struct records {
    unsigned char *put, *taken, *start, *end;
    int state;
    unsigned version;
    unsigned untold_ticks;
    const volatile unsigned *meter;
    unsigned tick_reading; /* the meter at the latest tick */
    unsigned untold_limit; /* so many untold ticks call for __record_time */
    unsigned ticks_to_rate;
};

extern struct records __records;

/* The monitor asks, and the next tick begins. A full ring sets the state to 0, and so may the monitor. */
#define IS_ASKED (__records.state < 0)
#define IS_RECORDING (__records.state > 0)

/* Rows below this are named in one byte. */
#define SHORT_TASKS 0156

/* A kind of record is its code, and above that two bits for each operand. */
enum operand { NONE, BYTE, WORD, TASK };
#define KIND(code, first, second, third) ((code) | (first) << 8 | (second) << 10 | (third) << 12)
/* The meter's reading goes before it. */
#define TIMED 0100000

#define RECORD_FAR_SWITCH (KIND(0156, WORD, NONE, NONE) | TIMED)
#define RECORD_BEGIN KIND(0157, WORD, WORD, TASK)
#define RECORD_TICKS KIND(0160, BYTE, NONE, NONE)
#define RECORD_RATE KIND(0163, WORD, NONE, NONE)
#define RECORD_LEAVE KIND(0164, BYTE, WORD, NONE)
#define RECORD_HOLDER KIND(0165, WORD, TASK, NONE)
#define RECORD_PRIORITY KIND(0166, TASK, BYTE, NONE)
#define RECORD_STACK KIND(0167, TASK, WORD, NONE)
#define RECORD_CHANGE KIND(0170, TASK, NONE, NONE)
#define RECORD_INTERRUPT (KIND(0171, BYTE, NONE, NONE) | TIMED)
#define RECORD_MARK (KIND(0172, WORD, WORD, NONE) | TIMED)
#define RECORD_WAKE(waker) ((KIND(0173, TASK, NONE, NONE) | TIMED) + (waker))

/* In an interrupt's operand, beside its vector divided by 4. */
#define NESTED_INTERRUPT 0200

/* records.s */
void __record(unsigned kind, ...);
void __record_switch(unsigned task);

/* record-scheduler.c */
void __record_begin(long ticks, unsigned current);
void __record_time(void);
/* `detail` is what the task waits for, or the length of its sleep if the clock is sure to end it. */
void __record_leave(int state, unsigned detail);

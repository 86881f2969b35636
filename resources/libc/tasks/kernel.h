/* The inside of the kernel. All of it runs at priority 7. */
#include <tasks.h>
#include "records.h"

/* switch.s knows the first two members, and runtime/checks.s those up to `state`. */
struct task {
    struct context *sp;
    unsigned *stack; /* its lowest address; NULL for the idle task, which has main's */
    size_t stack_bytes, stack_unused;
    const char *name;
    unsigned char state, priority, own_priority, has_time_limit;
    void *waits_for;
    struct task *blocker;
    unsigned long time_used;
    unsigned turns;

    /* The monitor does not read the rest. */
    struct task *next; /* among the ready, or the waiters for one thing */
    struct task *next_sleeper;
    unsigned wake_tick;
    unsigned char mutexes_held, has_timed_out;
    /* How it last left the processor, as the monitor has been told. */
    unsigned told_detail;
    unsigned char told_state;
    signed char number; /* its row, or -1 from SHORT_TASKS on */
};

#define RECORDED_STATE(task) ((task)->has_time_limit ? (task)->state | TASK_TIME_LIMIT : (task)->state)
/* What `told_detail` holds of a sleep, and of any other wait: those are for even addresses. */
#define SLEEP_DETAIL(task) ((task)->wake_tick - __kernel.tick)
#define WAIT_DETAIL(task) ((unsigned)(task)->waits_for | (task)->has_time_limit)

/* What switch.s leaves on the stack of a task that is not running. errno and the FP11 lie below. */
struct context {
    unsigned r5, r4, r3, r2, r1, r0, pc, ps;
};

#define PS_PRIORITY 0340
#define HISTORY_LENGTH 64

/* The monitor reads the first members in one piece. switch.s knows the first three. */
struct kernel {
    struct task *current;
    struct task *idle; /* the first row of the table */
    unsigned depth; /* how many entries into the kernel and interrupts are under way */
    unsigned tick, ticks_high;
    unsigned turns;
    unsigned row_count;
    unsigned has_interrupts;

    unsigned living;
    size_t saved_below; /* the bytes under a context */
};

extern struct kernel __kernel;
extern struct task_turn __task_history[HISTORY_LENGTH];

/* schedule.c */
void __task_make_ready(struct task *);
/* Gives up the processor until __task_wake. Returns 0, or -1 if the time ran out. */
int __task_block(enum task_state, void *waits_for, unsigned ticks);
void __task_wake(struct task *);
void __task_lend_priority(struct task *, int priority);
/* Lets a more urgent task run if the caller's priority allows it, and restores that. */
void __task_leave_kernel(int priority_before);
int __task_any_ready(void);
/* Ends the program with a core file and a message about the current task. */
_Noreturn void __task_fail(const char *what);

/* waiters.c: the waiters for a semaphore or a mutex, which begin alike. */
struct waited_for {
    int count;
    struct task *waiters, *holder;
};

int __task_wait(struct waited_for *, enum task_state, unsigned ticks);
void __task_stop_waiting(struct task *);
void __task_set_holder(struct waited_for *, struct task *);

/* sleep.c */
void __task_set_alarm(struct task *, unsigned ticks);
void __task_clear_alarm(struct task *);
void __task_ring_alarms(void);

/* stack.c */
void __task_prepare_stacks(void);
/* Gives the task a stack, on which it is about to call start(function, argument). */
int __task_make_stack(struct task *, size_t bytes, void (*start)(), void (*function)(void *),
                      void *argument);
void __task_check_stack(struct task *);
void __task_survey_stacks(void);

/* task-calls.c */
void __task_wake_callers(int all);
int __task_any_answer(void);

/* record-kernel.c */
void __task_prepare_records(int most_tasks);
void __task_begin_records(void);
/* These are called only if IS_RECORDING. */
void __task_record(unsigned kind, const struct task *, unsigned value);
void __task_record_holder(const void *waited_for, const struct task *holder);
void __task_record_turn(const struct task *next);

/* record-rows.c: these too. */
void __task_begin_describing(int is_wanted);
void __task_record_creation(const struct task *);
void __task_record_tick(void);

/* switch.s */
void __task_switch(void);
void __task_enter(void);
void __task_serve_vector(void);
void __task_attach(void);
void __task_detach(void);

/* floating.s */
/* The bytes of floating point state, and the stack that an emulated instruction may take. */
size_t __task_floating_bytes(void);
size_t __task_emulation_bytes(void);
void __task_start_floating(void);
void __task_swap_floating(void *save_to, const void *restore_from);

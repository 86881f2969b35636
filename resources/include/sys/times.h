/* Processor time, in sixtieths of a second. */
#ifndef _SYS_TIMES_H
#define _SYS_TIMES_H

#include <sys/types.h>

/* User and system time, of the process and of its children that have ended. */
struct tms {
    clock_t tms_utime, tms_stime;
    clock_t tms_cutime, tms_cstime;
};

/* Fills the struct. Returns the time of day in ticks, which is good to a second and wraps round. */
clock_t times(struct tms *);

#endif

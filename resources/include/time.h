/* Dates and times. A satellite has no time zone: local time is UTC. */
#ifndef _TIME_H
#define _TIME_H

#include <sys/types.h>

/* The ticks of clock in a second. */
#define CLOCKS_PER_SEC 60L

/* A date and time. Years count from 1900, mday from 1, the rest from 0 (January, Sunday). */
struct tm {
    int tm_sec, tm_min, tm_hour;
    int tm_mday, tm_mon, tm_year;
    int tm_wday, tm_yday, tm_isdst;
};

/* The processor time that the program has used, in sixtieths of a second. */
clock_t clock(void);
/* The host's seconds since 1970. They are stored too, unless the pointer is NULL. */
time_t time(time_t *);
/* Fails with EPERM: a program cannot set the host's clock. */
int stime(const time_t *);
/* The seconds from `earlier` to `later`. */
double difftime(time_t later, time_t earlier);
/* The seconds since 1970 of a date, or -1. It brings the members into range and sets the rest. */
time_t mktime(struct tm *);
/* The date for seconds since 1970, in a struct that the next call reuses. */
struct tm *gmtime(const time_t *);
/* As gmtime, into the caller's struct. */
struct tm *gmtime_r(const time_t *, struct tm *);
/* The same as gmtime, since local time is UTC. */
struct tm *localtime(const time_t *);
/* The same as gmtime_r, since local time is UTC. */
struct tm *localtime_r(const time_t *, struct tm *);
/* The date as "Thu Jan  1 00:00:00 1970\n", in a buffer that the next call reuses. */
char *asctime(const struct tm *);
/* As asctime, for seconds since 1970. */
char *ctime(const time_t *);
/* Writes a date by a format such as "%Y-%m-%d". Returns the length, or 0 if it does not fit. */
size_t strftime(char *text, size_t size, const char *format, const struct tm *);

#endif

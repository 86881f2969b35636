/* The end of the program's memory. */
#include <errno.h>
#include <unistd.h>
#include "calls.h"

extern char end[];
/* The compiler's check of the stack reads it too. */
char *__heap_end = end;

static int move_end(void *address)
{
    if (__break(address) < 0)
        return -1;
    __heap_end = address;
    return 0;
}

void *__sbrk(size_t bytes)
{
    char *start = __heap_end;

    if (bytes > ~(size_t)start) {
        errno = ENOMEM;
        return SBRK_FAILED;
    }
    return bytes && move_end(start + bytes) < 0 ? SBRK_FAILED : start;
}

int brk(void *address)
{
    return move_end(address);
}

void *sbrk(int increment)
{
    char *start = __heap_end;

    if (increment >= 0)
        return __sbrk(increment);
    return move_end(start + increment) < 0 ? SBRK_FAILED : start;
}

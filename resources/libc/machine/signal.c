/* V6 does not pass a handler the signal's number, so each signal has an entry stub that does. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>
#include "../sys/calls.h"
#include "entry.h"

static struct entry entries[NSIG - 1];

sighandler_t signal(int number, sighandler_t handler)
{
    unsigned address = (unsigned)handler;
    struct entry *entry;
    sighandler_t function_before;
    unsigned address_before;

    if (number < 1 || number >= NSIG) {
        errno = EINVAL;
        return SIG_ERR;
    }
    entry = entries + (number - 1);
    function_before = entry->function;
    if (handler != SIG_DFL && handler != SIG_IGN) {
        entry->call = JSR_R0_ABSOLUTE;
        entry->save_registers = __enter_c;
        entry->function = handler;
        entry->argument = number;
        entry->leave = RTI;
        address = (unsigned)entry;
    }
    address_before = __signal(number, address);
    return address_before == (unsigned)entry ? function_before : (sighandler_t)address_before;
}

int raise(int number)
{
    return kill(getpid(), number);
}

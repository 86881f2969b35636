/* Ending the program. What exit calls is hooked in at run time, so only its users link it. */
#include <stdlib.h>
#include "../stdio/stream.h"

#define EXIT_FUNCTIONS_MAX 33 /* the 32 that C requires, and one for the profiler */

int (*__flush_streams)(unsigned flags) = NULL;

static void (*run_exit_functions)(void);
static void (*functions[EXIT_FUNCTIONS_MAX])(void);
static int function_count;

static void run_functions(void)
{
    while (function_count)
        functions[--function_count]();
}

int atexit(void (*function)(void))
{
    if (function_count == EXIT_FUNCTIONS_MAX)
        return -1;
    functions[function_count++] = function;
    run_exit_functions = run_functions;
    return 0;
}

void exit(int status)
{
    if (run_exit_functions)
        run_exit_functions();
    if (__flush_streams)
        __flush_streams(WRITING);
    _Exit(status);
}

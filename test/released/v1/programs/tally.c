/* Uses each kind of thing that an object holds: data, bss, strings, longs, floats and libc. */
#include <stdio.h>

long tally_total;
static int calls;
static const char *const names[] = {"none", "one", "two", "many"};

void tally_add(int amount)
{
    tally_total += amount * 1000L;
    calls++;
}

void tally_print(void)
{
    double mean = (double)tally_total / calls;

    printf("%s: %ld, %ld each, mean %.2f\n", names[calls < 3 ? calls : 3], tally_total,
           tally_total / calls, mean);
}

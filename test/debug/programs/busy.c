/* Passes through much of the library's assembly: calls, a signal, long and floating arithmetic. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

static volatile long total = 7;

static void on_signal(int number)
{
    total += number; /* in the handler */
}

int main(void)
{
    char word[4];

    signal(SIGINT, on_signal);
    strcpy(word, "ok\n"); /* first */
    total = total * total % 10;
    raise(SIGINT);
    write(1, word, strlen(word));
    return total; /* last */
}

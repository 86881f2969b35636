/* copy FROM TO: copies a file in capitals, and then its standard input to its output. */
#include <ctype.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static volatile int caught;

static void catch(int number)
{
    caught = number;
}

int main(int argc, char **argv)
{
    FILE *from = fopen(argv[1], "r"), *to = fopen(argv[2], "w");
    int c, count = 0;

    for (; (c = getc(from)) != EOF; count++)
        putc(toupper(c), to);
    fclose(to);
    while ((c = getchar()) != EOF)
        putchar(c);
    signal(SIGINT, catch);
    kill(getpid(), SIGINT);
    printf("%d bytes, %.2f blocks, signal %d\n", count, count / 8.0, caught);
    return 0;
}

/* With an argument, writes a line on three sectors of drive 0. With none, prints those sectors. */
#include <stdio.h>

#define CSR (*(volatile unsigned *)0177170)
#define BUFFER (*(volatile unsigned *)0177172)

enum { GO = 1, FILL = 0, EMPTY = 2, WRITE = 4, READ = 6, DONE = 040, REQUEST = 0200 };

static const struct { int track, sector; } places[] = {{0, 1}, {38, 7}, {76, 26}};
static char bytes[128];

static void await(unsigned bit)
{
    while (!(CSR & bit))
        ;
}

static void move_sector(int function, int place)
{
    CSR = function | GO;
    await(REQUEST);
    BUFFER = places[place].sector;
    await(REQUEST);
    BUFFER = places[place].track;
    await(DONE);
}

static void move_bytes(int function)
{
    int i;

    CSR = function | GO;
    for (i = 0; i < sizeof bytes; i++) {
        await(REQUEST);
        if (function == FILL)
            BUFFER = bytes[i];
        else
            bytes[i] = BUFFER;
    }
    await(DONE);
}

int main(int argc, char **argv)
{
    int i;

    await(DONE);
    for (i = 0; i < 3; i++) {
        if (argc > 1) {
            sprintf(bytes, "%s %d/%d", argv[1], places[i].track, places[i].sector);
            move_bytes(FILL);
            move_sector(WRITE, i);
        } else {
            move_sector(READ, i);
            move_bytes(EMPTY);
            puts(bytes);
        }
    }
    return 0;
}

/* Shows what the lab file's project and peripherals gave it. */
#include <stdio.h>
#include <greeting.h>

int swap(int word);

int main(int argc, char **argv)
{
    FILE *printer = fopen("/dev/lp", "w");

    printf("%s, level %d, %s %s, %x\n", GREETING, LEVEL, argv[1], argv[2], swap(0x1234));
    fprintf(printer, "printed\n");
    return twice(2);
}

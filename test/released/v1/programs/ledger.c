/* Adds up a list. With an argument, the list ends in a pointer that causes a bus error. */
#include <stdio.h>

struct entry {
    char *name;
    long amount;
    struct entry *next;
};

struct entry rent = {"rent", 70000, 0};
struct entry food = {"food", 1234, &rent};
int visits;

long sum(struct entry *list, int depth)
{
    long here = list->amount;

    visits++;
    if (list->next)
        here += sum(list->next, depth + 1);
    return here;
}

int main(int argc, char **argv)
{
    long total;

    if (argc > 1)
        rent.next = (struct entry *)1;
    total = sum(&food, 1);
    printf("total %ld in %d entries\n", total, visits);
    return 3;
}

/* Functions of every kind of argument and result, for the debugger to call. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct point { int x, y; char name[3]; };

struct point origin = { 3, 4, "or" };
int calls;
jmp_buf escape;

int add(int a, int b) { return calls++, a + b; }
char after(char c) { return c + 1; }
long scale(long a, char by) { return a * by; }
long long square(long long a) { return a * a; }
float half(float a) { return a / 2; }
double mean(double a, float b) { return (a + b) / 2; }
double old(a, b) float a; char b; { return a * b; }
char *skip(char *text, int count) { return text + count; }
void count(void) { calls += 100; }
int crash(int *where) { return *where; }
void leave(int status) { exit(status); }
void jump(void) { longjmp(escape, 1); }

void spin(void)
{
    volatile double waste = 1;

    for (;;)
        waste = waste * 1.5 / 1.25 > 9 ? 1 : 2;
}

struct point moved(struct point from, int by)
{
    from.x += by;
    return from;
}

double sum(int count, ...)
{
    va_list list;
    double total = 0;

    va_start(list, count);
    while (count--)
        total += va_arg(list, double);
    return total;
}

int (*operation)(int, int) = add;
void *kept[] = { after, scale, square, half, mean, old, skip, count, crash, leave, jump, spin,
                 moved, sum, &operation, strlen, strchr, atol, sqrt };

int main(int argc, char **argv)
{
    struct point *p = &origin;
    double a = 1.5, b = 2.25;
    int n = 7;

    if (!kept[argc] || setjmp(escape)) /* ready */
        return 9;
    a = a * b + (a < b ? b / a : 0); /* busy */
    printf("%g %d\n", a, n);
    return argc > 1 ? crash((int *)1) : 0;
}

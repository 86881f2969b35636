/* Character classes by comparisons: the few that a program uses are smaller than a table. */
#include <ctype.h>

#define BETWEEN(c, first, last) ((unsigned)(c) - (first) <= (last) - (first))
#define CASE_BIT 040
#define DELETE 0177

int isupper(int c)
{
    return BETWEEN(c, 'A', 'Z');
}

int islower(int c)
{
    return BETWEEN(c, 'a', 'z');
}

int isalpha(int c)
{
    return BETWEEN(c | CASE_BIT, 'a', 'z');
}

int isdigit(int c)
{
    return BETWEEN(c, '0', '9');
}

int isxdigit(int c)
{
    return BETWEEN(c, '0', '9') || BETWEEN(c | CASE_BIT, 'a', 'f');
}

int isalnum(int c)
{
    return BETWEEN(c, '0', '9') || BETWEEN(c | CASE_BIT, 'a', 'z');
}

int isblank(int c)
{
    return c == ' ' || c == '\t';
}

int isspace(int c)
{
    return c == ' ' || BETWEEN(c, '\t', '\r');
}

int iscntrl(int c)
{
    return (unsigned)c < ' ' || c == DELETE;
}

int isprint(int c)
{
    return BETWEEN(c, ' ', '~');
}

int isgraph(int c)
{
    return BETWEEN(c, '!', '~');
}

int ispunct(int c)
{
    return isgraph(c) && !isalnum(c);
}

int isascii(int c)
{
    return (unsigned)c <= DELETE;
}

int toascii(int c)
{
    return c & DELETE;
}

int tolower(int c)
{
    return BETWEEN(c, 'A', 'Z') ? c | CASE_BIT : c;
}

int toupper(int c)
{
    return BETWEEN(c, 'a', 'z') ? c & ~CASE_BIT : c;
}

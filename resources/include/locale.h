/* Locales. There is only "C". */
#ifndef _LOCALE_H
#define _LOCALE_H

#include <sys/_types.h>

#define LC_ALL 0
#define LC_COLLATE 1
#define LC_CTYPE 2
#define LC_MONETARY 3
#define LC_NUMERIC 4
#define LC_TIME 5

/* How a locale writes numbers and money. */
struct lconv {
    char *decimal_point, *thousands_sep, *grouping;
    char *int_curr_symbol, *currency_symbol;
    char *mon_decimal_point, *mon_thousands_sep, *mon_grouping;
    char *positive_sign, *negative_sign;
    char int_frac_digits, frac_digits;
    char p_cs_precedes, p_sep_by_space, n_cs_precedes, n_sep_by_space;
    char p_sign_posn, n_sign_posn;
};

/* Returns "C" for NULL, "", "C" or "POSIX", and NULL for any other name. */
char *setlocale(int category, const char *name);
/* The conventions of the "C" locale. */
struct lconv *localeconv(void);

#endif

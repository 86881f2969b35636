/* Classes of ASCII characters. */
#ifndef _CTYPE_H
#define _CTYPE_H

/* Whether it is a letter or a digit. */
int isalnum(int);
/* Whether it is a letter. */
int isalpha(int);
/* Whether it is from 0 to 127. */
int isascii(int);
/* Whether it is a space or a tab. */
int isblank(int);
/* Whether it is a control character: below 32, or 127. */
int iscntrl(int);
/* Whether it is from '0' to '9'. */
int isdigit(int);
/* Whether it prints, and is not a space. */
int isgraph(int);
/* Whether it is from 'a' to 'z'. */
int islower(int);
/* Whether it prints, or is a space. */
int isprint(int);
/* Whether it prints, and is no letter, digit or space. */
int ispunct(int);
/* Whether it is a space, \t, \n, \v, \f or \r. */
int isspace(int);
/* Whether it is from 'A' to 'Z'. */
int isupper(int);
/* Whether it is a hexadecimal digit. */
int isxdigit(int);
/* Its low seven bits. */
int toascii(int);
/* The small letter for a capital. Anything else is unchanged. */
int tolower(int);
/* The capital for a small letter. Anything else is unchanged. */
int toupper(int);

#endif

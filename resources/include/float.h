/* DEC's F and D formats. They have no infinity, no NaN and no subnormal numbers. */
#ifndef _FLOAT_H
#define _FLOAT_H

#define FLT_RADIX 2
#define FLT_ROUNDS 1
#define FLT_EVAL_METHOD (-1)
#define DECIMAL_DIG 18

#define FLT_MANT_DIG 24
/* The decimal digits that it always keeps. */
#define FLT_DIG 6
#define FLT_MIN_EXP (-127)
#define FLT_MAX_EXP 127
#define FLT_MIN_10_EXP (-38)
#define FLT_MAX_10_EXP 38
/* The step from 1 to the next number. */
#define FLT_EPSILON 0x1p-23F
/* The least number above zero. */
#define FLT_MIN 0x1p-128F
/* The largest number. */
#define FLT_MAX 0x1.fffffep126F

#define DBL_MANT_DIG 56
/* The decimal digits that it always keeps. */
#define DBL_DIG 16
#define DBL_MIN_EXP (-127)
#define DBL_MAX_EXP 127
#define DBL_MIN_10_EXP (-38)
#define DBL_MAX_10_EXP 38
/* The step from 1 to the next number. */
#define DBL_EPSILON 0x1p-55
/* The least number above zero. */
#define DBL_MIN 0x1p-128
/* The largest number. */
#define DBL_MAX 0x1.fffffffffffffep126

#define LDBL_MANT_DIG DBL_MANT_DIG
#define LDBL_DIG DBL_DIG
#define LDBL_MIN_EXP DBL_MIN_EXP
#define LDBL_MAX_EXP DBL_MAX_EXP
#define LDBL_MIN_10_EXP DBL_MIN_10_EXP
#define LDBL_MAX_10_EXP DBL_MAX_10_EXP
#define LDBL_EPSILON 0x1p-55L
#define LDBL_MIN 0x1p-128L
#define LDBL_MAX 0x1.fffffffffffffep126L

#endif

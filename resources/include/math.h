/* Mathematics. With no infinity or NaN, errors show in errno: see HUGE_VAL. */
#ifndef _MATH_H
#define _MATH_H

/* The largest number: the result of an overflow. A domain error gives 0. */
#define HUGE_VAL 0x1.fffffffffffffep126
/* The largest float. */
#define HUGE_VALF 0x1.fffffep126F

#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling MATH_ERRNO

/* e, the base of natural logarithms. */
#define M_E 2.71828182845904523536
/* log2(e). */
#define M_LOG2E 1.44269504088896340736
/* log10(e). */
#define M_LOG10E 0.434294481903251827651
/* log(2). */
#define M_LN2 0.693147180559945309417
/* log(10). */
#define M_LN10 2.30258509299404568402
/* Pi. */
#define M_PI 3.14159265358979323846
/* Pi / 2. */
#define M_PI_2 1.57079632679489661923
/* Pi / 4. */
#define M_PI_4 0.785398163397448309616
/* 1 / pi. */
#define M_1_PI 0.318309886183790671538
/* 2 / pi. */
#define M_2_PI 0.636619772367581343076
/* 2 / sqrt(pi). */
#define M_2_SQRTPI 1.12837916709551257390
/* sqrt(2). */
#define M_SQRT2 1.41421356237309504880
/* 1 / sqrt(2). */
#define M_SQRT1_2 0.707106781186547524401

/* Always true: there is no infinity or NaN. */
#define isfinite(x) ((void)(x), 1)
/* Always false: there is no infinity. */
#define isinf(x) ((void)(x), 0)
/* Always false: there is no NaN. */
#define isnan(x) ((void)(x), 0)
/* Whether it is not zero: there are no subnormal numbers. */
#define isnormal(x) ((x) != 0)
/* Whether it is negative. */
#define signbit(x) ((x) < 0)

/* The arc cosine, from 0 to pi. */
double acos(double);
/* The arc sine, from -pi/2 to pi/2. */
double asin(double);
/* The arc tangent, from -pi/2 to pi/2. */
double atan(double);
/* The cosine of an angle in radians. */
double cos(double);
/* The sine of an angle in radians. */
double sin(double);
/* The tangent of an angle in radians. */
double tan(double);
/* The inverse hyperbolic cosine. */
double acosh(double);
/* The inverse hyperbolic sine. */
double asinh(double);
/* The inverse hyperbolic tangent. */
double atanh(double);
/* The hyperbolic cosine. */
double cosh(double);
/* The hyperbolic sine. */
double sinh(double);
/* The hyperbolic tangent. */
double tanh(double);
/* e to this power. It overflows above about 88. */
double exp(double);
/* 2 to this power. */
double exp2(double);
/* exp(x) - 1, accurate near 0. */
double expm1(double);
/* The natural logarithm. */
double log(double);
/* The logarithm to base 10. */
double log10(double);
/* log(1 + x), accurate near 0. */
double log1p(double);
/* The logarithm to base 2. */
double log2(double);
/* The square root. Below zero it gives 0 and EDOM. */
double sqrt(double);
/* The cube root. */
double cbrt(double);
/* The absolute value. */
double fabs(double);
/* Rounds up to a whole number. */
double ceil(double);
/* Rounds down to a whole number. */
double floor(double);
/* Rounds towards zero. */
double trunc(double);
/* The nearest whole number; a half goes away from zero. */
double round(double);
/* The nearest whole number; a half goes to the even one. */
double rint(double);
/* The nearest whole number; a half goes to the even one. */
double nearbyint(double);
/* Given y and then x, the angle of that point, from -pi to pi. */
double atan2(double, double);
/* The first to the power of the second. */
double pow(double, double);
/* sqrt(x * x + y * y). */
double hypot(double, double);
/* The remainder of the first divided by the second, with the sign of the first. */
double fmod(double, double);
/* The first, with the sign of the second. */
double copysign(double, double);
/* The first minus the second, or 0 if that is negative. */
double fdim(double, double);
/* The larger of the two. */
double fmax(double, double);
/* The smaller of the two. */
double fmin(double, double);
/* Splits a number into a fraction of at least 0.5 and under 1 in size, and a power of 2. */
double frexp(double, int *exponent);
/* Multiplies by 2 to the power `exponent`. */
double ldexp(double, int exponent);
/* Multiplies by 2 to the power `exponent`. */
double scalbn(double, int exponent);
/* Returns the fraction, and stores the whole part. Both have the number's sign. */
double modf(double, double *whole);
/* As round, but gives a long. */
long lround(double);
/* As rint, but gives a long. */
long lrint(double);

/* The arc cosine, from 0 to pi. */
float acosf(float);
/* The arc sine, from -pi/2 to pi/2. */
float asinf(float);
/* The arc tangent, from -pi/2 to pi/2. */
float atanf(float);
/* The cosine of an angle in radians. */
float cosf(float);
/* The sine of an angle in radians. */
float sinf(float);
/* The tangent of an angle in radians. */
float tanf(float);
/* The inverse hyperbolic cosine. */
float acoshf(float);
/* The inverse hyperbolic sine. */
float asinhf(float);
/* The inverse hyperbolic tangent. */
float atanhf(float);
/* The hyperbolic cosine. */
float coshf(float);
/* The hyperbolic sine. */
float sinhf(float);
/* The hyperbolic tangent. */
float tanhf(float);
/* e to this power. It overflows above about 88. */
float expf(float);
/* 2 to this power. */
float exp2f(float);
/* exp(x) - 1, accurate near 0. */
float expm1f(float);
/* The natural logarithm. */
float logf(float);
/* The logarithm to base 10. */
float log10f(float);
/* log(1 + x), accurate near 0. */
float log1pf(float);
/* The logarithm to base 2. */
float log2f(float);
/* The square root. Below zero it gives 0 and EDOM. */
float sqrtf(float);
/* The cube root. */
float cbrtf(float);
/* The absolute value. */
float fabsf(float);
/* Rounds up to a whole number. */
float ceilf(float);
/* Rounds down to a whole number. */
float floorf(float);
/* Rounds towards zero. */
float truncf(float);
/* The nearest whole number; a half goes away from zero. */
float roundf(float);
/* The nearest whole number; a half goes to the even one. */
float rintf(float);
/* The nearest whole number; a half goes to the even one. */
float nearbyintf(float);
/* Given y and then x, the angle of that point, from -pi to pi. */
float atan2f(float, float);
/* The first to the power of the second. */
float powf(float, float);
/* sqrt(x * x + y * y). */
float hypotf(float, float);
/* The remainder of the first divided by the second, with the sign of the first. */
float fmodf(float, float);
/* The first, with the sign of the second. */
float copysignf(float, float);
/* The first minus the second, or 0 if that is negative. */
float fdimf(float, float);
/* The larger of the two. */
float fmaxf(float, float);
/* The smaller of the two. */
float fminf(float, float);
/* Splits a number into a fraction of at least 0.5 and under 1 in size, and a power of 2. */
float frexpf(float, int *exponent);
/* Multiplies by 2 to the power `exponent`. */
float ldexpf(float, int exponent);
/* Multiplies by 2 to the power `exponent`. */
float scalbnf(float, int exponent);
/* Returns the fraction, and stores the whole part. Both have the number's sign. */
float modff(float, float *whole);
/* As roundf, but gives a long. */
long lroundf(float);
/* As rintf, but gives a long. */
long lrintf(float);

#endif

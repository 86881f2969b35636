/* Integers of exact widths. */
#ifndef _STDINT_H
#define _STDINT_H

typedef signed char int8_t; /* signed, exactly 8 bits */
typedef unsigned char uint8_t; /* unsigned, exactly 8 bits */
typedef int int16_t; /* signed, exactly 16 bits */
typedef unsigned int uint16_t; /* unsigned, exactly 16 bits */
typedef long int32_t; /* signed, exactly 32 bits */
typedef unsigned long uint32_t; /* unsigned, exactly 32 bits */
typedef long long int64_t; /* signed, exactly 64 bits */
typedef unsigned long long uint64_t; /* unsigned, exactly 64 bits */

typedef signed char int_least8_t; /* signed, the smallest with 8 bits */
typedef unsigned char uint_least8_t; /* unsigned, the smallest with 8 bits */
typedef int int_least16_t; /* signed, the smallest with 16 bits */
typedef unsigned int uint_least16_t; /* unsigned, the smallest with 16 bits */
typedef long int_least32_t; /* signed, the smallest with 32 bits */
typedef unsigned long uint_least32_t; /* unsigned, the smallest with 32 bits */
typedef long long int_least64_t; /* signed, the smallest with 64 bits */
typedef unsigned long long uint_least64_t; /* unsigned, the smallest with 64 bits */

typedef int int_fast8_t; /* signed, the fastest with 8 bits */
typedef unsigned int uint_fast8_t; /* unsigned, the fastest with 8 bits */
typedef int int_fast16_t; /* signed, the fastest with 16 bits */
typedef unsigned int uint_fast16_t; /* unsigned, the fastest with 16 bits */
typedef long int_fast32_t; /* signed, the fastest with 32 bits */
typedef unsigned long uint_fast32_t; /* unsigned, the fastest with 32 bits */
typedef long long int_fast64_t; /* signed, the fastest with 64 bits */
typedef unsigned long long uint_fast64_t; /* unsigned, the fastest with 64 bits */

typedef int intptr_t; /* signed, and holds a pointer */
typedef unsigned int uintptr_t; /* unsigned, and holds a pointer */
typedef long long intmax_t; /* the widest signed integer */
typedef unsigned long long uintmax_t; /* the widest unsigned integer */

#define INT8_MIN (-127 - 1)
#define INT8_MAX 127
#define UINT8_MAX 255
#define INT16_MIN (-32767 - 1)
#define INT16_MAX 32767
#define UINT16_MAX 65535U
#define INT32_MIN (-2147483647L - 1)
#define INT32_MAX 2147483647L
#define UINT32_MAX 4294967295UL
#define INT64_MIN (-9223372036854775807LL - 1)
#define INT64_MAX 9223372036854775807LL
#define UINT64_MAX 18446744073709551615ULL

#define INT_LEAST8_MIN INT8_MIN
#define INT_LEAST8_MAX INT8_MAX
#define UINT_LEAST8_MAX UINT8_MAX
#define INT_LEAST16_MIN INT16_MIN
#define INT_LEAST16_MAX INT16_MAX
#define UINT_LEAST16_MAX UINT16_MAX
#define INT_LEAST32_MIN INT32_MIN
#define INT_LEAST32_MAX INT32_MAX
#define UINT_LEAST32_MAX UINT32_MAX
#define INT_LEAST64_MIN INT64_MIN
#define INT_LEAST64_MAX INT64_MAX
#define UINT_LEAST64_MAX UINT64_MAX

#define INT_FAST8_MIN INT16_MIN
#define INT_FAST8_MAX INT16_MAX
#define UINT_FAST8_MAX UINT16_MAX
#define INT_FAST16_MIN INT16_MIN
#define INT_FAST16_MAX INT16_MAX
#define UINT_FAST16_MAX UINT16_MAX
#define INT_FAST32_MIN INT32_MIN
#define INT_FAST32_MAX INT32_MAX
#define UINT_FAST32_MAX UINT32_MAX
#define INT_FAST64_MIN INT64_MIN
#define INT_FAST64_MAX INT64_MAX
#define UINT_FAST64_MAX UINT64_MAX

#define INTPTR_MIN INT16_MIN
#define INTPTR_MAX INT16_MAX
#define UINTPTR_MAX UINT16_MAX
#define INTMAX_MIN INT64_MIN
#define INTMAX_MAX INT64_MAX
#define UINTMAX_MAX UINT64_MAX
#define PTRDIFF_MIN INT16_MIN
#define PTRDIFF_MAX INT16_MAX
#define SIG_ATOMIC_MIN INT16_MIN
#define SIG_ATOMIC_MAX INT16_MAX
#define WCHAR_MIN INT16_MIN
#define WCHAR_MAX INT16_MAX
#define SIZE_MAX UINT16_MAX

#define INT8_C(value) value
#define UINT8_C(value) value
#define INT16_C(value) value
#define UINT16_C(value) value##U
#define INT32_C(value) value##L
#define UINT32_C(value) value##UL
#define INT64_C(value) value##LL
#define UINT64_C(value) value##ULL
#define INTMAX_C(value) value##LL
#define UINTMAX_C(value) value##ULL

#endif

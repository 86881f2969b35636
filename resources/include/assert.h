/* Assertions. Each inclusion looks at NDEBUG afresh, so there is no guard. */
#include <sys/_types.h>

void __assert_failed(const char *condition, const char *file, int line) __NORETURN;

#undef assert
#ifdef NDEBUG
/* Unless NDEBUG is defined: if the condition is false, says where, and aborts. */
#define assert(condition) ((void)0)
#else
/* Unless NDEBUG is defined: if the condition is false, says where, and aborts. */
#define assert(condition) ((condition) ? (void)0 : __assert_failed(#condition, __FILE__, __LINE__))
#endif

/* Checks a constant condition when the program is compiled. */
#define static_assert _Static_assert

/* The boolean type. */
#ifndef _STDBOOL_H
#define _STDBOOL_H

/* One byte that holds 0 or 1. */
#define bool _Bool
#define true 1
#define false 0
#define __bool_true_false_are_defined 1

#endif

/* Memory that lasts until the calling function returns. */
#ifndef _ALLOCA_H
#define _ALLOCA_H

/* Allocates on the stack, until the calling function returns. */
#define alloca(size) __builtin_alloca(size)

#endif

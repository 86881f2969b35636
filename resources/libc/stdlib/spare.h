/* Frees memory that the library can do without. malloc calls it once, when it would else fail. */
extern void (*__free_spare_memory)(void);

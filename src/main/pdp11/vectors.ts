/** The trap and interrupt vectors, at the bottom of memory. */
export const FIRST_VECTOR = 0o4;
export const CLOCK_VECTOR = 0o100;
export const VECTORS_END = 0o400;

/** The registers that every PDP-11 has, and the FP11's. */

/** By the convention of C. */
export const FRAME_POINTER = 5;
export const SP = 6;
export const PC = 7;

export const REGISTER_NAMES = ['r0', 'r1', 'r2', 'r3', 'r4', 'r5', 'sp', 'pc'];

/** How many the FP11 has. */
export const ACCUMULATORS = 6;
/** Those that fit the two-bit field. */
export const NEAR_ACCUMULATORS = 4;

/** Bits of the processor status word. */
export const CARRY = 0o1;
export const T_BIT = 0o20;
export const PRIORITY_7 = 0o340;

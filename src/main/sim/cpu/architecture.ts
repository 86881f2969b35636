export const SP = 6;
export const PC = 7;

/** Operand sizes, in bytes. */
export const BYTE = 1;
export const WORD = 2;
export type Size = typeof BYTE | typeof WORD;

export const C = 0o1;
export const V = 0o2;
export const Z = 0o4;
export const N = 0o10;
export const FLAGS = N | Z | V | C;

/** The rest of the processor status word. */
export const TRACE = 0o20;
export const PRIORITY = 0o340;
export const REGISTER_SET = 0o4000;
export const PREVIOUS_MODE = 0o30000;
export const CURRENT_MODE = 0o140000;

export const KERNEL = 0;
export const SUPERVISOR = 1;
export const USER = 3;

/** The operand fields `$n`, `*$address` and `address`. */
export const IMMEDIATE = 0o27;
export const ABSOLUTE = 0o37;
export const RELATIVE = 0o67;

/** A push below the stack limit plus this is a warning; below the red zone's top, fatal. */
export const YELLOW_ZONE_TOP = 0o400;
export const RED_ZONE_TOP = 0o340;
/** Where some models put sp when they cannot push a trap. */
export const EMERGENCY_STACK = 4;

/** One bit for each cause of a trap. The lowest that is set is taken first. */
export const TRAP = {
  /** No PDP-11 has this one: the simulator's guard has refused the instruction. */
  guard: 1 << 0,
  redStack: 1 << 1,
  busError: 1 << 2,
  memoryManagement: 1 << 3,
  illegal: 1 << 4,
  reserved: 1 << 5,
  bpt: 1 << 6,
  iot: 1 << 7,
  emt: 1 << 8,
  trap: 1 << 9,
  trace: 1 << 10,
  yellowStack: 1 << 11,
  floatingPoint: 1 << 12,
} as const;

export const TRAP_VECTORS: Readonly<Record<number, number>> = {
  [TRAP.redStack]: 0o4,
  [TRAP.busError]: 0o4,
  [TRAP.memoryManagement]: 0o250,
  [TRAP.illegal]: 0o4,
  [TRAP.reserved]: 0o10,
  [TRAP.bpt]: 0o14,
  [TRAP.iot]: 0o20,
  [TRAP.emt]: 0o30,
  [TRAP.trap]: 0o34,
  [TRAP.trace]: 0o14,
  [TRAP.yellowStack]: 0o4,
  [TRAP.floatingPoint]: 0o244,
};

/** Thrown to abandon an instruction once its trap has been requested. */
export const ABORT = Symbol('abort');

/** N and Z for a result of this size. */
export function signAndZero(value: number, size: Size): number {
  return value === 0 ? Z : (value >> (8 * size - 4)) & N;
}

export const signedWord = (word: number): number => (word << 16) >> 16;
export const signedByte = (byte: number): number => (byte << 24) >> 24;

/** How far auto-increment and auto-decrement move a register: sp and pc stay even. */
export function stepOf(register: number, length: number): number {
  return length === BYTE && register >= SP ? WORD : length;
}

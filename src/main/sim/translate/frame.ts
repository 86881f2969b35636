import { LAYOUT } from '../memory';
import { FP11_ROUTINES } from './fp11-routines';
import {
  call,
  type Code,
  i32,
  I32,
  I64,
  local,
  type Signature,
  type Value,
  type ValueType,
} from './wasm';

/** Words through which the interpreter hands its state to translated code, and takes it back. */
export const HANDOVER = {
  nz: 0,
  overflow: 1,
  carry: 2,
  budget: 3,
  floatStatus: 4,
  /** The processor's own limit, for a push; and the guard's, for `add` and `sub`. */
  stackFloor: 5,
  guardFloor: 6,
  /** The last `rts pc` to leave its region: its address, and where it went in the low word. */
  lastReturn: 7,
};

export const handoverAt = (word: keyof typeof HANDOVER): number =>
  LAYOUT.handover + 4 * HANDOVER[word];

/** Why translated code has returned. The PC is that of the next instruction to execute. */
export const EXIT = {
  /** Execution goes on outside the region. */
  left: 0,
  /** This instruction is for the interpreter. It has had no effect yet. */
  refused: 1,
  /** The next block is longer than the budget. */
  outOfTime: 2,
} as const;

/** What a region can call. */
export const IMPORTS: Signature[] = [
  ...FP11_ROUTINES,
  { name: 'device', parameters: [I32, I32, I32, I32], result: I32 },
];

/** Writes `lanes` of a device register, or reads it if `lanes` is 0. Sets the handover's budget. */
export type DeviceAccess = (
  physical: number,
  value: number,
  lanes: number,
  budget: number,
) => number;

export const callDevice = (...parameters: Value[]): Code => call(IMPORTS.length - 1, ...parameters);

/** The label of a region's single exit. A branch to it carries an `exitValue`. */
export const WAY_OUT = Symbol('way out');

/** `executed` counts the instructions that have not yet been taken from the budget. */
export const exitValue = (why: number, executed: number, pc: number): number =>
  (why << 28) | (executed << 16) | pc;

/** An entry names a region's slot, and a block in it counted from 1. Each code address has one. */
export const entryValue = (slot: number, block: number): number => (slot << 16) | block;

/** The entry for `pc` in the table at `entries`; 0 for none. */
export function entryFor(entries: Value, pc: Code): Code {
  const entry = i32.load(0, i32.add(entries, i32.shl(pc, 1)));
  return i32.and(entry, i32.sub(i32.and(pc, 1), 1));
}

const localTypes: ValueType[] = [];
const declare = (type: ValueType = I32): ReturnType<typeof local> => local(localTypes.push(type));

/** The parameter of a region: the block that control is on its way to, or 0 once it is there. */
export const WANTED = local(0);
/** r0 to r5 and sp. The PC is known at translation. */
export const REGISTERS = Array.from({ length: 7 }, () => declare());
/** N is set if this is 0x8000 or more, and Z if its low word is 0. */
export const NZ = declare();
/** V is bit 15 of this. */
export const OVERFLOW = declare();
/** 0 or 1. */
export const CARRY = declare();
/** How many more instructions may run. */
export const BUDGET = declare();
/** The operands of the last `cmp`, for a branch that follows it. */
export const COMPARED = [declare(), declare()];
export const SCRATCH = declare();
/** For use within one instruction. */
export const TEMPORARIES = Array.from({ length: 12 }, () => declare());
export const WIDE_TEMPORARIES = Array.from({ length: 8 }, () => declare(I64));

export const LOCAL_TYPES: readonly ValueType[] = localTypes;

export const IS_NEGATIVE = i32.geUnsigned(NZ, 0x8000);
export const IS_ZERO = i32.eqz(i32.and(NZ, 0xffff));
export const HAS_OVERFLOWED = i32.and(i32.shr(OVERFLOW, 15), 1);

/** Sets N and Z from conditions that are 0 or 1. */
export function setSignAndZero(negative: Value, zero: Value): Code {
  return NZ.set(i32.or(i32.shl(negative, 16), i32.xor(zero, 1)));
}

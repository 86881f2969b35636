import { signExtend } from '../../../pdp11/bytes';
import type { Slot } from '../ir/ir';

export const [R0, R1, R5, SP] = [0, 1, 5, 6];
/** Floating accumulators are numbered from here. */
export const FR0 = 8;
/** Numbers from here up stand for registers that are yet to be chosen. */
export const FIRST_VIRTUAL = 12;
const NO_REGISTER = -1;

/** Never changed once made, so that instructions can share one. */
export interface Operand {
  readonly mode: 'register' | 'immediate' | 'memory' | 'increment' | 'decrement';
  /** An address or an immediate is the sum of these four, where they are present. */
  readonly register: number;
  readonly symbol: string | undefined;
  readonly slot: Slot | undefined;
  readonly offset: number;
  /** With both a slot and a register: the instruction that added the frame's base to the register. */
  readonly anchor: { readonly depth: number } | undefined;
  readonly isDeferred: boolean;
  readonly isVolatile: boolean;
}

function operand(mode: Operand['mode'], parts: Partial<Operand>): Operand {
  return {
    mode,
    register: parts.register ?? NO_REGISTER,
    symbol: parts.symbol,
    slot: parts.slot,
    offset: signExtend(parts.offset ?? 0),
    anchor: parts.anchor,
    isDeferred: parts.isDeferred ?? false,
    isVolatile: parts.isVolatile ?? false,
  };
}

export const register = (number: number): Operand => operand('register', { register: number });
export const immediate = (offset: number, symbol?: string): Operand =>
  operand('immediate', { offset, symbol });
export const memory = (parts: Partial<Operand>): Operand => operand('memory', parts);
export const increment = (number: number): Operand => operand('increment', { register: number });
const decrement = (number: number): Operand => operand('decrement', { register: number });

export const [r0, r1, sp, fr0] = [R0, R1, SP, FR0].map(register);
export const PUSH = decrement(SP);
export const POP = increment(SP);
export const TOP = memory({ register: SP });
export const ZERO = immediate(0);

export function displaced(place: Operand, bytes: number): Operand {
  return { ...place, offset: signExtend(place.offset + bytes) };
}

/** The value of an immediate that is a plain number, with no symbol. */
export function numberOf({ mode, symbol, offset }: Operand): number | undefined {
  return mode === 'immediate' && symbol === undefined ? offset : undefined;
}

export const steps = (place?: Operand): boolean =>
  place?.mode === 'increment' || place?.mode === 'decrement';

export const isInMemory = ({ mode }: Operand): boolean =>
  mode !== 'register' && mode !== 'immediate';

/** Whether using it does more than give a value. */
export const hasSideEffect = (place?: Operand): boolean =>
  steps(place) || place?.isVolatile === true;

/** Whether it is `offset(rN)` and no more. */
export function isIndirect(place: Operand, offset = 0): boolean {
  return (
    place.mode === 'memory' &&
    place.register !== NO_REGISTER &&
    place.offset === offset &&
    !place.symbol &&
    !place.slot &&
    !place.isDeferred
  );
}

export function isRegister(place: Operand | undefined, number: number): boolean {
  return place?.mode === 'register' && place.register === number;
}

export function sameOperand(a?: Operand, b?: Operand): boolean {
  if (!a || !b) return a === b;
  return (
    a.mode === b.mode &&
    a.register === b.register &&
    a.offset === b.offset &&
    a.symbol === b.symbol &&
    a.slot === b.slot &&
    a.anchor === b.anchor &&
    a.isDeferred === b.isDeferred &&
    a.isVolatile === b.isVolatile
  );
}

/** Models disagree on the value that `mov r0,(r0)+` and its like store. */
export function isPortablePair(src: Operand, dst?: Operand): boolean {
  return !(src.mode === 'register' && steps(dst) && dst!.register === src.register);
}

export const isGeneral = (place?: Operand): place is Operand =>
  place?.mode === 'register' && place.register < SP;
export const mentions = (place: Operand | undefined, number: number): boolean =>
  number >= 0 && place?.register === number;

import { LAYOUT } from '../memory';
import { ABORT, FLAGS, IMMEDIATE, N, TRAP, V, WORD, Z } from './architecture';
import {
  exponentOf,
  FRACTION_BITS,
  GUARD_BITS,
  isNegative,
  MAX_EXPONENT,
  pack,
  type Unpacked,
} from './fp11-arithmetic';
import type { Location, Processor } from './processor';

/** The floating point status register, above its flags. */
export const FPS = {
  error: 0o100000,
  interruptsOff: 0o40000,
  trapUndefined: 0o4000,
  trapUnderflow: 0o2000,
  trapOverflow: 0o1000,
  trapConversion: 0o400,
  double: 0o200,
  long: 0o100,
  truncate: 0o40,
  writable: 0o147757,
} as const;

/** Each exception's code, and the status bit that enables it if it can be ignored. */
export const EXCEPTION = {
  opcode: { code: 2, enable: 0 },
  divideByZero: { code: 4, enable: 0 },
  conversion: { code: 6, enable: FPS.trapConversion },
  overflow: { code: 8, enable: FPS.trapOverflow },
  underflow: { code: 10, enable: FPS.trapUnderflow },
  undefinedVariable: { code: 12, enable: FPS.trapUndefined },
} as const;
type Exception = (typeof EXCEPTION)[keyof typeof EXCEPTION];

export const ACCUMULATORS = 6;
/** Operand lengths, in bytes. */
export const SINGLE = 4;
export const DOUBLE = 8;

const LOW_HALF = 0xffff_ffffn;

/**
 * The FP11's registers, operands, rounding and exceptions. A value is 64 bits with its first word
 * on top; a shorter operand has zeros below it.
 */
export class FloatingPointUnit {
  readonly accumulators: BigUint64Array;
  status = 0;
  exceptionCode = 0;
  exceptionAddress = 0;
  /** V, if the current instruction's result overflowed. */
  private overflow = 0;

  constructor(private readonly cpu: Processor) {
    const { buffer } = cpu.bus.memory;
    this.accumulators = new BigUint64Array(buffer, LAYOUT.accumulators, ACCUMULATORS);
  }

  get floatLength(): number {
    return this.status & FPS.double ? DOUBLE : SINGLE;
  }

  get integerLength(): number {
    return this.status & FPS.long ? 2 * WORD : WORD;
  }

  accumulator(index: number, length: number = this.floatLength): bigint {
    return length === DOUBLE ? this.accumulators[index] : this.accumulators[index] & ~LOW_HALF;
  }

  setAccumulator(index: number, value: bigint, length: number = this.floatLength): void {
    this.accumulators[index] =
      length === DOUBLE ? value : (value & ~LOW_HALF) | (this.accumulators[index] & LOW_HALF);
  }

  /** Like the processor's `locate`, but mode 0 names an accumulator. */
  locate(field: number, length: number): Location {
    if (field >= ACCUMULATORS && field < 0o10) this.abort(EXCEPTION.opcode);
    return this.cpu.locate(field, length);
  }

  load(field: number, location: Location, length: number): bigint {
    if (location < 0) return this.accumulator(~location, length);
    const value = this.readWords(field, location, length);
    const isUndefined = isNegative(value) && exponentOf(value) === 0;
    if (isUndefined && this.raise(EXCEPTION.undefinedVariable)) throw ABORT;
    return value;
  }

  store(field: number, location: Location, length: number, value: bigint): void {
    if (location < 0) this.setAccumulator(~location, value, length);
    else this.writeWords(field, location, length, value);
  }

  /** An immediate operand or a general register is one word, whatever the length. */
  readWords(field: number, location: Location, length: number): bigint {
    let value = 0n;
    for (let offset = 0; offset < lengthAt(field, length); offset += WORD) {
      value |= BigInt(this.cpu.load(after(location, offset), WORD)) << BigInt(48 - 8 * offset);
    }
    return value;
  }

  writeWords(field: number, location: Location, length: number, value: bigint): void {
    for (let offset = 0; offset < lengthAt(field, length); offset += WORD) {
      const word = Number((value >> BigInt(48 - 8 * offset)) & 0o177777n);
      this.cpu.store(after(location, offset), WORD, word);
    }
  }

  setFlags(flags: number): void {
    this.status = (this.status & ~FLAGS) | flags;
  }

  /** The flags for the current instruction's result. It also clears the note of an overflow. */
  takeFlags(value: bigint): number {
    const { overflow } = this;
    this.overflow = 0;
    return (isNegative(value) ? N : 0) | (exponentOf(value) === 0 ? Z : 0) | overflow;
  }

  setFlagsFrom(value: bigint): void {
    this.setFlags(this.takeFlags(value));
  }

  /** Rounds to `length` bytes, unless the unit is set to truncate, and packs. */
  round(number: Unpacked, length: number = this.floatLength): bigint {
    if (number.fraction === 0n || this.status & FPS.truncate) return this.chop(number);
    const fraction = number.fraction + halfOfLastBit(length);
    const carry = fraction >> FRACTION_BITS;
    const exponent = number.exponent + Number(carry);
    return this.chop({ negative: number.negative, exponent, fraction: fraction >> carry });
  }

  /** Packs without rounding. Out of range, the result is zero unless the exception is enabled. */
  chop(number: Unpacked): bigint {
    if (number.fraction === 0n) return 0n;
    if (number.exponent > MAX_EXPONENT) {
      this.overflow = V;
      if (!this.raise(EXCEPTION.overflow)) return 0n;
    }
    if (number.exponent <= 0 && !this.raise(EXCEPTION.underflow)) return 0n;
    return pack(number);
  }

  /** Records an exception and asks for its trap. Returns false if it is set to be ignored. */
  raise({ code, enable }: Exception): boolean {
    if (enable && !(this.status & enable)) return false;
    this.status |= FPS.error;
    this.exceptionCode = code;
    this.exceptionAddress = this.cpu.instructionAddress;
    if (!(this.status & FPS.interruptsOff)) this.cpu.request(TRAP.floatingPoint);
    return true;
  }

  abort(exception: Exception): never {
    this.raise(exception);
    throw ABORT;
  }
}

/** What rounding to `length` bytes adds to a fraction. */
export function halfOfLastBit(length: number): bigint {
  return 1n << (GUARD_BITS - 1n + (length === SINGLE ? 32n : 0n));
}

function lengthAt(field: number, length: number): number {
  return field < 0o10 || field === IMMEDIATE ? WORD : length;
}

function after(location: Location, offset: number): Location {
  return (location & ~0o177777) | ((location + offset) & 0o177777);
}

import { BYTE, C, N, signAndZero, signedByte, type Size, SP, V, WORD, Z } from './architecture';
import type { Handler, Handlers } from './dispatch';
import type { Processor } from './processor';

/** To subtract more than this from sp is to pop a few words. */
const LARGEST_GROWTH = 0o177000;

const maskOf = (size: Size): number => (size === WORD ? 0o177777 : 0o377);
const signOf = (size: Size): number => (size === WORD ? 0o100000 : 0o200);

/** Gives the result, and sets the flags. */
type Operation = (cpu: Processor, size: Size, destination: number, source: number) => number;

/** Sets N and Z, clears V and keeps C. */
export function logical(cpu: Processor, size: Size, result: number): number {
  cpu.flags = signAndZero(result, size) | (cpu.flags & C);
  return result;
}

const add: Operation = (cpu, size, left, right) => {
  const result = (left + right) & maskOf(size);
  const overflow = (left ^ result) & (right ^ result) & signOf(size);
  cpu.flags = signAndZero(result, size) | (overflow ? V : 0) | (result < left ? C : 0);
  return result;
};

const subtract: Operation = (cpu, size, left, right) => {
  const result = (left - right) & maskOf(size);
  const overflow = (left ^ right) & (left ^ result) & signOf(size);
  cpu.flags = signAndZero(result, size) | (overflow ? V : 0) | (left < right ? C : 0);
  return result;
};

/** `inc` and `dec` keep C. */
function count(cpu: Processor, size: Size, result: number, overflowsAt: number): number {
  cpu.flags = signAndZero(result, size) | (result === overflowsAt ? V : 0) | (cpu.flags & C);
  return result;
}

/** After a shift, V is N exclusive-or C. */
function shifted(cpu: Processor, size: Size, result: number, carry: number): number {
  const flags = signAndZero(result, size) | (carry ? C : 0);
  cpu.flags = flags | (((flags >> 3) ^ flags) & 1 ? V : 0);
  return result;
}

const com: Operation = (cpu, size, value) => {
  cpu.flags = C;
  return logical(cpu, size, value ^ maskOf(size));
};
const inc: Operation = (cpu, size, value) =>
  count(cpu, size, (value + 1) & maskOf(size), signOf(size));
const dec: Operation = (cpu, size, value) =>
  count(cpu, size, (value - 1) & maskOf(size), signOf(size) - 1);
const neg: Operation = (cpu, size, value) => subtract(cpu, size, 0, value);
const adc: Operation = (cpu, size, value) => add(cpu, size, value, cpu.flags & C);
const sbc: Operation = (cpu, size, value) => subtract(cpu, size, value, cpu.flags & C);
const ror: Operation = (cpu, size, value) =>
  shifted(cpu, size, (value >> 1) | (cpu.flags & C ? signOf(size) : 0), value & 1);
const rol: Operation = (cpu, size, value) =>
  shifted(cpu, size, ((value << 1) | (cpu.flags & C)) & maskOf(size), value & signOf(size));
const asr: Operation = (cpu, size, value) =>
  shifted(cpu, size, (value >> 1) | (value & signOf(size)), value & 1);
const asl: Operation = (cpu, size, value) =>
  shifted(cpu, size, (value << 1) & maskOf(size), value & signOf(size));
const swab: Operation = (cpu, _size, value) => {
  cpu.flags = signAndZero(value >> 8, BYTE) | (cpu.traits.swabKeepsOverflow ? cpu.flags & V : 0);
  return ((value << 8) | (value >> 8)) & 0o177777;
};

const cmp: Operation = (cpu, size, destination, source) => subtract(cpu, size, source, destination);
const bit: Operation = (cpu, size, destination, source) => logical(cpu, size, destination & source);
const bic: Operation = (cpu, size, destination, source) =>
  logical(cpu, size, destination & ~source);
const bis: Operation = (cpu, size, destination, source) => logical(cpu, size, destination | source);
const xor: Operation = (cpu, size, destination, source) => logical(cpu, size, destination ^ source);

/** Stands for a source register that this model reads only once it has located the destination. */
const NOT_YET = -1;

function earlySource(cpu: Processor, field: number, size: Size): number {
  if (field < 0o10 && cpu.traits.readsSourceRegisterLast) return NOT_YET;
  return cpu.load(cpu.locate(field, size), size);
}

function lateSource(cpu: Processor, early: number, word: number, size: Size): number {
  return early === NOT_YET ? cpu.load(~((word >> 6) & 7), size) : early;
}

/** A byte that is moved to a register fills it with its sign. */
export function moveTo(cpu: Processor, location: number, size: Size, value: number): void {
  logical(cpu, size, value);
  if (location < 0 && size === BYTE) cpu.registers[~location] = signedByte(value) & 0o177777;
  else cpu.store(location, size, value);
}

function move(size: Size): Handler {
  return (cpu, word) => {
    const early = earlySource(cpu, (word >> 6) & 0o77, size);
    const location = cpu.locate(word & 0o77, size);
    moveTo(cpu, location, size, lateSource(cpu, early, word, size));
  };
}

function compare(operation: Operation, size: Size): Handler {
  return (cpu, word) => {
    const early = earlySource(cpu, (word >> 6) & 0o77, size);
    const destination = cpu.load(cpu.locate(word & 0o77, size), size);
    operation(cpu, size, destination, lateSource(cpu, early, word, size));
  };
}

function combine(operation: Operation, size: Size, sourceBits: number = 0o77): Handler {
  return (cpu, word) => {
    const early = earlySource(cpu, (word >> 6) & sourceBits, size);
    const location = cpu.locate(word & 0o77, size);
    const destination = cpu.loadToModify(location, size);
    cpu.store(
      location,
      size,
      operation(cpu, size, destination, lateSource(cpu, early, word, size)),
    );
  };
}

/** `add` and `sub`, which make room on the stack with no store that the guard could see. */
function movingStack(handler: Handler, sign: 1 | -1): Handler {
  return (cpu, word) => {
    if ((word & 0o77) !== SP) return handler(cpu, word);
    const before = cpu.registers[SP];
    handler(cpu, word);
    const growth = (before - cpu.registers[SP]) & 0o177777;
    // A large frame looks like a small pop. Only `sub` is taken to make one.
    if (growth < (sign < 0 ? LARGEST_GROWTH : 0o100000))
      cpu.guard?.checkStackGrowth(before, growth);
  };
}

function modify(operation: Operation, size: Size): Handler {
  return (cpu, word) => {
    const location = cpu.locate(word & 0o77, size);
    cpu.store(location, size, operation(cpu, size, cpu.loadToModify(location, size), 0));
  };
}

function clear(size: Size): Handler {
  return (cpu, word) => {
    cpu.flags = Z;
    cpu.store(cpu.locate(word & 0o77, size), size, 0);
  };
}

function test(size: Size): Handler {
  return (cpu, word) => {
    cpu.flags = signAndZero(cpu.load(cpu.locate(word & 0o77, size), size), size);
  };
}

export const INTEGER_HANDLERS = {
  mov: move(WORD),
  movb: move(BYTE),
  cmp: compare(cmp, WORD),
  cmpb: compare(cmp, BYTE),
  bit: compare(bit, WORD),
  bitb: compare(bit, BYTE),
  bic: combine(bic, WORD),
  bicb: combine(bic, BYTE),
  bis: combine(bis, WORD),
  bisb: combine(bis, BYTE),
  add: movingStack(combine(add, WORD), 1),
  sub: movingStack(combine(subtract, WORD), -1),
  xor: combine(xor, WORD, 0o7),
  clr: clear(WORD),
  clrb: clear(BYTE),
  tst: test(WORD),
  tstb: test(BYTE),
  com: modify(com, WORD),
  comb: modify(com, BYTE),
  inc: modify(inc, WORD),
  incb: modify(inc, BYTE),
  dec: modify(dec, WORD),
  decb: modify(dec, BYTE),
  neg: modify(neg, WORD),
  negb: modify(neg, BYTE),
  adc: modify(adc, WORD),
  adcb: modify(adc, BYTE),
  sbc: modify(sbc, WORD),
  sbcb: modify(sbc, BYTE),
  ror: modify(ror, WORD),
  rorb: modify(ror, BYTE),
  rol: modify(rol, WORD),
  rolb: modify(rol, BYTE),
  asr: modify(asr, WORD),
  asrb: modify(asr, BYTE),
  asl: modify(asl, WORD),
  aslb: modify(asl, BYTE),
  swab: modify(swab, WORD),
  sxt(cpu, word) {
    const value = logical(cpu, WORD, cpu.flags & N ? 0o177777 : 0);
    cpu.store(cpu.locate(word & 0o77, WORD), WORD, value);
  },
} satisfies Handlers;

import { BYTE, IMMEDIATE, type Size, SP, WORD } from '../cpu/architecture';
import { CARRY, COMPARED, handoverAt, IS_NEGATIVE, NZ, OVERFLOW } from './frame';
import type { Access, Operand, Site, Translation, Translations } from './site';
import { type Code, i32, type Value } from './wasm';

const { and, or, xor, shl, shr } = i32;

const maskOf = (size: Size): number => (size === WORD ? 0xffff : 0xff);
const topBitOf = (size: Size): number => 8 * size - 1;
/** Moves a byte's sign to where a word has it. */
const asWord = (value: Value, size: Size): Value => (size === WORD ? value : shl(value, 8));

/** Gives the result, and sets the flags. */
type Operation = (site: Site, size: Size, destination: Value, source: Value) => Code;

/** Keeps the result and sets N and Z from it. */
function resultOf(site: Site, size: Size, value: Value): Code {
  const result = site.keep(value);
  site.emit(NZ.set(asWord(result, size)));
  return result;
}

function logical(site: Site, size: Size, value: Value): Code {
  site.emit(OVERFLOW.set(0));
  return resultOf(site, size, value);
}

function sum(site: Site, size: Size, left: Value, right: Value): Code {
  const result = resultOf(site, size, and(i32.add(left, right), maskOf(size)));
  site.emit(OVERFLOW.set(asWord(and(xor(left, result), xor(right, result)), size)));
  return result;
}

function difference(site: Site, size: Size, left: Value, right: Value): Code {
  const result = resultOf(site, size, and(i32.sub(left, right), maskOf(size)));
  site.emit(OVERFLOW.set(asWord(and(xor(left, right), xor(left, result)), size)));
  return result;
}

const add: Operation = (site, size, left, right) => {
  const result = sum(site, size, left, right);
  site.emit(CARRY.set(shr(i32.add(left, right), 8 * size)));
  return result;
};

const subtract: Operation = (site, size, left, right) => {
  const result = difference(site, size, left, right);
  site.emit(CARRY.set(shr(i32.sub(left, right), 31)));
  return result;
};

function shifted(site: Site, size: Size, value: Value, carry: Value): Code {
  const result = resultOf(site, size, and(value, maskOf(size)));
  site.emit(CARRY.set(carry), OVERFLOW.set(xor(NZ, shl(CARRY, 15))));
  return result;
}

function withCarry(carry: number, operation: Operation): Operation {
  return (site, ...operands) => {
    site.emit(CARRY.set(carry));
    return operation(site, ...operands);
  };
}

const tst = withCarry(0, logical);
const com = withCarry(1, (site, size, value) => logical(site, size, xor(value, maskOf(size))));
const clr = withCarry(0, (site, size) => logical(site, size, 0));
const inc: Operation = (site, size, value) => sum(site, size, value, 1);
const dec: Operation = (site, size, value) => difference(site, size, value, 1);
const neg: Operation = (site, size, value) => subtract(site, size, 0, value);
const adc: Operation = (site, size, value) => add(site, size, value, CARRY);
const sbc: Operation = (site, size, value) => subtract(site, size, value, CARRY);
const ror: Operation = (site, size, value) =>
  shifted(site, size, or(shr(value, 1), shl(CARRY, topBitOf(size))), and(value, 1));
const rol: Operation = (site, size, value) =>
  shifted(site, size, or(shl(value, 1), CARRY), shr(value, topBitOf(size)));
const asr: Operation = (site, size, value) =>
  shifted(site, size, or(shr(value, 1), and(value, 1 << topBitOf(size))), and(value, 1));
const asl: Operation = (site, size, value) =>
  shifted(site, size, shl(value, 1), shr(value, topBitOf(size)));
const sxt: Operation = (site, size) => logical(site, size, i32.mul(IS_NEGATIVE, 0xffff));
const swab = withCarry(0, (site, _size, value) => {
  if (!site.cpu.traits.swabKeepsOverflow) site.emit(OVERFLOW.set(0));
  return or(resultOf(site, BYTE, shr(value, 8)), shl(and(value, 0xff), 8));
});

const cmp: Operation = (site, size, destination, source) => {
  site.compares = size;
  site.emit(COMPARED[0].set(source), COMPARED[1].set(destination));
  return subtract(site, size, source, destination);
};
const bit: Operation = (site, size, left, right) => logical(site, size, and(left, right));
const bic: Operation = (site, size, left, right) => logical(site, size, and(left, xor(right, -1)));
const bis: Operation = (site, size, left, right) => logical(site, size, or(left, right));
const exclusiveOr: Operation = (site, size, left, right) => logical(site, size, xor(left, right));

/** The source's value and the destination, in the order that this model takes them. */
function bothOperands(site: Site, word: number, size: Size, access: Access): [Code, Operand] {
  const field = (word >> 6) & 0o77;
  const isLate = field < 0o10 && site.cpu.traits.readsSourceRegisterLast;
  const source = (): Code => site.load(site.locateOnBus(field, size, 'read'), size);
  const early = isLate ? undefined : source();
  const destination = site.locateOnBus(word & 0o77, size, access);
  return [early ?? source(), destination];
}

function apply(
  site: Site,
  operation: Operation,
  size: Size,
  access: Access,
  [source, destination]: [Value, Operand],
): void {
  const value = site.load(destination, size);
  site.commit();
  const result = operation(site, size, value, source);
  if (access === 'write') site.store(destination, size, result);
}

function double(operation: Operation, size: Size, access: Access = 'write'): Translation {
  return (site, word) =>
    apply(site, operation, size, access, bothOperands(site, word, size, access));
}

/** `add` or `sub`. It leaves one that takes sp below the guard's floor to the interpreter. */
function movingStack(operation: Operation): Translation {
  return (site, word) => {
    const operands = bothOperands(site, word, WORD, 'write');
    const isPop = operation === add && ((word >> 6) & 0o77) === IMMEDIATE && site.words[1] < 0x8000;
    if ((word & 0o77) === SP && !isPop) {
      const [amount] = operands;
      const growth =
        operation === add ? i32.mul(shr(amount, 15), i32.sub(0x10000, amount)) : amount;
      const room = i32.sub(site.register(SP), i32.load(handoverAt('guardFloor')));
      site.refuseIf(i32.ltUnsigned(room, growth));
    }
    apply(site, operation, WORD, 'write', operands);
  };
}

function single(operation: Operation, size: Size, access: Access = 'write'): Translation {
  return (site, word) =>
    apply(site, operation, size, access, [0, site.locateOnBus(word & 0o77, size, access)]);
}

/** For an operation that does not read its operand, which a device would notice. */
function overwrite(operation: Operation, size: Size): Translation {
  return (site, word) => {
    const destination = site.locateOnBus(word & 0o77, size, 'write');
    site.commit();
    site.store(destination, size, operation(site, size, 0, 0));
  };
}

function move(size: Size): Translation {
  return (site, word) => {
    const [source, destination] = bothOperands(site, word, size, 'write');
    site.commit();
    const value = logical(site, size, source);
    if (size === WORD || destination.kind !== 'register') site.store(destination, size, value);
    else site.store(destination, WORD, and(i32.extend8(value), 0xffff));
  };
}

/** The operations that come in a word and a byte form. */
function inBothSizes(size: Size, suffix: '' | 'b'): Translations {
  const entries = Object.entries({
    mov: move(size),
    cmp: double(cmp, size, 'read'),
    bit: double(bit, size, 'read'),
    bic: double(bic, size),
    bis: double(bis, size),
    tst: single(tst, size, 'read'),
    clr: overwrite(clr, size),
  });
  for (const [name, operation] of Object.entries({
    com,
    inc,
    dec,
    neg,
    adc,
    sbc,
    ror,
    rol,
    asr,
    asl,
  })) {
    entries.push([name, single(operation, size)]);
  }
  return Object.fromEntries(entries.map(([name, translation]) => [name + suffix, translation]));
}

export const INTEGER_TRANSLATIONS: Translations = {
  ...inBothSizes(WORD, ''),
  ...inBothSizes(BYTE, 'b'),
  add: movingStack(add),
  sub: movingStack(subtract),
  xor: (site, word) => double(exclusiveOr, WORD)(site, word & 0o777),
  swab: single(swab, WORD),
  sxt: overwrite(sxt, WORD),
};

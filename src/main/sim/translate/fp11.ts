import { FLOAT_PRECISION } from '../../pdp11/float';
import { C, FLAGS, N, V, WORD, Z } from '../cpu/architecture';
import { ACCUMULATORS, DOUBLE, FPS, halfOfLastBit, SINGLE } from '../cpu/fp11';
import { EXPONENT_BIAS, FRACTION_BITS, SIGN_BIT } from '../cpu/fp11-arithmetic';
import { LAYOUT } from '../memory';
import {
  callRoutine,
  EXCEPTIONAL,
  exponentOf,
  fractionOf,
  significandOf,
  signOf,
} from './fp11-routines';
import { CARRY, handoverAt, OVERFLOW, setSignAndZero } from './frame';
import type { Access, Operand, Site, Translation, Translations } from './site';
import { type Code, i32, i64, select, type Value, when } from './wasm';

const BIAS = BigInt(EXPONENT_BIAS);
const STATUS = i32.load(handoverAt('floatStatus'));
const setStatus = (value: Value): Code => i32.store(handoverAt('floatStatus'), 0, value);
const accumulatorIn = (word: number): number => (word >> 6) & 3;
const isZero = (value: Value): Code => i64.eqz(exponentOf(value));

/** The FP11 modes that an instruction is translated for. Its code refuses under any others. */
interface Mode {
  length: number;
  otherLength: number;
  integerLength: number;
  /** What rounding to this length adds. */
  half(length?: number): bigint;
}

function inMode(
  translate: (site: Site, word: number, mode: Mode) => void,
  dependsOn: number = FPS.double | FPS.truncate,
): Translation {
  return (site, word) => {
    const status = site.floatMode & dependsOn;
    const length = status & FPS.double ? DOUBLE : SINGLE;
    site.refuseIf(i32.ne(i32.and(STATUS, dependsOn), status));
    translate(site, word, {
      length,
      otherLength: SINGLE + DOUBLE - length,
      integerLength: status & FPS.long ? 2 * WORD : WORD,
      half: (to = length) => (status & FPS.truncate ? 0n : halfOfLastBit(to)),
    });
  };
}

const ALL_MODES = FPS.double | FPS.truncate | FPS.long;

function accumulator(site: Site, index: number, length: number): Code {
  const at = LAYOUT.accumulators + 8 * index;
  return site.keepWide(length === DOUBLE ? i64.load(at) : i64.shl(i64.load32(at + 4), 32n));
}

function setAccumulator(index: number, length: number, value: Value): Code {
  const at = LAYOUT.accumulators + 8 * index;
  return length === DOUBLE ? i64.store(at, 0, value) : i64.store32(at + 4, 0, i64.shr(value, 32n));
}

/** Reverses a value's four words: the PDP-11 stores the highest first, WebAssembly the lowest. */
function reverseWords(site: Site, value: Value): Code {
  const evenWords = 0x0000_ffff_0000_ffffn;
  const turned = site.keepWide(i64.rotl(value, 32n));
  return i64.or(i64.shl(i64.and(turned, evenWords), 16n), i64.and(i64.shr(turned, 16n), evenWords));
}

/** The operand's words, the first on top. */
function loadWords(site: Site, operand: Operand, length: number): Code {
  if (operand.kind !== 'memory' || length === WORD) {
    return site.keepWide(i64.shl(i64.extendUnsigned(site.load(operand, WORD)), 48n));
  }
  const load = length === DOUBLE ? i64.load : i64.load32;
  return site.keepWide(reverseWords(site, load(LAYOUT.memory, operand.physical)));
}

function storeWords(site: Site, operand: Operand, length: number, value: Value): void {
  if (operand.kind !== 'memory' || length === WORD) {
    return site.store(operand, WORD, i32.wrap(i64.shr(value, 48n)));
  }
  const store = length === DOUBLE ? i64.store : i64.store32;
  site.emit(store(LAYOUT.memory, operand.physical, reverseWords(site, value)));
}

function locateFloat(site: Site, word: number, length: number, access: Access): Operand {
  const operand = site.locate(word & 0o77, length, access);
  if (operand.kind === 'register' && operand.register >= ACCUMULATORS) site.refuse();
  return operand;
}

function loadFloat(site: Site, operand: Operand, length: number): Code {
  if (operand.kind === 'register') return accumulator(site, operand.register, length);
  const value = loadWords(site, operand, length);
  site.refuseIf(i64.eq(i64.shr(value, 55n), SIGN_BIT >> 55n));
  return value;
}

function storeFloat(site: Site, operand: Operand, length: number, value: Value): void {
  site.commit();
  if (operand.kind === 'register') site.emit(setAccumulator(operand.register, length, value));
  else storeWords(site, operand, length, value);
}

const source = (site: Site, word: number, length: number): Code =>
  loadFloat(site, locateFloat(site, word, length, 'read'), length);

const flagsOf = (negative: Value, zero: Value): Code =>
  i32.or(i32.mul(negative, N), i32.mul(zero, Z));
const setFlags = (flags: Value): Code => setStatus(i32.or(i32.and(STATUS, ~FLAGS), flags));
const setFlagsFrom = (value: Value): Code => setFlags(flagsOf(i64.lt(value, 0n), isZero(value)));

function setResult(site: Site, word: number, length: number, value: Value): void {
  site.commit();
  site.emit(setAccumulator(accumulatorIn(word), length, value), setFlagsFrom(value));
}

/** Calls a routine, and leaves any exception to the interpreter. */
function compute(site: Site, ...call: Parameters<typeof callRoutine>): Code {
  const result = site.keepWide(callRoutine(...call));
  site.refuseIf(i64.eq(result, EXCEPTIONAL));
  return result;
}

const rounded = (site: Site, value: Code, half: bigint): Code =>
  compute(site, 'finish', signOf(value), exponentOf(value), fractionOf(value), half);

function arithmetic(routine: 'sum' | 'product' | 'quotient', signChange: bigint = 0n): Translation {
  return inMode((site, word, { length, half }) => {
    const operand = i64.xor(source(site, word, length), signChange);
    const left = accumulator(site, accumulatorIn(word), length);
    setResult(site, word, length, compute(site, routine, left, operand, half()));
  });
}

function changeSign(change: (value: Code) => Code): Translation {
  return inMode((site, word, { length }) => {
    const operand = locateFloat(site, word, length, 'write');
    const value = loadFloat(site, operand, length);
    const result = site.keepWide(select(isZero(value), 0n, change(value)));
    storeFloat(site, operand, length, result);
    site.emit(setFlagsFrom(result));
  });
}

/** Stores a signed integer that fits, and sets both sets of flags from it. */
function storeInteger(site: Site, word: number, length: number, integer: Code): void {
  const operand = site.locate(word & 0o77, length, 'write');
  const [negative, zero] = [i64.lt(integer, 0n), i64.eqz(integer)];
  site.commit();
  storeWords(site, operand, length, i64.shl(integer, BigInt(64 - 8 * length)));
  site.emit(
    setFlags(flagsOf(negative, zero)),
    setSignAndZero(negative, zero),
    OVERFLOW.set(0),
    CARRY.set(0),
  );
}

const negatedIf = (negative: Value, value: Code): Code =>
  select(negative, i64.sub(0n, value), value);
const rankOf = (value: Code): Code =>
  select(isZero(value), 0n, negatedIf(i64.lt(value, 0n), i64.and(value, ~SIGN_BIT)));
const statusHas = (bit: number): Code => i32.ne(i32.and(STATUS, bit), 0);

export const FP11_TRANSLATIONS: Translations = {
  cfcc: (site) =>
    site.emit(
      setSignAndZero(statusHas(N), statusHas(Z)),
      OVERFLOW.set(i32.shl(statusHas(V), 15)),
      CARRY.set(statusHas(C)),
    ),
  setf: (site) => site.emit(setStatus(i32.and(STATUS, ~FPS.double))),
  setd: (site) => site.emit(setStatus(i32.or(STATUS, FPS.double))),
  seti: (site) => site.emit(setStatus(i32.and(STATUS, ~FPS.long))),
  setl: (site) => site.emit(setStatus(i32.or(STATUS, FPS.long))),
  ldfps(site, word) {
    site.emit(setStatus(i32.and(site.read(word & 0o77, WORD), FPS.writable)));
    site.commit();
  },
  stfps(site, word) {
    const operand = site.locate(word & 0o77, WORD, 'write');
    site.commit();
    site.store(operand, WORD, STATUS);
  },

  clrf: inMode((site, word, { length }) => {
    storeFloat(site, locateFloat(site, word, length, 'write'), length, 0n);
    site.emit(setFlags(Z));
  }),
  tstf: inMode((site, word, { length }) => {
    site.emit(setFlagsFrom(source(site, word, length)));
    site.commit();
  }),
  absf: changeSign((value) => i64.and(value, ~SIGN_BIT)),
  negf: changeSign((value) => i64.xor(value, SIGN_BIT)),
  ldf: inMode((site, word, { length }) =>
    setResult(site, word, length, source(site, word, length)),
  ),
  stf: inMode((site, word, { length }) => {
    const operand = locateFloat(site, word, length, 'write');
    storeFloat(site, operand, length, accumulator(site, accumulatorIn(word), length));
  }),
  cmpf: inMode((site, word, { length }) => {
    const left = site.keepWide(rankOf(source(site, word, length)));
    const right = site.keepWide(rankOf(accumulator(site, accumulatorIn(word), length)));
    site.commit();
    site.emit(
      setFlags(flagsOf(i64.lt(left, right), i64.eq(left, right))),
      when(i64.eqz(i64.or(left, right)), setAccumulator(accumulatorIn(word), length, 0n)),
    );
  }),

  addf: arithmetic('sum'),
  subf: arithmetic('sum', SIGN_BIT),
  mulf: arithmetic('product'),
  divf: arithmetic('quotient'),
  modf: inMode((site, word, { length, half }) => {
    const operands = [source(site, word, length), accumulator(site, accumulatorIn(word), length)];
    const precision = BigInt(FLOAT_PRECISION[length === DOUBLE ? 'D' : 'F']);
    const whole = compute(site, 'modulus', ...operands, half(), precision, 1n);
    const fraction = compute(site, 'modulus', ...operands, half(), precision, 0n);
    site.emit(setAccumulator(accumulatorIn(word) | 1, length, whole));
    setResult(site, word, length, fraction);
  }),

  ldcdf: inMode((site, word, { length, otherLength, half }) => {
    setResult(site, word, length, rounded(site, source(site, word, otherLength), half()));
  }),
  stcfd: inMode((site, word, { length, otherLength, half }) => {
    const operand = locateFloat(site, word, otherLength, 'write');
    const value = rounded(site, accumulator(site, accumulatorIn(word), length), half(otherLength));
    storeFloat(site, operand, otherLength, value);
    site.emit(setFlagsFrom(value));
  }),
  ldcif: inMode((site, word, { length, integerLength, half }) => {
    const words = loadWords(site, site.locate(word & 0o77, integerLength, 'read'), integerLength);
    const magnitude = negatedIf(i64.lt(words, 0n), i64.sar(words, BigInt(64 - 8 * integerLength)));
    const value = compute(site, 'finish', signOf(words), BIAS + FRACTION_BITS, magnitude, half());
    setResult(site, word, length, value);
  }, ALL_MODES),
  stcfi: inMode((site, word, { length, integerLength }) => {
    const value = accumulator(site, accumulatorIn(word), length);
    const bits = site.keepWide(i64.sub(exponentOf(value), BIAS));
    site.refuseIf(i64.gt(bits, BigInt(8 * integerLength - 1)));
    const magnitude = select(
      i64.gt(bits, 0n),
      i64.shr(significandOf(value), i64.sub(FRACTION_BITS, bits)),
      0n,
    );
    storeInteger(site, word, integerLength, site.keepWide(negatedIf(i64.lt(value, 0n), magnitude)));
  }, ALL_MODES),
  ldexp: inMode((site, word, { length }) => {
    const exponent = i64.add(i64.extend(i32.extend16(site.read(word & 0o77, WORD))), BIAS);
    const value = accumulator(site, accumulatorIn(word), length);
    setResult(
      site,
      word,
      length,
      compute(site, 'finish', signOf(value), exponent, significandOf(value), 0n),
    );
  }),
  stexp(site, word) {
    const exponent = i64.sub(exponentOf(accumulator(site, accumulatorIn(word), SINGLE)), BIAS);
    storeInteger(site, word, WORD, exponent);
  },
};

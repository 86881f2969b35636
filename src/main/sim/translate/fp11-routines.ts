/** The FP11's arithmetic as WebAssembly functions: cpu/fp11-arithmetic.ts again, in 64 bits. */
import {
  EXPONENT_BIAS,
  FRACTION_BITS,
  GUARD_BITS,
  HIDDEN_BIT,
  MAX_EXPONENT,
  SIGN_BIT,
} from '../cpu/fp11-arithmetic';
import {
  call,
  type Code,
  type FunctionDefinition,
  I64,
  i32,
  i64,
  type Local,
  local,
  returning,
  select,
  type Value,
  when,
} from './wasm';

const { add, sub, mul, and, or, xor, shl, shr, eqz, lt, gt } = i64;

/** Returned in place of a result that raises an exception. No true result has this pattern. */
export const EXCEPTIONAL = 1n;

const BIAS = BigInt(EXPONENT_BIAS);
const LOW_HALF = 0xffff_ffffn;

export const exponentOf = (value: Value): Code => and(shr(value, 55n), BigInt(MAX_EXPONENT));
export const signOf = (value: Value): Code => and(value, SIGN_BIT);
export const significandOf = (value: Value): Code =>
  shl(or(and(value, HIDDEN_BIT - 1n), HIDDEN_BIT), GUARD_BITS);
export const fractionOf = (value: Value): Code =>
  select(eqz(exponentOf(value)), 0n, significandOf(value));

const NAMES = ['finish', 'sum', 'product', 'quotient', 'modulus'] as const;
type Name = (typeof NAMES)[number];

export const callRoutine = (name: Name, ...parameters: Value[]): Code =>
  call(NAMES.indexOf(name), ...parameters);

const LOCALS = 12;

/** `write` is given the parameters, and after them as many spare locals as it likes. */
function routine(
  name: Name,
  parameters: number,
  write: (...locals: Local[]) => Code,
): FunctionDefinition {
  return {
    name,
    parameters: new Array(parameters).fill(I64),
    result: I64,
    locals: new Array(LOCALS - parameters).fill(I64),
    body: write(...Array.from({ length: LOCALS }, (_, index) => local(index))),
  };
}

/** Moves the fraction's top bit to its place, dropping what is shifted out. */
function normalize(exponent: Local, fraction: Local): Code {
  const zeros = i64.clz(fraction);
  return [
    exponent.set(add(exponent, sub(64n - FRACTION_BITS, zeros))),
    fraction.set(shr(shl(fraction, zeros), 64n - FRACTION_BITS)),
  ];
}

/** Multiplies `a` by `b` into `sign`, `exponent` and `fraction`. It overwrites `a` and `b`. */
function multiply(a: Local, b: Local, sign: Local, exponent: Local, fraction: Local): Code {
  const [high, low] = [(x: Value) => shr(x, 32n), (x: Value) => and(x, LOW_HALF)];
  return [
    sign.set(signOf(xor(a, b))),
    exponent.set(sub(add(exponentOf(a), exponentOf(b)), BIAS)),
    a.set(shl(fractionOf(a), 64n - FRACTION_BITS)),
    b.set(fractionOf(b)),
    fraction.set(add(mul(high(a), low(b)), high(mul(low(a), low(b))))),
    fraction.set(
      add(
        add(mul(high(a), high(b)), high(fraction)),
        high(add(mul(low(a), high(b)), low(fraction))),
      ),
    ),
  ];
}

/** A remainder has 56 bits, which leaves room to find 8 of the quotient at a time. */
const DIVISION_STEPS = [3n, 8n, 8n, 8n, 8n, 8n, 8n, 8n];

/** Rounds and packs. The hidden bit adds the last 1 to the exponent. */
function finish(sign: Value, exponent: Local, fraction: Local, half: Value): Code {
  return [
    when(eqz(fraction), returning(0n)),
    normalize(exponent, fraction),
    fraction.set(add(fraction, half)),
    exponent.set(add(sub(exponent, 1n), shr(fraction, FRACTION_BITS))),
    when(i64.geUnsigned(exponent, BigInt(MAX_EXPONENT)), returning(EXCEPTIONAL)),
    fraction.set(shr(fraction, add(shr(fraction, FRACTION_BITS), GUARD_BITS))),
    or(sign, add(shl(exponent, 55n), fraction)),
  ];
}

/** In each, `half` is what rounding adds to the fraction: 0 truncates. */
export const FP11_ROUTINES: FunctionDefinition[] = [
  routine('finish', 4, finish),

  routine('sum', 3, (a, b, half, large, small, distance, aligned, exponent) => [
    large.set(select(lt(and(a, ~SIGN_BIT), and(b, ~SIGN_BIT)), b, a)),
    small.set(xor(xor(a, b), large)),
    distance.set(sub(exponentOf(large), exponentOf(small))),
    aligned.set(select(gt(distance, 63n), 0n, shr(fractionOf(small), distance))),
    aligned.set(select(lt(xor(a, b), 0n), sub(0n, aligned), aligned)),
    aligned.set(add(fractionOf(large), aligned)),
    exponent.set(exponentOf(large)),
    finish(signOf(large), exponent, aligned, half),
  ]),

  routine('product', 3, (a, b, half, sign, exponent, fraction) => [
    multiply(a, b, sign, exponent, fraction),
    finish(sign, exponent, fraction, half),
  ]),

  routine('quotient', 3, (a, b, half, remainder, divisor, digit, fraction, exponent) => [
    when(eqz(exponentOf(b)), returning(EXCEPTIONAL)),
    remainder.set(shr(fractionOf(a), GUARD_BITS)),
    divisor.set(shr(significandOf(b), GUARD_BITS)),
    DIVISION_STEPS.map((bits) => [
      digit.set(i64.divUnsigned(shl(remainder, bits), divisor)),
      remainder.set(sub(shl(remainder, bits), mul(digit, divisor))),
      fraction.set(or(shl(fraction, bits), digit)),
    ]),
    exponent.set(add(sub(exponentOf(a), exponentOf(b)), BIAS)),
    finish(signOf(xor(a, b)), exponent, fraction, half),
  ]),

  // The whole part of the product if `wantsWhole`, or else its fraction.
  routine(
    'modulus',
    5,
    (a, b, half, precision, wantsWhole, sign, exponent, fraction, bits, below) => [
      multiply(a, b, sign, exponent, fraction),
      normalize(exponent, fraction),
      bits.set(sub(exponent, BIAS)),
      below.set(
        select(gt(bits, 0n), and(fraction, shr((1n << FRACTION_BITS) - 1n, bits)), fraction),
      ),
      below.set(select(gt(bits, precision), 0n, below)),
      when(
        i32.wrap(wantsWhole),
        returning(callRoutine('finish', sign, exponent, sub(fraction, below), 0n)),
      ),
      callRoutine('finish', sign, exponent, below, half),
    ],
  ),
];

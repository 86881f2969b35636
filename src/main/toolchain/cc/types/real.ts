/** Floating constants, each held as the bits of its DEC format. Sizes are in bytes. */
import {
  addFloats,
  compareFloats,
  convertFloat,
  divideFloats,
  floatFromRatio,
  floatFromText,
  floatToInteger,
  floatToNumber,
  multiplyFloats,
  negateFloat,
  subtractFloats,
  type FloatFormat,
  type FloatWords,
} from '../../../pdp11/float';
import { integerOperation, isComparison, type BinaryOperator } from './arithmetic';

const OPERATIONS = new Map([
  ['+', addFloats],
  ['-', subtractFloats],
  ['*', multiplyFloats],
  ['/', divideFloats],
]);

const formatOf = (size: number): FloatFormat => (size === 4 ? 'F' : 'D');

function wordsOf(bits: bigint, size: number): FloatWords {
  return Array.from({ length: size / 2 }, (_, index) =>
    Number(BigInt.asUintN(16, bits >> BigInt(8 * size - 16 * (index + 1)))),
  );
}

function bitsOf(words: FloatWords): bigint {
  return words.reduce((high, word) => (high << 16n) | BigInt(word), 0n);
}

/** A constant that is too large becomes the largest value, and one too small becomes zero. */
export function parseReal(digits: string, size: number): { value: bigint; outOfRange: boolean } {
  const words = floatFromText(digits, formatOf(size));
  if (!words) return { value: (1n << BigInt(8 * size - 1)) - 1n, outOfRange: true };
  const value = bitsOf(words);
  return { value, outOfRange: !value && /^(0x[0.]*[1-9a-f]|[0.]*[1-9])/i.test(digits) };
}

export function realFromInteger(value: bigint, size: number): bigint {
  return bitsOf(floatFromRatio(value, 1n, formatOf(size))!);
}

/** The nearest of the host's numbers. */
export function realToNumber(bits: bigint, size: number): number {
  return floatToNumber(wordsOf(bits, size));
}

export function realToInteger(bits: bigint, size: number): bigint {
  return floatToInteger(wordsOf(bits, size));
}

export function resizeReal(bits: bigint, from: number, to: number): bigint | undefined {
  const words = convertFloat(wordsOf(bits, from), formatOf(to));
  return words && bitsOf(words);
}

export function negateReal(bits: bigint, size: number): bigint {
  return bitsOf(negateFloat(wordsOf(bits, size)));
}

/** Nothing on overflow or division by zero, which are left to happen at run time. */
export function realOperation(
  operator: BinaryOperator,
  a: bigint,
  b: bigint,
  size: number,
): bigint | undefined {
  const [left, right] = [wordsOf(a, size), wordsOf(b, size)];
  if (isComparison(operator))
    return integerOperation(operator, BigInt(compareFloats(left, right)), 0n);
  const words = OPERATIONS.get(operator)?.(left, right);
  return words && bitsOf(words);
}

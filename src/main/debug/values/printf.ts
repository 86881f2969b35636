/** gdb's `printf "FORMAT", VALUE...`. The text is made here, so the program needs no `printf`. */
import { UserError } from '../../../shared/errors';
import { isInteger, sizeOf, UNSIGNED } from '../program/types';
import { promoted } from './arithmetic';
import type { Evaluator } from './evaluate';
import { parseList, type Expression, type TypeNames } from './parse';
import { floatDigits } from './printf-float';
import { bytesOf, scalarValue, toFloat, toInteger, type Value } from './value';

const PIECE = /%([-+ #0]*)(\d*)(?:\.(\d*))?(hh|ll|[hlLz])?(.?)|[^%]+/gs;
const LETTERS = 'diuoxXcspfeEgG';
const BASES: Record<string, number> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };
const INTEGER_BYTES: Record<string, number> = { hh: 1, h: 2, l: 4, ll: 8 };
/** The most for a width or a precision, and for the characters of a `%s`. */
const MOST_CHARACTERS = 1000;

interface Conversion {
  flags: string;
  width: number;
  precision?: number;
  length: string;
  letter: string;
}

/** Its text has one character for each byte. */
export type Printf = (string | (Conversion & { operand: Expression }))[];

function piecesOf(format: string): (string | Conversion)[] {
  return [...format.matchAll(PIECE)].map(([whole, flags, width, digits, length = '', letter]) => {
    if (flags === undefined) return whole;
    if (letter === '%') return letter;
    if (!letter || !LETTERS.includes(letter))
      throw new UserError(`"${whole}" is not a conversion. They are %${[...LETTERS].join(' %')}.`);
    const precision = digits === undefined ? undefined : Number(digits);
    if (Math.max(Number(width), precision ?? 0) > MOST_CHARACTERS)
      throw new UserError(`A width or a precision is at most ${MOST_CHARACTERS}.`);
    return { flags, width: Number(width), precision, length, letter };
  });
}

export async function parsePrintf(text: string, names: TypeNames): Promise<Printf> {
  const [first, ...operands] = text.startsWith('"') ? parseList(text, names) : [];
  if (first?.kind !== 'constant' || !('holder' in first.value))
    throw new UserError('A format in double quotes must come first, as in "n is %d\\n", n.');
  const pieces = piecesOf(upToNull(await first.value.holder.read()));
  const wanted = pieces.filter((piece) => typeof piece !== 'string').length;
  if (wanted !== operands.length) {
    throw new UserError(
      `The format takes ${wanted} ${wanted === 1 ? 'value' : 'values'}, not ${operands.length}.`,
    );
  }
  return pieces.map((piece) =>
    typeof piece === 'string' ? piece : { ...piece, operand: operands.shift()! },
  );
}

export async function printfText(text: string, evaluator: Evaluator): Promise<string> {
  let bytes = '';
  for (const piece of await parsePrintf(text, evaluator.scope)) {
    bytes +=
      typeof piece === 'string'
        ? piece
        : await convert(piece, await evaluator.valueOf(piece.operand), evaluator);
  }
  return Buffer.from(bytes, 'latin1').toString();
}

function upToNull(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('latin1').split('\0')[0];
}

/** `prefix` is the sign or `0x`, which goes before any zeros. */
function pad({ flags, width }: Conversion, body: string, prefix = '', mayFill = false): string {
  if (flags.includes('-')) return (prefix + body).padEnd(width);
  if (mayFill && flags.includes('0')) return prefix + body.padStart(width - prefix.length, '0');
  return (prefix + body).padStart(width);
}

function signOf({ flags }: Conversion, isNegative: boolean): string {
  return isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

async function stringAt(value: Value, most: number, evaluator: Evaluator): Promise<string> {
  const { memory } = evaluator.scope;
  const { type } = value;
  if (type.kind === 'array' && !('address' in value))
    return upToNull(await bytesOf(value, memory)).slice(0, most);
  const address = Number(BigInt.asUintN(16, BigInt(await evaluator.numberOf(value))));
  if (address === 0) return '(null)';
  const limit = Math.min(most, (type.kind === 'array' && type.length) || most);
  let text = '';
  while (text.length < limit) {
    const [byte] = await memory.read(address + text.length, 1);
    if (byte === 0) break;
    text += String.fromCharCode(byte);
  }
  return text;
}

/** A value keeps its own width unless the format gives one, so `%d` shows all of a `long`. */
async function convert(spec: Conversion, value: Value, evaluator: Evaluator): Promise<string> {
  const { letter, flags, precision, length } = spec;
  if (letter === 's')
    return pad(spec, await stringAt(value, precision ?? MOST_CHARACTERS, evaluator));
  const { type, scalar } = await evaluator.operandOf(value);
  if (letter === 'c') return pad(spec, String.fromCharCode(Number(toInteger(scalar) & 0xffn)));
  if (letter === 'p')
    return convert(
      { ...spec, letter: 'o', flags: `${flags}#` },
      scalarValue(UNSIGNED, scalar),
      evaluator,
    );
  if (!(letter in BASES)) {
    const { isNegative, digits } = floatDigits(
      toFloat(scalar),
      letter,
      precision,
      flags.includes('#'),
    );
    return pad(spec, digits, signOf(spec, isNegative), true);
  }
  const bits = 8 * (INTEGER_BYTES[length] ?? sizeOf(isInteger(type) ? promoted(type) : type));
  const isSigned = letter === 'd' || letter === 'i';
  const number = (isSigned ? BigInt.asIntN : BigInt.asUintN)(bits, toInteger(scalar));
  const magnitude = number < 0n ? -number : number;
  let digits = (magnitude ? magnitude.toString(BASES[letter]) : '').padStart(precision ?? 1, '0');
  let prefix = isSigned ? signOf(spec, number < 0n) : '';
  if (flags.includes('#') && letter === 'o' && !digits.startsWith('0')) digits = `0${digits}`;
  if (flags.includes('#') && BASES[letter] === 16 && magnitude) prefix = '0x';
  const text = pad(spec, digits, prefix, precision === undefined);
  return letter === 'X' ? text.toUpperCase() : text;
}

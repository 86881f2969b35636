import { UserError } from '../../../shared/errors';
import { wordBytes, wordsOf } from '../../pdp11/bytes';
import { convertFloat, floatFromRatio, floatToInteger, type FloatWords } from '../../pdp11/float';
import { isInteger, isScalar, sizeOf, spell, type CType, type Member } from '../program/types';

export const OPTIMISED_AWAY = 'optimised away';

/** Somewhere other than memory that holds a value. */
export interface Holder {
  read(): Promise<Uint8Array>;
  write?(bytes: Uint8Array): Promise<void>;
  /** For each byte, if some members are optimised away. */
  isKnown?: boolean[];
}

/** Nothing is read until it is needed. */
export type Value = { type: CType } & (
  | { address: number; bits?: Member['bits'] }
  | { holder: Holder }
  /** Why there is no value. */
  | { gone: string }
);

/** An integer or pointer; or a floating value, in double format. */
export type Scalar = bigint | FloatWords;

export class Gone extends UserError {
  constructor(readonly why: string) {
    super(`The value is ${why}.`);
  }
}

export interface Storage {
  read(address: number, count: number): Promise<Uint8Array>;
  write(address: number, bytes: Uint8Array): Promise<void>;
}

export function wrap(number: bigint, type: CType, width = 8 * sizeOf(type)): bigint {
  if (type.kind === 'integer' && /bool/i.test(type.name)) return BigInt(number !== 0n);
  return isInteger(type) && type.signed
    ? BigInt.asIntN(width, number)
    : BigInt.asUintN(width, number);
}

export function toFloat(scalar: Scalar): FloatWords {
  return typeof scalar === 'bigint' ? floatFromRatio(scalar, 1n, 'D')! : scalar;
}

export function toInteger(scalar: Scalar): bigint {
  return typeof scalar === 'bigint' ? scalar : floatToInteger(scalar);
}

/** The PDP-11's order: the high word first, and the low byte first within each word. */
function decode(bytes: Uint8Array, type: CType): Scalar {
  const words = bytes.length === 1 ? [bytes[0]] : wordsOf(bytes);
  if (type.kind === 'float') return [...words, 0, 0].slice(0, 4);
  const number = words.reduce((high, word) => (high << 16n) | BigInt(word), 0n);
  return wrap(number, type);
}

/** The high word first. */
export function wordsOfNumber(number: bigint, size: number): number[] {
  const count = Math.ceil(size / 2);
  return Array.from({ length: count }, (_, index) =>
    Number(BigInt.asUintN(16, number >> BigInt(16 * (count - 1 - index)))),
  );
}

function encode(scalar: Scalar, type: CType): Uint8Array {
  const size = sizeOf(type);
  if (type.kind === 'float') {
    const words = convertFloat(toFloat(scalar), size === 4 ? 'F' : 'D');
    if (!words) throw new UserError(`That is too big for a ${spell(type)}.`);
    return wordBytes(words);
  }
  return wordBytes(wordsOfNumber(wrap(toInteger(scalar), type), size)).subarray(0, size);
}

export function constant(type: CType, bytes: Uint8Array): Value {
  return { type, holder: { read: async () => bytes } };
}

/** Converts as a C cast does. */
export const scalarValue = (type: CType, scalar: Scalar): Value =>
  constant(type, encode(scalar, type));

/** A member or an element. */
export function partOf(whole: Value, type: CType, offset: number, bits?: Member['bits']): Value {
  if ('gone' in whole) return { ...whole, type };
  if ('address' in whole) return { type, address: (whole.address + offset) & 0xffff, bits };
  const size = bits ? bytesUnder(bits) : sizeOf(type);
  const known = whole.holder.isKnown?.slice(offset, offset + size);
  const isKnown = known?.includes(false) ? known : undefined;
  if (isKnown && (isScalar(type) || !isKnown.includes(true))) return { type, gone: OPTIMISED_AWAY };
  const read = async (): Promise<Uint8Array> => {
    const bytes = (await whole.holder.read()).subarray(offset);
    return bits ? encode(fieldOf(bytes, bits, type), type) : bytes.subarray(0, sizeOf(type));
  };
  return { type, holder: { read, isKnown } };
}

type Bits = NonNullable<Member['bits']>;

const bytesUnder = ({ offset, width }: Bits): number => Math.ceil((offset + width) / 8);

const littleEndian = (bytes: Uint8Array): bigint =>
  bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);

function fieldOf(bytes: Uint8Array, bits: Bits, type: CType): bigint {
  const all = littleEndian(bytes.subarray(0, bytesUnder(bits))) >> BigInt(bits.offset);
  return wrap(BigInt.asUintN(bits.width, all), type, bits.width);
}

export async function bytesOf(value: Value, storage: Storage): Promise<Uint8Array> {
  if ('gone' in value) throw new Gone(value.gone);
  if ('holder' in value && value.holder.isKnown) throw new Gone(`partly ${OPTIMISED_AWAY}`);
  if ('holder' in value) return value.holder.read();
  const { type, address, bits } = value;
  if (!bits) return storage.read(address, sizeOf(type));
  return encode(fieldOf(await storage.read(address, bytesUnder(bits)), bits, type), type);
}

/** The bytes of memory that hold a value. */
export function extentOf(value: Value): { address: number; bytes: number } | undefined {
  if (!('address' in value)) return undefined;
  return {
    address: value.address,
    bytes: value.bits ? bytesUnder(value.bits) : sizeOf(value.type),
  };
}

export async function scalarOf(value: Value, storage: Storage): Promise<Scalar> {
  if (!isScalar(value.type)) throw new UserError(`A ${spell(value.type)} is not a number.`);
  return decode(await bytesOf(value, storage), value.type);
}

export function isAssignable(value: Value): boolean {
  const hasPlace = 'address' in value || ('holder' in value && value.holder.write !== undefined);
  return hasPlace && value.type.kind !== 'array' && value.type.kind !== 'function';
}

/** `bytes` are those of a value of the same type. */
export async function store(value: Value, bytes: Uint8Array, storage: Storage): Promise<void> {
  if ('gone' in value) throw new Gone(value.gone);
  if (!isAssignable(value)) throw new UserError('That cannot be assigned to.');
  if ('holder' in value) return value.holder.write!(bytes);
  const { address, bits, type } = value;
  if (!bits) return storage.write(address, bytes);
  const old = await storage.read(address, bytesUnder(bits));
  const mask = ((1n << BigInt(bits.width)) - 1n) << BigInt(bits.offset);
  const field = (toInteger(decode(bytes, type)) << BigInt(bits.offset)) & mask;
  const all = (littleEndian(old) & ~mask) | field;
  return storage.write(
    address,
    old.map((_, index) => Number((all >> BigInt(8 * index)) & 0xffn)),
  );
}

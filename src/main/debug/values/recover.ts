/** Reads the locations that optimised code needs: values in pieces, and values that must be worked out. */
import { wordBytes, wordsOf } from '../../pdp11/bytes';
import type { Condition, Instruction, ValueType } from '../../toolchain/cc/ir/ir';
import { OPPOSITE, constant } from '../../toolchain/cc/ir/values';
import { fold } from '../../toolchain/cc/optimise/fold';
import type { VariableLocation } from '../../toolchain/debug-info';
import { isRecord, isScalar, membersOf, sizeOf, type CType } from '../program/types';
import type { Scope } from './scope';
import { bytesOf, Gone, OPTIMISED_AWAY, wordsOfNumber, type Value } from './value';

type Computed = Extract<VariableLocation, { kind: 'computed' }>;

const typeOfSize = (size: number): ValueType => (size <= 2 ? 'i16' : size === 4 ? 'i32' : 'i64');
const rawType = (size: number): CType => ({ kind: 'integer', name: 'bits', size, signed: false });

/** Whether a byte is part of some scalar, and not padding. */
function isUsed(type: CType, offset: number): boolean {
  if (offset < 0 || offset >= sizeOf(type)) return false;
  if (type.kind === 'array') return isUsed(type.of, offset % sizeOf(type.of));
  if (!isRecord(type)) return true;
  return membersOf(type).some((member) => isUsed(member.type, offset - member.offset));
}

/** A value that cannot be assigned to. It lacks the members that have a null among their bytes. */
export function fromBytes(type: CType, bytes: (number | null)[], why = OPTIMISED_AWAY): Value {
  const isKnown = bytes.map((byte, offset) => byte !== null || !isUsed(type, offset));
  const isWhole = !isKnown.includes(false);
  if (!isWhole && (isScalar(type) || bytes.every((byte) => byte === null)))
    return { type, gone: why };
  const known = Uint8Array.from(bytes, (byte) => byte ?? 0);
  return { type, holder: { read: async () => known, isKnown: isWhole ? undefined : isKnown } };
}

export async function recover(scope: Scope, place: VariableLocation, type: CType): Promise<Value> {
  const size = sizeOf(type);
  const pieces = place.kind === 'pieces' ? place.pieces : [[0, size, place] as const];
  const bytes = new Array<number | null>(size).fill(null);
  let why: string | undefined;
  for (const [offset, length, piece] of pieces) {
    try {
      const found = await bytesAt(scope, piece, length);
      bytes.splice(offset, found.length, ...found);
    } catch (error) {
      if (!(error instanceof Gone)) throw error;
      why = error.why;
    }
  }
  return fromBytes(type, bytes.slice(0, size), why);
}

async function bytesAt(scope: Scope, place: VariableLocation, size: number): Promise<Uint8Array> {
  if (place.kind === 'pieces')
    return bytesOf(await recover(scope, place, rawType(size)), scope.memory);
  if (place.kind === 'computed') return (await compute(scope, place, size)).subarray(0, size);
  const value = scope.valueAt(place.kind === 'address' ? place.of : place, rawType(size));
  if ('address' in value && place.kind === 'address')
    return wordBytes([value.address & 0xffff]).subarray(0, size);
  return 'address' in value ? load(scope, value.address, size) : bytesOf(value, scope.memory);
}

/** The program has yet to make this load. If it would fault, the variable never gets a value. */
function load({ memory }: Scope, address: number, size: number): Promise<Uint8Array> {
  if (!memory.has(address, size) || (size > 1 && address % 2)) throw new Gone(OPTIMISED_AWAY);
  return memory.read(address, size);
}

/** The compiler's own constant folder does the arithmetic, so that the two agree. */
async function compute(
  scope: Scope,
  { op, size, operands }: Computed,
  wanted: number,
): Promise<Uint8Array> {
  const args = [];
  for (const [length, place] of operands) {
    const words = wordsOf(await bytesAt(scope, place, length));
    const bits = words.reduce((high, word) => (high << 16n) | BigInt(word), 0n);
    args.push(constant(typeOfSize(length), bits));
  }
  if (op === 'load') {
    const extended = new Uint8Array(Math.max(size, wanted));
    extended.set(await load(scope, Number(args[0].bits), size));
    return extended;
  }
  const dest = { kind: 'temp', type: typeOfSize(size), id: 0 } as const;
  const operation = op in OPPOSITE ? { op: 'compare', condition: op as Condition } : { op };
  const result = fold({ ...operation, dest, args } as Instruction);
  if (result?.kind !== 'constant') throw new Gone(OPTIMISED_AWAY);
  return wordBytes(wordsOfNumber(result.bits, size));
}

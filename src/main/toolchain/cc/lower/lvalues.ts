/** Reads and writes objects: plain ones, those in packed structs, and bit-fields. */
import { integer, type FunctionBuilder, type Scalar } from '../ir/builder';
import type { Value } from '../ir/ir';
import { slotAddress, symbolAddress } from '../ir/values';
import {
  alignmentOf,
  integerOfSize,
  isAggregate,
  qualified,
  sizeOf,
  unqualified,
  VOLATILE,
  WORD_BYTES,
  type BitField,
  type Type,
} from '../types/type';
import { extentOf, scalarOf, type Lowering } from './lowering';

const LARGEST_UNROLLED_COPY = 32;

export interface Lvalue {
  address: Value;
  type: Type;
  bits?: BitField;
  /** Of a bit-field's address, where it is known: 0 or 1. */
  parity?: number;
}

/** A byte or a word that holds some of a bit-field. */
interface Piece {
  address: Value;
  scalar: 'u8' | 'u16';
  /** The bit of the field that its lowest bit is, or would be; negative before the field starts. */
  position: number;
  mask: number;
}

export function offsetBy(builder: FunctionBuilder, address: Value, bytes: number): Value {
  if (!bytes) return address;
  if (address.kind === 'slot') return slotAddress(address.slot, address.offset + bytes);
  if (address.kind === 'symbol') return symbolAddress(address.symbol, address.offset + bytes);
  if (address.kind === 'constant') return integer('u16', address.bits + BigInt(bytes));
  return builder.binary('add', 'u16', address, integer('u16', bytes));
}

function piecesOf(
  builder: FunctionBuilder,
  { address, parity }: Lvalue,
  { shift, width }: BitField,
): Piece[] {
  const pieces: Piece[] = [];
  const bytes = Math.ceil((shift + width) / 8);
  const field = ((1n << BigInt(width)) - 1n) << BigInt(shift);
  for (let offset = 0; offset < bytes;) {
    const isWord =
      parity !== undefined && (parity + offset) % WORD_BYTES === 0 && offset + 1 < bytes;
    pieces.push({
      address: offsetBy(builder, address, offset),
      scalar: isWord ? 'u16' : 'u8',
      position: offset * 8 - shift,
      mask: Number(BigInt.asUintN(isWord ? 16 : 8, field >> BigInt(offset * 8))),
    });
    offset += isWord ? WORD_BYTES : 1;
  }
  return pieces;
}

function containerOf({ width }: BitField, signed = false): Scalar {
  return scalarOf(integerOfSize(Math.max(width / 8, WORD_BYTES), signed));
}

/** Shifts left by a count that may be negative. */
function shifted(builder: FunctionBuilder, scalar: Scalar, value: Value, count: number): Value {
  return count
    ? builder.binary(count > 0 ? 'shl' : 'shr', scalar, value, integer('i16', Math.abs(count)))
    : value;
}

/** Extends a bit-field's value by its sign or by zeros, over whatever lies in the bits above it. */
function extended(builder: FunctionBuilder, raw: Value, type: Type, bits: BitField): Value {
  const signed = type.kind === 'integer' && type.signed;
  const scalar = containerOf(bits, signed);
  const spare = Number(scalar.slice(1)) - bits.width;
  const value = signed
    ? shifted(builder, scalar, shifted(builder, scalar, raw, spare), -spare)
    : builder.binary('and', scalar, raw, integer(scalar, (1n << BigInt(bits.width)) - 1n));
  return sizeOf(type) > WORD_BYTES ? builder.convert(value, scalar, scalarOf(type)) : value;
}

const isVolatile = ({ type }: Lvalue): boolean => !!(type.qualifiers & VOLATILE);

function loadBits(builder: FunctionBuilder, lvalue: Lvalue, bits: BitField): Value {
  const container = containerOf(bits);
  const raw = piecesOf(builder, lvalue, bits)
    .map(({ address, scalar, position }) => {
      const loaded = builder.load(scalar, address, isVolatile(lvalue));
      // A signed shift is the cheaper, and a byte has no sign to spread.
      const low = shifted(builder, scalar === 'u8' ? 'i16' : 'u16', loaded, Math.min(position, 0));
      return shifted(
        builder,
        container,
        builder.convert(low, 'u16', container),
        Math.max(position, 0),
      );
    })
    .reduce((all, part) => builder.binary('or', container, all, part));
  return extended(builder, raw, lvalue.type, bits);
}

function storeBits(builder: FunctionBuilder, lvalue: Lvalue, bits: BitField, value: Value): Value {
  const container = containerOf(bits, true);
  const raw = builder.convert(value, scalarOf(lvalue.type), container);
  for (const { address, scalar, position, mask } of piecesOf(builder, lvalue, bits)) {
    const high = builder.convert(
      shifted(builder, container, raw, -Math.max(position, 0)),
      container,
      'u16',
    );
    let part = shifted(builder, 'u16', high, -Math.min(position, 0));
    if (mask !== (scalar === 'u8' ? 0o377 : 0o177777)) {
      const ours = builder.binary('and', 'u16', part, integer('u16', mask));
      const old = builder.load(scalar, address, isVolatile(lvalue));
      part = builder.binary(
        'or',
        'u16',
        builder.binary('and', 'u16', old, integer('u16', ~mask)),
        ours,
      );
    }
    builder.store(scalar, address, part, isVolatile(lvalue));
  }
  return raw;
}

function plainTypeOf(type: Type, { width }: BitField): Type {
  return qualified(
    integerOfSize(width / 8, type.kind === 'integer' && type.signed),
    type.qualifiers,
  );
}

function mayBeOdd(type: Type): boolean {
  return sizeOf(type) > 1 && alignmentOf(type) < WORD_BYTES;
}

/**
 * Copies an object. A small volatile one goes by volatile loads and stores, since the optimiser
 * splits up a small block copy and might drop its reads.
 */
function copy(builder: FunctionBuilder, to: Lvalue, from: Lvalue): void {
  const size = sizeOf(to.type);
  const alignment = Math.min(extentOf(to.type).alignment, extentOf(from.type).alignment);
  if (size > LARGEST_UNROLLED_COPY || !(isVolatile(to) || isVolatile(from))) {
    return builder.copyBlock(to.address, from.address, { size, alignment });
  }
  for (let offset = 0; offset < size; offset += alignment) {
    const scalar = alignment === WORD_BYTES && offset + 1 < size ? 'u16' : 'u8';
    const part = builder.load(scalar, offsetBy(builder, from.address, offset), isVolatile(from));
    builder.store(scalar, offsetBy(builder, to.address, offset), part, isVolatile(to));
  }
}

/** An aggregate's value is its address. */
export function load(context: Lowering, lvalue: Lvalue): Value {
  const { builder } = context;
  const { address, type, bits } = lvalue;
  if (isAggregate(type)) return address;
  if (bits?.whole) {
    const plain = plainTypeOf(type, bits);
    return builder.convert(
      load(context, { address, type: plain }),
      scalarOf(plain),
      scalarOf(type),
    );
  }
  if (bits) return loadBits(builder, lvalue, bits);
  if (!mayBeOdd(type)) return builder.load(scalarOf(type), address, isVolatile(lvalue));
  const aligned = context.temporary(type);
  copy(builder, { address: aligned, type: unqualified(type) }, lvalue);
  return builder.load(scalarOf(type), aligned);
}

/** Returns a function that gives the value of the assignment, without reading the lvalue again. */
export function store(
  context: Lowering,
  lvalue: Lvalue,
  value: Value,
  sourceType = lvalue.type,
): () => Value {
  const { builder } = context;
  const { address, type, bits } = lvalue;
  if (bits?.whole) {
    const plain = plainTypeOf(type, bits);
    const cut = builder.convert(value, scalarOf(type), scalarOf(plain));
    store(context, { address, type: plain }, cut);
    return () => builder.convert(cut, scalarOf(plain), scalarOf(type));
  }
  if (bits) {
    const raw = storeBits(builder, lvalue, bits, value);
    return () => extended(builder, raw, type, bits);
  }
  if (isAggregate(type)) {
    copy(builder, lvalue, { address: value, type: sourceType });
  } else if (mayBeOdd(type)) {
    const aligned = context.temporary(type);
    builder.store(scalarOf(type), aligned, value);
    copy(builder, lvalue, { address: aligned, type: unqualified(type) });
  } else {
    builder.store(scalarOf(type), address, value, isVolatile(lvalue));
  }
  return () => (isAggregate(type) ? address : value);
}

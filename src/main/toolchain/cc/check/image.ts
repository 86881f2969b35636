/** Works out, byte by byte, what an initialiser of constants puts in memory. */
import type { Expression, Image, Initialiser, Subobject, Variable } from '../tree';
import { isAggregate, sizeOf, WORD_BYTES, type BitField } from '../types/type';

interface StaticAddress {
  target?: Variable;
  addend: number;
}

function moved(base: StaticAddress | undefined, bytes: number): StaticAddress | undefined {
  return base && { target: base.target, addend: base.addend + bytes };
}

function placeOf(lvalue: Expression): StaticAddress | undefined {
  if (lvalue.kind === 'member') return moved(placeOf(lvalue.base), lvalue.member.offset);
  if (lvalue.kind === 'dereference') return staticAddress(lvalue.operand);
  return lvalue.kind === 'variable' && lvalue.variable.linkage
    ? { target: lvalue.variable, addend: 0 }
    : undefined;
}

/** The value of a word that the linker can work out. */
export function staticAddress(value: Expression): StaticAddress | undefined {
  if (value.type.kind === 'float' || sizeOf(value.type) < WORD_BYTES) return undefined;
  if (value.kind === 'constant') return { addend: Number(BigInt.asIntN(16, value.value)) };
  if (value.kind === 'address') return placeOf(value.operand);
  if (value.kind === 'cast') return staticAddress(value.operand);
  if (value.kind !== 'binary') return undefined;
  const [left, right] = [staticAddress(value.left), staticAddress(value.right)];
  if (!left || !right) return undefined;
  if (value.operator === '+' && !left.target) return moved(right, left.addend);
  if (value.operator === '+' && !right.target) return moved(left, right.addend);
  if (value.operator !== '-') return undefined;
  if (!right.target) return moved(left, -right.addend);
  return left.target === right.target ? { addend: left.addend - right.addend } : undefined;
}

/** The PDP-11's order: the high word first, and in each word the low byte first. */
export function putScalar(bytes: Uint8Array, offset: number, size: number, value: bigint): void {
  for (let index = 0; index < size; index++) {
    const significance = size === 1 ? 0 : (size - 1 - index) ^ 1;
    bytes[offset + index] = Number(BigInt.asUintN(8, value >> BigInt(significance * 8)));
  }
}

function putBits(
  bytes: Uint8Array,
  offset: number,
  { shift, width }: BitField,
  value: bigint,
): void {
  for (let index = 0; index < width; index++) {
    const at = offset + ((shift + index) >> 3);
    const mask = 1 << ((shift + index) & 7);
    bytes[at] = (value >> BigInt(index)) & 1n ? bytes[at] | mask : bytes[at] & ~mask;
  }
}

function put(image: Image, { type, offset, bits, value }: Initialiser[number]): boolean {
  const size = sizeOf(type);
  image.addresses.delete(offset);
  if (isAggregate(type)) {
    const characters =
      value.kind === 'variable' && value.variable.characters && value.variable.image;
    if (characters) image.bytes.set(characters.bytes.subarray(0, size), offset);
    return !!characters;
  }
  if (value.kind === 'constant') {
    if (bits && !bits.whole) putBits(image.bytes, offset, bits, value.value);
    else putScalar(image.bytes, offset, bits ? bits.width / 8 : size, value.value);
    return true;
  }
  const address = bits ? undefined : staticAddress(value);
  if (!address) return false;
  const { target, addend } = address;
  if (!target) {
    putScalar(image.bytes, offset, size, BigInt(addend));
    return true;
  }
  if (offset % WORD_BYTES) return false;
  putScalar(image.bytes, offset, size, 0n);
  image.addresses.set(offset + size - WORD_BYTES, { target, addend });
  return true;
}

/** The offset of the first byte after a subobject. */
export function endOf({ type, offset, bits }: Subobject): number {
  return offset + (bits ? Math.ceil((bits.shift + bits.width) / 8) : sizeOf(type));
}

/** The image, or else the first value that is not a constant. */
export function imageOf(initialiser: Initialiser, leastSize: number): Image | Expression {
  // An initialised flexible member lies past the end of its struct.
  const size = initialiser.reduce((most, entry) => Math.max(most, endOf(entry)), leastSize);
  const image: Image = { bytes: new Uint8Array(size), addresses: new Map() };
  return initialiser.find((entry) => !put(image, entry))?.value ?? image;
}

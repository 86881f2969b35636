import { signExtend } from '../../../pdp11/bytes';
import type {
  Condition,
  Constant,
  IrFunction,
  MemoryType,
  Slot,
  SlotAddress,
  SymbolAddress,
  Temp,
  Value,
  ValueType,
} from './ir';

export const SIZE_OF: Record<MemoryType, number> = {
  i8: 1,
  u8: 1,
  i16: 2,
  i32: 4,
  i64: 8,
  f32: 4,
  f64: 8,
};

export const bitsIn = (type: MemoryType): number => SIZE_OF[type] * 8;
export const isFloat = (type: string): boolean => type === 'f32' || type === 'f64';
export const isByte = (type: MemoryType): boolean => SIZE_OF[type] === 1;
export const heldAs = (type: MemoryType): ValueType =>
  type === 'i8' || type === 'u8' ? 'i16' : type;
export const wholeWords = (size: number): number => size + (size & 1);

/** The assembler's name for a name in C. */
export const cSymbol = (name: string): string => `_${name}`;

export function constant(type: ValueType, bits: bigint | number): Constant {
  return { kind: 'constant', type, bits: BigInt.asUintN(bitsIn(type), BigInt(bits)) };
}

export const signedValue = ({ type, bits }: Constant): bigint => BigInt.asIntN(bitsIn(type), bits);

export function symbolAddress(symbol: string, offset = 0): SymbolAddress {
  return { kind: 'symbol', type: 'i16', symbol, offset: signExtend(offset) };
}

export function slotAddress(slot: Slot, offset = 0): SlotAddress {
  return { kind: 'slot', type: 'i16', slot, offset: signExtend(offset) };
}

export function newTemp(owner: IrFunction, type: ValueType): Temp {
  return { kind: 'temp', type, id: owner.tempCount++ };
}

export function isConstant(value: Value, bits: bigint): boolean {
  return value.kind === 'constant' && value.bits === bits;
}

export function sameValue(a: Value, b: Value): boolean {
  if (a.kind === 'constant') return b.kind === 'constant' && a.bits === b.bits && a.type === b.type;
  if (a.kind === 'symbol')
    return b.kind === 'symbol' && a.symbol === b.symbol && a.offset === b.offset;
  if (a.kind === 'slot') return b.kind === 'slot' && a.slot === b.slot && a.offset === b.offset;
  return a === b;
}

/** Each condition's negation. */
export const OPPOSITE: Record<Condition, Condition> = {
  eq: 'ne',
  ne: 'eq',
  lt: 'ge',
  le: 'gt',
  gt: 'le',
  ge: 'lt',
  ltu: 'geu',
  leu: 'gtu',
  gtu: 'leu',
  geu: 'ltu',
};

/** The condition that means the same when the operands are exchanged. */
export const MIRRORED: Record<Condition, Condition> = {
  eq: 'eq',
  ne: 'ne',
  lt: 'gt',
  le: 'ge',
  gt: 'lt',
  ge: 'le',
  ltu: 'gtu',
  leu: 'geu',
  gtu: 'ltu',
  geu: 'leu',
};

export const UNSIGNED: Record<Condition, Condition> = {
  eq: 'eq',
  ne: 'ne',
  lt: 'ltu',
  le: 'leu',
  gt: 'gtu',
  ge: 'geu',
  ltu: 'ltu',
  leu: 'leu',
  gtu: 'gtu',
  geu: 'geu',
};

/** Algebra on integer instructions in SSA form. */
import type {
  BinaryOp,
  Condition,
  Constant,
  Instruction,
  UnaryOp,
  Value,
  ValueType,
} from '../ir/ir';
import {
  MIRRORED,
  OPPOSITE,
  SIZE_OF,
  UNSIGNED,
  bitsIn,
  constant,
  isConstant,
  isFloat,
  signedValue,
} from '../ir/values';
import { addFixed, allOnes, exactLog2, holds, isUnsigned } from './fold';

export interface Algebra {
  definition(value: Value): Instruction | undefined;
  /** The definition, if nothing else needs it: rewriting through it then makes it dead. */
  soleDefinition(value: Value): Instruction | undefined;
  /** Emits a new instruction just before the one that is being simplified, and gives its value. */
  make(op: BinaryOp | UnaryOp, type: ValueType, ...args: Value[]): Value;
}

export interface Comparison {
  condition: Condition;
  args: Value[];
}

export const COMMUTATIVE = new Set(['add', 'mul', 'and', 'or', 'xor']);
/** The low bits of their results depend only on the low bits of their operands. */
const NARROWABLE = new Set(['add', 'sub', 'mul', 'and', 'or', 'xor', 'neg', 'not']);
const SIGNED_OP = { ushr: 'shr', udiv: 'div', urem: 'rem' } as const;
const BYTE = 0xffn;

const word = (value: number | bigint): Constant => constant('i16', value);

/** A mask of the bits that may be set in an integer. */
function possibleBits(value: Value, algebra: Algebra, depth = 3): bigint {
  if (value.kind === 'constant') return value.bits;
  const all = allOnes(value.type);
  const definition = algebra.definition(value);
  if (!definition || depth === 0) return all;
  const of = (index: number): bigint => possibleBits(definition.args[index], algebra, depth - 1);
  const [first, second] = definition.args;
  const count = second?.kind === 'constant' && second.bits < 64n ? second.bits : undefined;
  switch (definition.op) {
    case 'load':
      return definition.memory === 'u8' ? BYTE : all;
    case 'compare':
      return 1n;
    case 'and':
      return of(0) & of(1);
    case 'or':
    case 'xor':
      return of(0) | of(1);
    case 'uconvert':
      return isFloat(first.type) ? all : of(0) & all;
    case 'shl':
      return count === undefined ? all : (of(0) << count) & all;
    case 'ushr':
      return count === undefined ? all : of(0) >> count;
    case 'shr':
      return count === undefined || of(0) > all >> 1n ? all : of(0) >> count;
    default:
      return all;
  }
}

const isNonNegative = (value: Value, algebra: Algebra): boolean =>
  possibleBits(value, algebra) <= allOnes(value.type) >> 1n;

/** A simpler way to the instruction's value, if there is one. It may reorder the arguments. */
export function simplify(instruction: Instruction, algebra: Algebra): Value | undefined {
  const { op, dest, args } = instruction;
  if (!dest || args.length === 0 || isFloat(dest.type) || isFloat(args[0].type)) return undefined;
  if (COMMUTATIVE.has(op) && args[0].kind !== 'temp' && args[1].kind !== 'constant') args.reverse();
  const [a, b] = args;
  if (op === 'convert' || op === 'uconvert') return simplifyConversion(op, dest.type, a, algebra);
  if (op === 'extendByte') return simplifyByteExtension(a, algebra);
  if (op === 'neg' || op === 'not') {
    const inner = algebra.definition(a);
    return inner?.op === op ? inner.args[0] : undefined;
  }
  const isShift = op === 'shl' || op === 'shr' || op === 'ushr';
  if (isShift && (isConstant(a, 0n) || (op === 'shr' && isConstant(a, allOnes(a.type))))) return a;
  if (a === b && (op === 'sub' || op === 'xor')) return constant(dest.type, 0);
  const simpler = b?.kind === 'constant' ? simplifyWithConstant(op, a, b, algebra) : undefined;
  if (simpler) return simpler;
  if (op === 'add' || op === 'sub') return gatherOffsets(op, a, b, algebra);
  if (op === 'ushr' || op === 'udiv' || op === 'urem') {
    const isSmall = isNonNegative(a, algebra) && (op === 'ushr' || isNonNegative(b, algebra));
    if (isSmall && a.type === 'i16') return algebra.make(SIGNED_OP[op], a.type, a, b);
  }
  return undefined;
}

function simplifyWithConstant(
  op: Instruction['op'],
  a: Value,
  b: Constant,
  algebra: Algebra,
): Value | undefined {
  const { type } = a;
  const { bits } = b;
  const log = exactLog2(bits);
  const inner = algebra.soleDefinition(a);
  const innerBits = inner?.args[1]?.kind === 'constant' ? inner.args[1].bits : undefined;
  switch (op) {
    case 'sub':
      return algebra.make('add', type, a, constant(type, -bits));
    case 'or':
      if (inner?.op === 'or' && innerBits !== undefined)
        return algebra.make('or', type, inner.args[0], constant(type, bits | innerBits));
      return bits === 0n ? a : undefined;
    case 'add':
    case 'shr':
    case 'ushr':
      return bits === 0n ? a : undefined;
    case 'xor':
      if (bits === allOnes(type)) return algebra.make('not', type, a);
      return bits === 0n ? a : undefined;
    case 'mul':
    case 'shl':
      if (bits === 0n) return op === 'mul' ? b : a;
      if (op === 'mul' && log !== undefined) return algebra.make('shl', type, a, word(log));
      if (!inner || innerBits === undefined) return undefined;
      return scaleThrough(op, inner, innerBits, b, algebra);
    case 'div':
    case 'udiv':
      if (log === undefined || (op === 'div' && log > 0 && !isNonNegative(a, algebra)))
        return undefined;
      return algebra.make('ushr', type, a, word(log));
    case 'rem':
    case 'urem':
      if (log === undefined || (op === 'rem' && log > 0 && !isNonNegative(a, algebra)))
        return undefined;
      return algebra.make('and', type, a, constant(type, bits - 1n));
    case 'and':
      return simplifyMask(a, b, algebra);
    default:
      return undefined;
  }
}

/** Rewrites `(i + a) * k` as `i * k + a * k`, and `(i * a) * k` as one multiplication. */
function scaleThrough(
  op: 'mul' | 'shl',
  inner: Instruction,
  innerBits: bigint,
  by: Constant,
  algebra: Algebra,
): Value | undefined {
  const [index] = inner.args;
  if (index.type !== 'i16' || (op === 'shl' && by.bits > 15n)) return undefined;
  const factor = op === 'mul' ? by.bits : 1n << by.bits;
  if (inner.op === 'add')
    return algebra.make('add', 'i16', algebra.make(op, 'i16', index, by), word(innerBits * factor));
  if (inner.op === 'mul') return algebra.make('mul', 'i16', index, word(innerBits * factor));
  if (inner.op === 'shl' && innerBits < 16n)
    return algebra.make('mul', 'i16', index, word(factor << innerBits));
  return undefined;
}

function simplifyMask(a: Value, mask: Constant, algebra: Algebra): Value | undefined {
  const possible = possibleBits(a, algebra);
  if ((possible & mask.bits) === 0n) return constant(a.type, 0);
  if ((possible & ~mask.bits) === 0n) return a;
  const inner = algebra.soleDefinition(a);
  if (inner?.op === 'extendByte' && mask.bits <= BYTE)
    return algebra.make('and', a.type, inner.args[0], mask);
  if (inner?.op === 'and' && inner.args[1].kind === 'constant') {
    return algebra.make(
      'and',
      a.type,
      inner.args[0],
      constant(a.type, inner.args[1].bits & mask.bits),
    );
  }
  const count = inner?.op === 'ushr' ? inner.args[1] : undefined;
  if (
    count?.kind === 'constant' &&
    count.bits < 64n &&
    mask.bits <= allOnes(a.type) >> count.bits &&
    a.type === 'i16'
  ) {
    // The mask removes the copies of the sign, and the machine has only the signed shift.
    return algebra.make('and', a.type, algebra.make('shr', a.type, inner!.args[0], count), mask);
  }
  return undefined;
}

/** Moves constants and symbols outwards in a sum, where they meet or become displacements. */
function gatherOffsets(op: 'add' | 'sub', a: Value, b: Value, algebra: Algebra): Value | undefined {
  const { type } = a;
  const split = (value: Value): Value[] | undefined => {
    const sum = algebra.soleDefinition(value);
    const isOffset =
      sum?.op === 'add' && (sum.args[1].kind === 'constant' || sum.args[1].kind === 'symbol');
    return isOffset ? sum.args : undefined;
  };
  const left = split(a);
  if (left && b.kind !== 'temp') {
    const offset = op === 'add' ? addFixed(left[1], b) : undefined;
    return offset && algebra.make('add', type, left[0], offset);
  }
  if (type !== 'i16' || b.kind !== 'temp') return undefined;
  if (left) return algebra.make('add', type, algebra.make(op, type, left[0], b), left[1]);
  const right = op === 'add' ? split(b) : undefined;
  return right && algebra.make('add', type, algebra.make('add', type, a, right[0]), right[1]);
}

/** Strips a sign extension or a mask that does not change the value's low byte. */
export function lowByteOf(value: Value, algebra: Algebra): Value {
  const inner = algebra.soleDefinition(value);
  const mask = inner?.op === 'and' && inner.args[1].kind === 'constant' ? inner.args[1].bits : 0n;
  return inner && (inner.op === 'extendByte' || (mask & BYTE) === BYTE) ? inner.args[0] : value;
}

function simplifyByteExtension(a: Value, algebra: Algebra): Value | undefined {
  const inner = algebra.definition(a);
  const isExtended = inner?.op === 'extendByte' || (inner?.op === 'load' && inner.memory === 'i8');
  if (isExtended || possibleBits(a, algebra) <= BYTE >> 1n) return a;
  const low = lowByteOf(a, algebra);
  return low === a ? undefined : algebra.make('extendByte', 'i16', low);
}

interface Widening {
  op: 'convert' | 'uconvert';
  from: Value;
}

function wideningOf(value: Value, algebra: Algebra): Widening | undefined {
  const definition = algebra.definition(value);
  if (definition?.op !== 'convert' && definition?.op !== 'uconvert') return undefined;
  const [from] = definition.args;
  return !isFloat(from.type) && SIZE_OF[from.type] < SIZE_OF[value.type]
    ? { op: definition.op, from }
    : undefined;
}

function simplifyConversion(
  op: Widening['op'],
  type: ValueType,
  a: Value,
  algebra: Algebra,
): Value | undefined {
  const widening = wideningOf(a, algebra);
  if (SIZE_OF[type] > SIZE_OF[a.type]) {
    if (op === 'convert' && isNonNegative(a, algebra)) return algebra.make('uconvert', type, a);
    return widening?.op === op ? algebra.make(op, type, widening.from) : undefined;
  }
  if (widening)
    return widening.from.type === type
      ? widening.from
      : algebra.make(widening.op, type, widening.from);
  const inner = algebra.soleDefinition(a);
  const narrow = (value: Value): Value => algebra.make('convert', type, value);
  if (inner && NARROWABLE.has(inner.op))
    return algebra.make(inner.op as BinaryOp, type, ...inner.args.map(narrow));
  if (
    inner?.op === 'shl' &&
    inner.args[1].kind === 'constant' &&
    inner.args[1].bits < bitsIn(type)
  ) {
    return algebra.make('shl', type, narrow(inner.args[0]), inner.args[1]);
  }
  return undefined;
}

/** Comparisons with 1 and -1 that a test against zero can make. */
const AGAINST_ZERO: [Condition, bigint, Condition][] = [
  ['lt', 1n, 'le'],
  ['ge', 1n, 'gt'],
  ['gt', -1n, 'ge'],
  ['le', -1n, 'lt'],
  ['ltu', 1n, 'eq'],
  ['geu', 1n, 'ne'],
  ['leu', 0n, 'eq'],
  ['gtu', 0n, 'ne'],
];

/** Rewrites the comparison in place. Its arguments become constants if its outcome is known. */
export function simplifyComparison(comparison: Comparison, algebra: Algebra): void {
  const become = (condition: Condition, ...args: Value[]): void => {
    Object.assign(comparison, { condition, args });
    simplifyComparison(comparison, algebra);
  };
  const {
    condition,
    args: [a, b],
  } = comparison;
  if (a.kind === 'constant')
    return b.kind === 'constant' ? undefined : become(MIRRORED[condition], b, a);
  if (isFloat(a.type)) return;
  const inner = algebra.definition(a);
  if (inner?.op === 'compare' && isConstant(b, 0n) && (condition === 'eq' || condition === 'ne')) {
    return become(condition === 'ne' ? inner.condition : OPPOSITE[inner.condition], ...inner.args);
  }
  const widening = wideningOf(a, algebra);
  const other = widening && narrowedLike(widening, b, algebra);
  if (other)
    return become(
      widening.op === 'uconvert' ? UNSIGNED[condition] : condition,
      widening.from,
      other,
    );
  if (b.kind !== 'constant') return;
  const outcome = outcomeByRange(condition, a, b, algebra);
  if (outcome !== undefined) return become(outcome ? 'eq' : 'ne', b, b);
  const rule = AGAINST_ZERO.find(([from, value]) => from === condition && value === signedValue(b));
  if (rule) become(rule[2], a, constant(a.type, 0));
}

/** The value from which the same widening gives this one. */
function narrowedLike({ op, from }: Widening, value: Value, algebra: Algebra): Value | undefined {
  if (value.kind === 'constant') {
    const narrow = constant(from.type, value.bits);
    return constant(value.type, op === 'convert' ? signedValue(narrow) : narrow.bits).bits ===
      value.bits
      ? narrow
      : undefined;
  }
  const other = wideningOf(value, algebra);
  return other?.op === op && other.from.type === from.type ? other.from : undefined;
}

function outcomeByRange(
  condition: Condition,
  a: Value,
  b: Constant,
  algebra: Algebra,
): boolean | undefined {
  const possible = possibleBits(a, algebra);
  if (condition === 'eq' || condition === 'ne')
    return b.bits & ~possible ? condition === 'ne' : undefined;
  const half = allOnes(a.type) >> 1n;
  const [low, high] = isUnsigned(condition) || possible <= half ? [0n, possible] : [~half, half];
  const bound = isUnsigned(condition) ? b.bits : signedValue(b);
  const outcome = holds(condition, low, bound);
  return outcome === holds(condition, high, bound) ? outcome : undefined;
}

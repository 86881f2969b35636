import { fail, type Reporter } from '../report';
import type { Position } from '../tokenize/source-file';
import type { Expression } from '../tree';
import { compatibleUnqualified } from '../types/compatibility';
import { quote } from '../types/spelling';
import {
  CONST,
  fits,
  INT,
  integerOfSize,
  isArithmetic,
  isBool,
  isComplete,
  isScalar,
  pointerTo,
  promoted,
  qualifiersOf,
  unqualified,
  UNSIGNED,
  VOLATILE,
  WORD_BITS,
  wrapTo,
  type IntegerType,
  type PointerType,
  type Type,
} from '../types/type';
import { address, cast, convert } from './fold';

/** Arrays and functions become pointers. */
export function decay(expression: Expression): Expression {
  const { type } = expression;
  if (type.kind === 'array') return address(expression, pointerTo(type.of));
  return type.kind === 'function' ? address(expression) : expression;
}

/** Checks that an expression has a value, decays it, and replaces a `const` by its known value. */
export function valueOf(expression: Expression): Expression {
  const { type, at } = expression;
  if (type.kind === 'void') fail(at, "this has the type 'void', so it has no value to use");
  if (type.kind === 'record' && !isComplete(type)) fail(at, `${quote(type)} is not defined`);
  const value = expression.kind === 'variable' ? expression.variable.constant : undefined;
  return value === undefined
    ? decay(expression)
    : { kind: 'constant', type: unqualified(type), at, value };
}

export function bitWidthOf(expression: Expression): number | undefined {
  if (expression.kind === 'member') return expression.member.bits?.width;
  if (expression.kind === 'comma') return bitWidthOf(expression.right);
  if (expression.kind === 'let') return bitWidthOf(expression.body);
  return expression.kind === 'assign' ? bitWidthOf(expression.target) : undefined;
}

/** A bit-field is promoted by its width rather than its type. */
export function promotedTypeOf(expression: Expression): Type {
  const { type } = expression;
  const width = bitWidthOf(expression);
  if (type.kind !== 'integer' || !width || width > WORD_BITS) return promoted(type);
  return width < WORD_BITS || type.signed ? INT : UNSIGNED;
}

export function promote(expression: Expression): Expression {
  const value = valueOf(expression);
  return isArithmetic(value.type) ? convert(value, promotedTypeOf(value)) : value;
}

/** Checks an expression that is used as a condition, and gives its value. */
export function testOf(expression: Expression): Expression {
  const value = valueOf(expression);
  if (!isScalar(value.type))
    fail(value.at, `${quote(value.type)} cannot be tested for true or false`);
  return value;
}

export function isNullPointer(expression: Expression): boolean {
  if (expression.kind !== 'constant' || expression.value) return false;
  const { type } = expression;
  return type.kind === 'pointer'
    ? type.to.kind === 'void' && !type.to.qualifiers
    : type.kind === 'integer';
}

/**
 * Warns of a constant that does not fit, as in `int i = 40000`. Bit patterns such as
 * `unsigned u = -1` and `char c = 0377` are taken to be deliberate.
 */
export function warnIfCut(report: Reporter, constant: Expression, to: IntegerType): void {
  if (constant.kind !== 'constant' || constant.type.kind !== 'integer' || isBool(to)) return;
  const { value, type } = constant;
  if (type.size <= to.size || fits(to, value)) return;
  const mayBeBits = !to.signed || to.size !== INT.size;
  if (mayBeBits && fits(integerOfSize(to.size, !to.signed), value)) return;
  const holder = `${quote(to)}, which has ${to.size * 8} bits`;
  report.warn(constant.at, `${value} is too big for ${holder}; it becomes ${wrapTo(to, value)}`);
}

/** Pointers to integers of one size are taken to be alike. */
export function pointToSame({ to: a }: PointerType, { to: b }: PointerType): boolean {
  if (a.kind === 'void' || b.kind === 'void') return true;
  if (a.kind === 'integer' && b.kind === 'integer') return a.size === b.size;
  return compatibleUnqualified(a, b);
}

/** Converts as assignment does. `what` names the receiver, as in "argument 1 of 'f'". */
export function assignable(
  report: Reporter,
  expression: Expression,
  to: Type,
  what: string,
): Expression {
  const value = valueOf(expression);
  const { type: from, at } = value;
  const mismatch = (): string => `${what} needs ${quote(to)}, but this is ${quote(from)}`;
  if (to.kind === 'pointer' && from.kind === 'pointer') {
    if (!pointToSame(to, from)) report.warn(at, mismatch());
    else if (qualifiersOf(from.to) & ~qualifiersOf(to.to) & (CONST | VOLATILE)) {
      report.warn(at, `${mismatch()}: a qualifier is lost`);
    }
  } else if (isArithmetic(to) && isArithmetic(from)) {
    if (to.kind === 'integer') warnIfCut(report, value, to);
  } else if (isScalar(to) && isScalar(from) && to.kind !== 'float' && from.kind !== 'float') {
    if (!isBool(to) && !isNullPointer(value)) report.warn(at, `${mismatch()}; a cast is missing`);
  } else if (to.kind === 'record' && compatibleUnqualified(to, from)) {
    return from.qualifiers & VOLATILE ? cast(value, to) : value;
  } else {
    fail(at, mismatch());
  }
  return convert(value, to);
}

export function explicitCast(expression: Expression, to: Type, at: Position): Expression {
  if (to.kind === 'void') return cast(decay(expression), to);
  const value = valueOf(expression);
  const from = value.type;
  const kinds = [from.kind, to.kind];
  const allowed =
    isScalar(from) && isScalar(to)
      ? !(kinds.includes('float') && kinds.includes('pointer'))
      : compatibleUnqualified(from, to);
  if (!allowed) fail(at, `${quote(from)} cannot be cast to ${quote(to)}`);
  return cast(value, to);
}

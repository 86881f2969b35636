/** Builds expression nodes from operands that are already type-checked, and folds constants. */
import type { Position } from '../tokenize/source-file';
import type { Expression, Held, Variable } from '../tree';
import { integerOperation, isComparison, type BinaryOperator } from '../types/arithmetic';
import {
  negateReal,
  realFromInteger,
  realOperation,
  realToInteger,
  resizeReal,
} from '../types/real';
import {
  BOOL,
  INT,
  isBool,
  isScalar,
  pointerTo,
  SIZE_T,
  sizeHolderOf,
  sizeOf,
  unqualified,
  wrapTo,
  type Type,
} from '../types/type';
import { staticAddress } from './image';

export function integer(type: Type, value: bigint | number | boolean, at: Position): Expression {
  return { kind: 'constant', type, at, value: wrapTo(type, BigInt(value)) };
}

export function zero(type: Type, at: Position): Expression {
  return { kind: 'constant', type: unqualified(type), at, value: 0n };
}

export function reference(variable: Variable, at: Position): Expression {
  return { kind: 'variable', type: variable.type, at, variable };
}

export function held(type: Type, at: Position): Held {
  return { kind: 'held', type: unqualified(type), at };
}

export function comma(left: Expression, right: Expression): Expression {
  return { kind: 'comma', type: unqualified(right.type), at: right.at, left, right };
}

export function sizeExpression(type: Type, at: Position): Expression {
  const holder = sizeHolderOf(type);
  return holder ? cast(reference(holder, at), SIZE_T) : integer(SIZE_T, sizeOf(type), at);
}

function convertedConstant(value: bigint, from: Type, to: Type): bigint | undefined {
  if (from.kind !== 'float') {
    return to.kind === 'float' ? realFromInteger(value, to.size) : wrapTo(to, value);
  }
  if (to.kind === 'float') return resizeReal(value, from.size, to.size);
  // Out of range, C leaves the result open. GCC's is the nearest that the type holds.
  const whole = realToInteger(value, from.size);
  const bits = BigInt(sizeOf(to) * 8);
  const least = to.kind === 'integer' && to.signed ? -(1n << (bits - 1n)) : 0n;
  const most = least + (1n << bits) - 1n;
  return whole < least ? least : whole > most ? most : whole;
}

/** The result is never an lvalue. */
export function cast(operand: Expression, to: Type): Expression {
  const type = unqualified(to);
  const { at } = operand;
  if (isBool(type) && !isBool(operand.type)) return nonzero(operand, BOOL);
  if (operand.kind === 'constant' && isScalar(type)) {
    const value = convertedConstant(operand.value, operand.type, type);
    if (value !== undefined) return { kind: 'constant', type, at, value };
  }
  return { kind: 'cast', type, at, operand };
}

/** A cast, where one is needed. */
export function convert(operand: Expression, to: Type): Expression {
  return operand.type === to ? operand : cast(operand, to);
}

function nonzero(operand: Expression, type: Type = INT): Expression {
  return binary('!=', type, operand, zero(operand.type, operand.at), operand.at);
}

export function binary(
  operator: BinaryOperator,
  type: Type,
  left: Expression,
  right: Expression,
  at: Position,
): Expression {
  if (left.kind === 'constant' && right.kind === 'constant') {
    const isReal = left.type.kind === 'float';
    const value = isReal
      ? realOperation(operator, left.value, right.value, sizeOf(left.type))
      : integerOperation(operator, left.value, right.value);
    if (value !== undefined) {
      return isReal && !isComparison(operator)
        ? { kind: 'constant', type, at, value }
        : integer(type, value, at);
    }
  }
  const result: Expression = { kind: 'binary', type, at, operator, left, right };
  const distance = operator === '-' && staticAddress(right)?.target && staticAddress(result);
  return distance && !distance.target ? integer(type, distance.addend, at) : result;
}

export function unary(
  kind: 'negate' | 'complement',
  operand: Expression,
  at: Position,
): Expression {
  const type = unqualified(operand.type);
  if (operand.kind !== 'constant') return { kind, type, at, operand };
  if (type.kind === 'float') return { ...operand, at, value: negateReal(operand.value, type.size) };
  return integer(type, kind === 'negate' ? -operand.value : ~operand.value, at);
}

export function logical(
  kind: 'and' | 'or',
  left: Expression,
  right: Expression,
  at: Position,
): Expression {
  if (left.kind !== 'constant') return { kind, type: INT, at, left, right };
  return !left.value === (kind === 'and') ? integer(INT, kind === 'or', at) : nonzero(right);
}

export function conditional(
  test: Expression,
  yes: Expression,
  no: Expression,
  type: Type,
): Expression {
  if (test.kind === 'constant') return cast(test.value ? yes : no, type);
  return {
    kind: 'conditional',
    type,
    at: test.at,
    test,
    yes: convert(yes, type),
    no: convert(no, type),
  };
}

/** The number that is an lvalue's address, as in `&((struct s *)0)->member`. */
function absoluteAddress(lvalue: Expression): bigint | undefined {
  if (lvalue.kind === 'dereference' && lvalue.operand.kind === 'constant')
    return lvalue.operand.value;
  if (lvalue.kind !== 'member') return undefined;
  const base = absoluteAddress(lvalue.base);
  return base === undefined ? undefined : base + BigInt(lvalue.member.offset);
}

export function address(operand: Expression, type: Type = pointerTo(operand.type)): Expression {
  const { at } = operand;
  const absolute = absoluteAddress(operand);
  return absolute === undefined
    ? { kind: 'address', type, at, operand }
    : integer(type, absolute, at);
}

/** Whether evaluating it may change anything. */
export function hasEffects(expression: Expression): boolean {
  if ('operand' in expression)
    return expression.kind === 'alloca' || hasEffects(expression.operand);
  if ('left' in expression) return hasEffects(expression.left) || hasEffects(expression.right);
  if (expression.kind === 'member') return hasEffects(expression.base);
  if (expression.kind === 'conditional') {
    return [expression.test, expression.yes, expression.no].some(hasEffects);
  }
  return !['constant', 'variable', 'held'].includes(expression.kind);
}

/** Evaluates `value` once, first, for an expression from `use` that may refer to it many times. */
export function letting(value: Expression, use: (value: Expression) => Expression): Expression {
  if (value.kind === 'constant') return use(value);
  const name = held(value.type, value.at);
  const body = use(name);
  return { kind: 'let', type: body.type, at: body.at, held: name, value, body };
}

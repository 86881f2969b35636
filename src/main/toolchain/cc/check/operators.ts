/** C's rules for the operands and the result of each operator. */
import { fail, type Reporter } from '../report';
import type { Position } from '../tokenize/source-file';
import type { Token } from '../tokenize/token';
import type { Expression } from '../tree';
import {
  integerOperation,
  isComparison,
  type BinaryOperator,
  type Comparison,
} from '../types/arithmetic';
import { compatibleUnqualified, composite } from '../types/compatibility';
import { quote } from '../types/spelling';
import {
  commonType,
  CONST,
  fits,
  INT,
  isArithmetic,
  isComplete,
  isScalar,
  pointerTo,
  PTRDIFF_T,
  qualified,
  qualifiersOf,
  sizeOf,
  unqualified,
  UNSIGNED,
  VOID,
  VOID_POINTER,
  type PointerType,
  type Type,
} from '../types/type';
import {
  assignable,
  bitWidthOf,
  decay,
  isNullPointer,
  pointToSame,
  promote,
  promotedTypeOf,
  testOf,
  valueOf,
} from './conversions';
import * as fold from './fold';

const FLOAT_OPERATORS = ['+', '-', '*', '/'];

function elementSize({ to }: PointerType, at: Position): Expression {
  if (to.kind !== 'void' && !isComplete(to)) {
    fail(at, `arithmetic on a pointer to ${quote(to)}, whose size is not known`);
  }
  return fold.cast(fold.sizeExpression(to, at), INT);
}

function offsetPointer(
  operator: '+' | '-',
  pointer: Expression,
  count: Expression,
  at: Position,
): Expression {
  const type = unqualified(pointer.type) as PointerType;
  const size = elementSize(type, at);
  const index = fold.convert(count, INT);
  const isByte = size.kind === 'constant' && size.value === 1n;
  return fold.binary(
    operator,
    type,
    pointer,
    isByte ? index : fold.binary('*', INT, index, size, at),
    at,
  );
}

function pointerDifference(left: Expression, right: Expression, at: Position): Expression {
  const size = elementSize(left.type as PointerType, at);
  const bytes = fold.binary('-', INT, fold.cast(left, INT), fold.cast(right, INT), at);
  // The division is exact, so a shift will do for negative differences too.
  const shift = size.kind === 'constant' ? Math.log2(Number(size.value)) : NaN;
  const count = Number.isInteger(shift)
    ? fold.binary('>>', INT, bytes, fold.integer(INT, shift, at), at)
    : fold.binary('/', INT, bytes, size, at);
  return fold.cast(count, PTRDIFF_T);
}

function comparePointers(
  report: Reporter,
  operator: Comparison,
  [left, right]: Expression[],
  at: Position,
): Expression {
  const [a, b] = [left.type, right.type];
  const alike = a.kind === 'pointer' && b.kind === 'pointer' && pointToSame(a, b);
  if (!alike && !isNullPointer(left) && !isNullPointer(right)) {
    report.warn(at, `${quote(a)} is compared with ${quote(b)}; a cast is missing`);
  }
  return fold.binary(operator, INT, fold.cast(left, UNSIGNED), fold.cast(right, UNSIGNED), at);
}

function warnIfOutOfReach(report: Reporter, constant: Expression, other: Expression): void {
  if (constant.kind !== 'constant' || constant.type.kind !== 'integer') return;
  const { type } = other;
  if (other.kind === 'constant' || type.kind !== 'integer' || type.size !== INT.size) return;
  if (constant.type.size > type.size && !fits(type, constant.value)) {
    const message = `${constant.value} is out of reach of ${quote(type)}, which has 16 bits`;
    report.warn(constant.at, `${message}, so this comparison always gives the same answer`);
  }
}

function shift(
  report: Reporter,
  operator: '<<' | '>>',
  [value, count]: Expression[],
  at: Position,
): Expression {
  const bits = sizeOf(value.type) * 8;
  if (count.kind === 'constant' && (count.value < 0n || count.value >= bits)) {
    report.warn(
      at,
      `a shift by ${count.value} is out of range for ${quote(value.type)}, which has ${bits} bits`,
    );
  } else if (operator === '<<' && value.kind === 'constant' && count.kind === 'constant') {
    const exact = value.value << count.value;
    if (value.value > 0n && exact >> BigInt(bits)) warnIfOverflows(report, value.type, exact, at);
  }
  return fold.binary(operator, unqualified(value.type), value, fold.convert(count, INT), at);
}

function warnIfOverflows(
  report: Reporter,
  type: Type,
  exact: bigint | undefined,
  at: Position,
): void {
  if (type.kind !== 'integer' || !type.signed || exact === undefined || fits(type, exact)) return;
  const advice = type.size === INT.size ? '; make an operand long, with an L' : '';
  report.warn(
    at,
    `the result, ${exact}, is too big for ${quote(type)}, which has ${type.size * 8} bits${advice}`,
  );
}

export function binary(
  report: Reporter,
  operator: BinaryOperator,
  leftOperand: Expression,
  rightOperand: Expression,
  at: Position,
): Expression {
  const [left, right] = [promote(leftOperand), promote(rightOperand)];
  const [a, b] = [left.type, right.type];
  const integers = a.kind === 'integer' && b.kind === 'integer';
  if (integers && (operator === '<<' || operator === '>>'))
    return shift(report, operator, [left, right], at);

  const compares = isComparison(operator);
  if (
    isArithmetic(a) &&
    isArithmetic(b) &&
    (integers || compares || FLOAT_OPERATORS.includes(operator))
  ) {
    const type = commonType(a, b);
    const [x, y] = [fold.convert(left, type), fold.convert(right, type)];
    if (compares) {
      warnIfOutOfReach(report, left, right);
      warnIfOutOfReach(report, right, left);
    } else if ((operator === '/' || operator === '%') && y.kind === 'constant' && !y.value) {
      report.warn(at, 'division by zero');
    } else if (integers && x.kind === 'constant' && y.kind === 'constant') {
      warnIfOverflows(report, type, integerOperation(operator, x.value, y.value), at);
    }
    return fold.binary(operator, compares ? INT : type, x, y, at);
  }

  if (compares && [a, b].every(({ kind }) => kind === 'pointer' || kind === 'integer')) {
    return comparePointers(report, operator, [left, right], at);
  }
  if (operator === '+' && a.kind === 'integer' && b.kind === 'pointer') {
    return offsetPointer(operator, right, left, at);
  }
  if (a.kind === 'pointer' && (operator === '+' || operator === '-')) {
    if (b.kind === 'integer') return offsetPointer(operator, left, right, at);
    if (operator === '-' && b.kind === 'pointer' && pointToSame(a, b))
      return pointerDifference(left, right, at);
  }
  fail(at, `'${operator}' cannot be used on ${quote(a)} and ${quote(b)}`);
}

export function unary(operator: Token, expression: Expression): Expression {
  if (operator.text === '!') {
    const test = testOf(expression);
    return fold.binary('==', INT, test, fold.zero(test.type, operator), operator);
  }
  const value = promote(expression);
  if (operator.text === '~' ? value.type.kind !== 'integer' : !isArithmetic(value.type)) {
    fail(operator, `'${operator.text}' cannot be used on ${quote(value.type)}`);
  }
  if (operator.text === '+') return fold.cast(value, value.type);
  return fold.unary(operator.text === '-' ? 'negate' : 'complement', value, operator);
}

export function isLvalue(expression: Expression): boolean {
  if (expression.kind === 'member') return isLvalue(expression.base);
  return ['variable', 'literal', 'dereference'].includes(expression.kind);
}

export function addressOf(operand: Expression, at: Position): Expression {
  if (!isLvalue(operand)) fail(at, "'&' needs an object or a function, not a value");
  if (bitWidthOf(operand)) fail(at, 'a bit-field has no address');
  return fold.address(operand);
}

export function dereference(pointer: Expression, at: Position): Expression {
  const operand = valueOf(pointer);
  if (operand.type.kind !== 'pointer')
    fail(at, `this needs a pointer, but has ${quote(operand.type)}`);
  return { kind: 'dereference', type: operand.type.to, at, operand };
}

export function member(record: Expression, name: Token): Expression {
  const { type } = record;
  if (type.kind !== 'record') {
    const advice =
      type.kind === 'pointer' && type.to.kind === 'record' ? "; use '->' on a pointer" : '';
    fail(
      name,
      `${quote(type)} is not a struct or union, so it has no member '${name.text}'${advice}`,
    );
  }
  if (!type.body.members) fail(name, `${quote(type)} is not defined, so its members are not known`);
  const path =
    type.body.paths.get(name.text) ?? fail(name, `${quote(type)} has no member '${name.text}'`);
  return path.reduce<Expression>(
    (base, step) => ({
      kind: 'member',
      type: qualified(step.type, base.type.qualifiers),
      at: name,
      base,
      member: step,
    }),
    record,
  );
}

export function requireWritable(target: Expression, at: Position): void {
  const { type } = target;
  if (type.kind === 'array') fail(at, 'an array cannot be assigned; copy its elements');
  if (!isLvalue(target) || type.kind === 'function')
    fail(at, 'this is not an object that can be changed');
  if (type.qualifiers & CONST) fail(at, `this cannot be changed, since it is ${quote(type)}`);
  valueOf(target);
}

export function assign(
  report: Reporter,
  target: Expression,
  source: Expression,
  at: Position,
): Expression {
  requireWritable(target, at);
  const type = unqualified(target.type);
  const value = assignable(report, source, type, 'the assignment');
  // A struct result is the target itself, so it keeps the target's type, which may be unaligned.
  return { kind: 'assign', type: type.kind === 'record' ? target.type : type, at, target, value };
}

/** `target operator= operand`, and `++` and `--`. */
export function update(
  report: Reporter,
  operator: BinaryOperator,
  target: Expression,
  operand: Expression,
  at: Position,
  postfix = false,
): Expression {
  requireWritable(target, at);
  const type = unqualified(target.type);
  const previous = fold.held(type, at);
  const old = isArithmetic(type) ? fold.convert(previous, promotedTypeOf(target)) : previous;
  const change = (amount: Expression): Expression => {
    const value = assignable(
      report,
      binary(report, operator, old, amount, at),
      type,
      'the assignment',
    );
    return { kind: 'assign', type, at, target, value, previous, postfix };
  };
  // The read and the write of the target are one step: no call may come between them.
  return fold.hasEffects(operand) ? fold.letting(promote(operand), change) : change(operand);
}

function mergedPointer(a: PointerType, b: PointerType): Type | undefined {
  const qualifiers = qualifiersOf(a.to) | qualifiersOf(b.to);
  if (a.to.kind === 'void' || b.to.kind === 'void') return pointerTo(qualified(VOID, qualifiers));
  if (!pointToSame(a, b)) return undefined;
  return pointerTo(qualified(composite(a.to, b.to), qualifiers));
}

function conditionalType(report: Reporter, yes: Expression, no: Expression, at: Position): Type {
  const [a, b] = [unqualified(yes.type), unqualified(no.type)];
  if (isArithmetic(a) && isArithmetic(b)) return commonType(a, b);
  if (a.kind === 'record' && compatibleUnqualified(a, b)) return a;
  const mismatch = `the two results of '?:' do not match: ${quote(a)} and ${quote(b)}`;
  if (!isScalar(a) || !isScalar(b) || a.kind === 'float' || b.kind === 'float') fail(at, mismatch);
  if (a.kind === 'pointer' && isNullPointer(no)) return a;
  if (b.kind === 'pointer' && isNullPointer(yes)) return b;
  const merged = a.kind === 'pointer' && b.kind === 'pointer' && mergedPointer(a, b);
  if (merged) return merged;
  report.warn(at, mismatch);
  return a.kind === b.kind ? VOID_POINTER : a.kind === 'pointer' ? a : b;
}

export function conditional(
  report: Reporter,
  [test, yes, no]: Expression[],
  at: Position,
): Expression {
  if (yes.type.kind === 'void' || no.type.kind === 'void') {
    return fold.conditional(test, decay(yes), decay(no), VOID);
  }
  const [first, second] = [promote(yes), promote(no)];
  return fold.conditional(test, first, second, conditionalType(report, first, second, at));
}

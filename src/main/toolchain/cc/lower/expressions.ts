import { isLvalue } from '../check/operators';
import { integer, type Aggregate, type Arithmetic, type Relation } from '../ir/builder';
import type { Block, Value } from '../ir/ir';
import { constant, slotAddress, symbolAddress } from '../ir/values';
import type { Expression, ExpressionOf, Variable } from '../tree';
import { isComparison, type ArithmeticOperator, type Comparison } from '../types/arithmetic';
import {
  alignmentOf,
  isAggregate,
  isScalar,
  sizeHolderOf,
  sizeOf,
  VOLATILE,
  WORD_BYTES,
  type Type,
} from '../types/type';
import { initialise } from './initialisers';
import { extentOf, scalarOf, type Lowering } from './lowering';
import { load, offsetBy, store, type Lvalue } from './lvalues';
import { block } from './statements';

const ARITHMETIC: Record<ArithmeticOperator, Arithmetic> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'rem',
  '&': 'and',
  '|': 'or',
  '^': 'xor',
  '<<': 'shl',
  '>>': 'shr',
};
const RELATIONS: Record<Comparison, Relation> = {
  '==': 'eq',
  '!=': 'ne',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
};
const RETURNS_TWICE = /^_*(sig)?setjmp$/;

/** What an expression of type `void` gives. */
const NOTHING = integer('i16', 0);

/** The type in which a value is worked on: a byte is held as a word. */
function workingScalar(type: Type): ReturnType<typeof scalarOf> {
  if (!isScalar(type)) return 'u16';
  return sizeOf(type) < WORD_BYTES ? 'i16' : scalarOf(type);
}

function variableAddress(context: Lowering, variable: Variable): Value {
  if (variable.linkage) return symbolAddress(context.symbols.of(variable));
  const address = slotAddress(context.slotOf(variable));
  return sizeHolderOf(variable.type) ? context.builder.load('u16', address) : address;
}

function memberLvalue(context: Lowering, { base, member, type }: ExpressionOf<'member'>): Lvalue {
  const address = offsetBy(context.builder, lvalueOf(context, base).address, member.offset);
  if (!member.bits) return { address, type };
  const isAligned = alignmentOf(base.type) >= WORD_BYTES;
  return {
    address,
    type,
    bits: member.bits,
    parity: isAligned ? member.offset % WORD_BYTES : undefined,
  };
}

/** Locates an lvalue, or any expression whose value is a struct. */
export function lvalueOf(context: Lowering, expression: Expression): Lvalue {
  const { type } = expression;
  switch (expression.kind) {
    case 'variable':
      return { address: variableAddress(context, expression.variable), type };
    case 'literal':
      initialise(context, expression.variable, expression.initialiser);
      return { address: variableAddress(context, expression.variable), type };
    case 'member':
      return memberLvalue(context, expression);
    case 'dereference':
      return { address: value(context, expression.operand), type };
    default:
      return { address: value(context, expression), type };
  }
}

function assign(context: Lowering, expression: ExpressionOf<'assign'>): () => Value {
  const { target, previous, value: source } = expression;
  const locate = (): Lvalue => lvalueOf(context, target);
  const checked = (): Lvalue => context.checks?.store(expression, locate) ?? locate();
  if (!previous) {
    const assigned = value(context, source);
    return store(context, checked(), assigned, source.type);
  }
  const lvalue = checked();
  const old = load(context, lvalue);
  context.held.set(previous, old);
  const stored = store(context, lvalue, value(context, source));
  return expression.postfix ? () => old : stored;
}

/** Evaluates them last first, as they are pushed. */
function argumentsOf(context: Lowering, args: Expression[]): (Value | Aggregate)[] {
  const passed = args.toReversed().map((argument): Value | Aggregate => {
    const evaluated = value(context, argument);
    return isAggregate(argument.type)
      ? { address: evaluated, ...extentOf(argument.type) }
      : evaluated;
  });
  return passed.reverse();
}

function call(context: Lowering, expression: ExpressionOf<'call'>): Value {
  const { builder, checks } = context;
  const { callee, args, type } = expression;
  const pass = (): (Value | Aggregate)[] => argumentsOf(context, args);
  const passed = checks?.call(expression, pass) ?? pass();
  const aggregate = isAggregate(type)
    ? { address: context.temporary(type), ...extentOf(type) }
    : undefined;
  const result = builder.call(
    value(context, callee),
    passed,
    isScalar(type) ? scalarOf(type) : aggregate,
  );
  if (callee.kind === 'address' && callee.operand.kind === 'variable') {
    const { name, attributes } = callee.operand.variable;
    if (attributes.returns_twice || RETURNS_TWICE.test(name)) builder.function.callsSetjmp = true;
    if (attributes.noreturn) builder.unreachable();
  }
  return aggregate?.address ?? result ?? NOTHING;
}

/** Runs one of two pieces of code. */
function either(
  context: Lowering,
  test: Expression,
  ifTrue: () => void,
  ifFalse: () => void,
): void {
  const { builder } = context;
  const [yes, no, end] = [builder.block(), builder.block(), builder.block()];
  branch(context, test, yes, no);
  builder.place(yes);
  ifTrue();
  builder.jump(end);
  builder.place(no);
  ifFalse();
  builder.place(end);
}

function choose(
  context: Lowering,
  test: Expression,
  type: Type,
  yes: () => Value,
  no: () => Value,
): Value {
  const { builder } = context;
  const result = builder.temp(workingScalar(type));
  either(
    context,
    test,
    () => builder.assign(result, yes()),
    () => builder.assign(result, no()),
  );
  return result;
}

function binary(context: Lowering, expression: ExpressionOf<'binary'>): Value {
  const { builder } = context;
  const { operator, left, right } = expression;
  const scalar = workingScalar(left.type);
  const [a, b] = [value(context, left), value(context, right)];
  if ((operator === '/' || operator === '%') && left.type.kind !== 'float')
    context.checks?.divisor(b);
  return isComparison(operator)
    ? builder.compare(RELATIONS[operator], scalar, a, b)
    : builder.binary(ARITHMETIC[operator], scalar, a, b);
}

function cast(context: Lowering, operand: Expression, to: Type): Value {
  if (to.kind === 'void') {
    effect(context, operand);
    return NOTHING;
  }
  const from = value(context, operand);
  if (isScalar(to)) return context.builder.convert(from, scalarOf(operand.type), scalarOf(to));
  const mayStay =
    alignmentOf(operand.type) >= alignmentOf(to) && !(operand.type.qualifiers & VOLATILE);
  if (mayStay) return from;
  return store(context, { address: context.temporary(to), type: to }, from, operand.type)();
}

/** A scalar's value, or an aggregate's address. */
export function value(context: Lowering, expression: Expression): Value {
  const result = evaluate(context, expression);
  context.checks?.noteValue(expression, result);
  return result;
}

/** Takes stack until the function returns. */
export function allocate(context: Lowering, size: Expression): Value {
  const bytes = value(context, size);
  context.checks?.allocation(bytes);
  return context.builder.allocate(bytes);
}

function evaluate(context: Lowering, expression: Expression): Value {
  const { builder } = context;
  const { type } = expression;
  switch (expression.kind) {
    case 'constant':
      if (type.kind !== 'float') return integer(scalarOf(type), expression.value);
      return constant(type.size === 4 ? 'f32' : 'f64', expression.value);
    case 'variable':
    case 'literal':
    case 'member':
    case 'dereference': {
      const lvalue = lvalueOf(context, expression);
      return isScalar(type) ? load(context, lvalue) : lvalue.address;
    }
    case 'address': {
      const { address } = lvalueOf(context, expression.operand);
      // Only a function that gives out an address in its frame can have the frame overwritten.
      if (context.checks && address.kind === 'slot') builder.function.checksReturn = true;
      return address;
    }
    case 'cast':
      return cast(context, expression.operand, type);
    case 'negate':
    case 'complement':
      return builder.unary(
        expression.kind === 'negate' ? 'neg' : 'not',
        scalarOf(type),
        value(context, expression.operand),
      );
    case 'binary':
      return binary(context, expression);
    case 'and':
    case 'or':
      return choose(
        context,
        expression,
        type,
        () => integer('i16', 1),
        () => integer('i16', 0),
      );
    case 'comma':
      effect(context, expression.left);
      return cast(context, expression.right, type);
    case 'conditional':
      return choose(
        context,
        expression.test,
        type,
        () => value(context, expression.yes),
        () => value(context, expression.no),
      );
    case 'assign':
      return assign(context, expression)();
    case 'let':
      context.held.set(expression.held, value(context, expression.value));
      return value(context, expression.body);
    case 'held':
      return context.held.get(expression)!;
    case 'call':
      return call(context, expression);
    case 'statements':
      return statements(context, expression);
    case 'alloca':
      return allocate(context, expression.operand);
    case 'varargs':
      return builder.varargs();
    case 'trap':
    case 'unreachable':
      if (expression.kind === 'trap') builder.asm('iot');
      builder.unreachable();
      return NOTHING;
  }
}

function statements(context: Lowering, expression: ExpressionOf<'statements'>): Value {
  const { builder } = context;
  const { position } = builder;
  let result: Value = NOTHING;
  block(context, expression.block, () => {
    if (!expression.result) return;
    context.moveTo(expression.result.at);
    result = cast(context, expression.result, expression.type);
  });
  builder.position = position;
  return result;
}

/** Evaluates an expression whose value is not wanted. */
export function effect(context: Lowering, expression: Expression): void {
  switch (expression.kind) {
    case 'assign':
      return void assign(context, expression);
    case 'cast':
      return effect(context, expression.operand);
    case 'comma':
      effect(context, expression.left);
      return effect(context, expression.right);
    case 'and':
      return either(
        context,
        expression.left,
        () => effect(context, expression.right),
        () => {},
      );
    case 'or':
      return either(
        context,
        expression.left,
        () => {},
        () => effect(context, expression.right),
      );
    case 'conditional':
      return either(
        context,
        expression.test,
        () => effect(context, expression.yes),
        () => effect(context, expression.no),
      );
    default:
      if (isLvalue(expression) && !(expression.type.qualifiers & VOLATILE))
        lvalueOf(context, expression);
      else value(context, expression);
  }
}

/** A cast that cannot turn zero into anything else, nor anything else into zero. */
function keepsTruth({ type, operand }: { type: Type; operand: Expression }): boolean {
  return (
    type.kind !== 'float' && operand.type.kind !== 'float' && sizeOf(type) >= sizeOf(operand.type)
  );
}

/** Goes to `yes` if a scalar is not zero, and else to `no`. */
export function branch(context: Lowering, test: Expression, yes: Block, no: Block): void {
  const { builder } = context;
  if (test.kind === 'constant') return builder.jump(test.value ? yes : no);
  if (test.kind === 'cast' && keepsTruth(test)) return branch(context, test.operand, yes, no);
  if (test.kind === 'and' || test.kind === 'or') {
    const second = builder.block();
    branch(context, test.left, test.kind === 'or' ? yes : second, test.kind === 'or' ? second : no);
    builder.place(second);
    return branch(context, test.right, yes, no);
  }
  if (test.kind === 'comma') {
    effect(context, test.left);
    return branch(context, test.right, yes, no);
  }
  if (test.kind === 'conditional') {
    return either(
      context,
      test.test,
      () => branch(context, test.yes, yes, no),
      () => branch(context, test.no, yes, no),
    );
  }
  if (test.kind === 'binary' && isComparison(test.operator)) {
    const { operator, left, right } = test;
    const withZero = right.kind === 'constant' && !right.value;
    if (withZero && operator === '!=') return branch(context, left, yes, no);
    if (withZero && operator === '==') return branch(context, left, no, yes);
    return builder.branch(
      RELATIONS[operator],
      workingScalar(left.type),
      value(context, left),
      value(context, right),
      yes,
      no,
    );
  }
  const tested = value(context, test);
  builder.branch('ne', workingScalar(test.type), tested, constant(tested.type, 0), yes, no);
}

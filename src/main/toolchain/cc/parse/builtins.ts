/** The built-in operators that look like functions. */
import { call } from '../check/calls';
import { assignable, bitWidthOf, decay, promote, valueOf } from '../check/conversions';
import * as fold from '../check/fold';
import * as operators from '../check/operators';
import { fail } from '../report';
import type { Token } from '../tokenize/token';
import { newVariable, type Expression } from '../tree';
import { compatibleUnqualified } from '../types/compatibility';
import { quote } from '../types/spelling';
import * as types from '../types/type';
import { INT, SIZE_T, VOID, VOID_POINTER } from '../types/type';
import { typeName } from './declarators';
import { assignment, constantInteger, expression } from './expressions';
import { helperFunction } from './library';
import type { Parser } from './parser';

/** Reads what stands between the parentheses. */
type Builtin = (p: Parser, at: Token) => Expression;

function nextArgument(p: Parser): Expression {
  p.expect(',');
  return assignment(p);
}

const discarded = (value: Expression): Expression => fold.cast(decay(value), VOID);

function argumentList(p: Parser): Expression {
  const list = assignment(p);
  if (list.type.kind !== 'pointer')
    fail(list.at, `this must be a va_list, but is ${quote(list.type)}`);
  return list;
}

const vaStart: Builtin = (p, at) => {
  const list = argumentList(p);
  if (p.is(',')) nextArgument(p);
  const type = p.function?.variable.type;
  if (type?.kind !== 'function' || !type.variadic)
    fail(at, "va_start needs a function whose parameters end in '...'");
  return discarded(
    operators.assign(p.report, list, { kind: 'varargs', type: VOID_POINTER, at }, at),
  );
};

const vaArg: Builtin = (p, at) => {
  const target = argumentList(p);
  operators.requireWritable(target, at);
  p.expect(',');
  const type = typeName(p);
  if (!types.isComplete(type) || type.kind === 'array' || type.kind === 'function') {
    fail(at, `no argument can be ${quote(type)}`);
  }
  const passed = types.promotedArgument(type);
  const size = fold.integer(INT, types.roundUp(types.sizeOf(passed), types.WORD_BYTES), at);
  const previous = fold.held(target.type, at);
  const value = fold.binary('+', previous.type, previous, size, at);
  const step: Expression = {
    kind: 'assign',
    type: previous.type,
    at,
    target,
    value,
    previous,
    postfix: true,
  };
  return fold.cast(operators.dereference(fold.cast(step, types.pointerTo(passed)), at), type);
};

const offsetOf: Builtin = (p, at) => {
  let place = operators.dereference(fold.zero(types.pointerTo(typeName(p)), at), at);
  p.expect(',');
  do {
    p.listener?.member(p.token, place.type);
    place = operators.member(place, p.identifier("a member's name"));
    while (p.accept('[')) {
      place = operators.dereference(operators.binary(p.report, '+', place, expression(p), at), at);
      p.expect(']');
    }
  } while (p.accept('.'));
  if (bitWidthOf(place)) fail(at, 'a bit-field has no offset in bytes');
  return fold.cast(fold.address(place), SIZE_T);
};

const chooseExpression: Builtin = (p) => {
  const first = !!constantInteger(p, 'the choice');
  const [a, b] = [!first, first].map((dead) => p.report.quietIf(dead, () => nextArgument(p)));
  return first ? a : b;
};

const isConstant: Builtin = (p, at) => {
  const value = p.report.quietIf(true, () => assignment(p));
  const isString = value.kind === 'variable' && !!value.variable.characters;
  return fold.integer(INT, value.kind === 'constant' || isString, at);
};

/** Gives its first argument. The others are hints, evaluated only for their effects. */
function hinted(result: (first: Expression) => Expression): Builtin {
  return (p) => {
    let value = result(valueOf(assignment(p)));
    while (p.is(',')) {
      const hint = nextArgument(p);
      if (fold.hasEffects(hint)) value = fold.comma(discarded(hint), value);
    }
    return value;
  };
}

function integerArgument(value: Expression): Expression {
  return value.type.kind === 'integer'
    ? value
    : fail(value.at, `this must be an integer, but is ${quote(value.type)}`);
}

function checkedArithmetic(operator: '+' | '-' | '*'): Builtin {
  return (p, at) => {
    const [first, second] = [assignment(p), nextArgument(p)].map((value) =>
      integerArgument(promote(value)),
    );
    const target = integerArgument(operators.dereference(nextArgument(p), at));
    const wide = types.UNSIGNED_LONG_LONG;
    const magnitudeAndSign = (value: Expression, negated: boolean): Expression[] => {
      const negative = fold.binary('<', INT, value, fold.zero(value.type, at), at);
      const bits = fold.cast(value, wide);
      const magnitude = fold.conditional(negative, fold.unary('negate', bits, at), bits, wide);
      return [magnitude, fold.binary('^', INT, negative, fold.integer(INT, negated, at), at)];
    };
    const span = 1n << BigInt(types.sizeOf(target.type) * 8);
    const least = types.fits(target.type, -1n) ? span / 2n : 0n;
    const range = [least, span - least - 1n].map((limit) => fold.integer(wide, limit, at));
    const low = fold.reference(newVariable('', wide, at), at);
    const helper = fold.reference(
      helperFunction(p, operator === '*' ? 'checked_product' : 'checked_sum')!,
      at,
    );
    const check = (a: Expression, b: Expression): Expression => {
      const operands = [...magnitudeAndSign(a, false), ...magnitudeAndSign(b, operator === '-')];
      const overflowed = call(p.report, helper, [...operands, ...range, fold.address(low)], at);
      return fold.letting(overflowed, (result) =>
        fold.comma(operators.assign(p.report, target, low, at), result),
      );
    };
    return fold.letting(first, (a) => fold.letting(second, (b) => check(a, b)));
  };
}

const allocate: Builtin = (p, at) => {
  const operand = assignable(p.report, assignment(p), SIZE_T, "the argument of 'alloca'");
  return { kind: 'alloca', type: VOID_POINTER, at, operand };
};

const BUILTINS: Record<string, Builtin> = {
  va_start: vaStart,
  va_arg: vaArg,
  va_end: (p) => discarded(argumentList(p)),
  va_copy: (p, at) => discarded(operators.assign(p.report, argumentList(p), nextArgument(p), at)),
  offsetof: offsetOf,
  types_compatible_p: (p, at) => {
    const first = typeName(p);
    p.expect(',');
    return fold.integer(INT, compatibleUnqualified(first, typeName(p)), at);
  },
  choose_expr: chooseExpression,
  constant_p: isConstant,
  expect: hinted((value) => fold.cast(integerArgument(value), types.LONG)),
  assume_aligned: hinted((value) => value),
  prefetch: hinted(discarded),
  add_overflow: checkedArithmetic('+'),
  sub_overflow: checkedArithmetic('-'),
  mul_overflow: checkedArithmetic('*'),
  alloca: allocate,
  unreachable: (_, at) => ({ kind: 'unreachable', type: VOID, at }),
  trap: (_, at) => ({ kind: 'trap', type: VOID, at }),
};

const BY_NAME = new Map(
  Object.entries(BUILTINS).map(([name, read]) => [`__builtin_${name}`, read]),
);

/** No library can supply `alloca`, so it is built in unless the program has its own. */
function builtinNamed(p: Parser, name: string): Builtin | undefined {
  if (name !== 'alloca') return BY_NAME.get(name);
  const binding = p.lookup(name);
  const isExternal =
    binding?.kind === 'variable' && binding.linkage === 'external' && !binding.definition;
  return p.is('(') && (!binding || isExternal) ? allocate : undefined;
}

/** Reads the operands, if `name`, which has just been read, is a built-in operator. */
export function builtinOperator(p: Parser, name: Token): Expression | undefined {
  const read = builtinNamed(p, name.text);
  return read && p.nested(() => p.parenthesised(() => read(p, name)));
}

import { call, calledType } from '../check/calls';
import { bitWidthOf, decay, explicitCast, promote, testOf, valueOf } from '../check/conversions';
import * as fold from '../check/fold';
import * as operators from '../check/operators';
import { fail } from '../report';
import { readStrings } from '../tokenize/literals';
import { PRECEDENCE } from '../tokenize/precedence';
import type { Token } from '../tokenize/token';
import type { Expression, ExpressionOf } from '../tree';
import type { BinaryOperator } from '../types/arithmetic';
import { compatible, compatibleUnqualified } from '../types/compatibility';
import { quote } from '../types/spelling';
import {
  alignmentOf,
  INT,
  isComplete,
  SIZE_T,
  sizeHolderOf,
  unqualified,
  VOID_POINTER,
  type Type,
} from '../types/type';
import { builtinOperator } from './builtins';
import { isIdentifier } from './cursor';
import { typeName } from './declarators';
import { compoundLiteral, literalOf } from './initialisers';
import { labelNumber } from './jumps';
import { characterValue, identifierValue, numberValue, stringValue } from './names';
import { checkOldAssignment } from './old-dialect';
import type { Parser } from './parser';
import { statementExpression } from './statements';

const COMPOUND_ASSIGNMENTS = new Set([
  '+=',
  '-=',
  '*=',
  '/=',
  '%=',
  '&=',
  '|=',
  '^=',
  '<<=',
  '>>=',
]);

/** expression = assignment ("," assignment)* */
export function expression(p: Parser): Expression {
  let result = assignment(p);
  while (p.accept(',')) result = fold.comma(decay(result), decay(assignment(p)));
  return result;
}

/** assignment = conditional (("=" | "+=" | "-=" | ...) assignment)? */
export function assignment(p: Parser): Expression {
  return p.replaceable(readAssignment);
}

function readAssignment(p: Parser): Expression {
  const target = conditional(p);
  if (!p.is('=') && !COMPOUND_ASSIGNMENTS.has(p.token.text)) return target;
  const operator = p.next();
  if (operator.text === '=') checkOldAssignment(p, operator);
  const source = p.nested(() => assignment(p));
  if (operator.text === '=') return operators.assign(p.report, target, source, operator);
  return operators.update(
    p.report,
    operator.text.slice(0, -1) as BinaryOperator,
    target,
    source,
    operator,
  );
}

/** constant = conditional, which must fold to an integer */
export function integerConstantExpression(p: Parser, what: string): ExpressionOf<'constant'> {
  const at = p.token;
  const value = valueOf(p.nested(() => p.replaceable(conditional)));
  if (value.kind !== 'constant' || value.type.kind !== 'integer')
    fail(at, `${what} must be an integer constant`);
  return value;
}

export function constantInteger(p: Parser, what: string): bigint {
  return integerConstantExpression(p, what).value;
}

/** Whether a test is a constant with this outcome. */
export function isAlways(outcome: boolean, test: Expression): boolean {
  return test.kind === 'constant' && !!test.value === outcome;
}

/** conditional = binary ("?" expression? ":" conditional)? */
function conditional(p: Parser): Expression {
  const first = binary(p, 1);
  const at = p.accept('?');
  if (!at) return first;
  const test = testOf(first);
  const branch = (outcome: boolean, read: (p: Parser) => Expression): Expression =>
    p.nested(() => p.report.quietIf(isAlways(!outcome, test), () => read(p)));
  const yes = p.is(':') ? undefined : branch(true, expression);
  p.expect(':');
  const no = branch(false, conditional);
  if (yes) return operators.conditional(p.report, [test, yes, no], at);
  return fold.letting(promote(test), (value) =>
    operators.conditional(p.report, [value, value, no], at),
  );
}

/**
 * binary = unary (operator unary)*
 *
 * By precedence climbing: it takes only operators that bind at least as tightly as `loosest`.
 */
function binary(p: Parser, loosest: number): Expression {
  let left = unary(p);
  for (;;) {
    const precedence = PRECEDENCE.get(p.token.text) ?? 0;
    if (precedence < loosest) return left;
    const operator = p.next();
    if (operator.text === '&&' || operator.text === '||') {
      const kind = operator.text === '&&' ? 'and' : 'or';
      const test = testOf(left);
      const right = p.report.quietIf(isAlways(kind === 'or', test), () =>
        binary(p, precedence + 1),
      );
      left = fold.logical(kind, test, testOf(right), operator);
    } else {
      left = operators.binary(
        p.report,
        operator.text as BinaryOperator,
        left,
        binary(p, precedence + 1),
        operator,
      );
    }
  }
}

function opensType(p: Parser): boolean {
  return p.is('(') && p.startsType(p.peek());
}

/** Reads `(type)` and calls `use`. The result first computes the type's variable array sizes. */
function withType(p: Parser, use: (type: Type) => Expression): Expression {
  const sizes: Expression[] = [];
  const type = p.gatheringSizes(p.sizes && sizes, () =>
    p.nested(() => p.parenthesised(() => typeName(p))),
  );
  return sizes.reduceRight((result, size) => fold.comma(size, decay(result)), use(type));
}

/** cast = "(" type-name ")" (unary | "{" ... "}" postfix) */
function cast(p: Parser): Expression {
  const at = p.token;
  return withType(p, (type) => {
    if (p.is('{')) return postfix(p, compoundLiteral(p, type));
    const operand = p.nested(() => unary(p));
    const members = type.kind === 'record' && type.body.keyword === 'union' && type.body.members;
    const chosen =
      members && members.find((member) => compatibleUnqualified(member.type, decay(operand).type));
    if (chosen) return literalOf(p, type, [{ ...chosen, value: valueOf(operand) }], at);
    return { ...explicitCast(operand, type, at), at };
  });
}

/** measure = ("sizeof" | "_Alignof") ("(" type-name ")" | unary) */
function measure(p: Parser, operator: Token): Expression {
  const isSize = operator.text === 'sizeof';
  const ofType = (type: Type): Expression => {
    if (type.kind !== 'void' && !isComplete(type) && (isSize || type.kind !== 'array')) {
      fail(operator, `the size of ${quote(type)} is not known`);
    }
    return isSize
      ? fold.sizeExpression(type, operator)
      : fold.integer(SIZE_T, alignmentOf(type), operator);
  };
  if (opensType(p)) {
    return withType(p, (type) =>
      ofType(p.is('{') ? postfix(p, compoundLiteral(p, type)).type : type),
    );
  }
  const operand = p.nested(() => p.report.quietIf(true, () => unary(p)));
  if (operand.kind === 'member' && bitWidthOf(operand))
    fail(operator, 'a bit-field has no size in bytes');
  const result = ofType(operand.type);
  return isSize && sizeHolderOf(operand.type) ? fold.comma(decay(operand), result) : result;
}

function step(p: Parser, operator: Token, target: Expression, isPostfix: boolean): Expression {
  const one = fold.integer(INT, 1, operator);
  return operators.update(
    p.report,
    operator.text === '++' ? '+' : '-',
    target,
    one,
    operator,
    isPostfix,
  );
}

/**
 * unary = ("+" | "-" | "~" | "!" | "&" | "*" | "++" | "--") unary
 *       | "&&" name | measure | cast | primary postfix
 */
function unary(p: Parser): Expression {
  const { token } = p;
  const operand = (): Expression => {
    p.next();
    return p.nested(() => unary(p));
  };
  switch (token.text) {
    case '+':
    case '-':
    case '~':
    case '!':
      return operators.unary(token, operand());
    case '&':
      return operators.addressOf(operand(), token);
    case '*':
      return operators.dereference(operand(), token);
    case '++':
    case '--':
      return step(p, token, operand(), false);
    case '&&':
      p.next();
      return fold.integer(VOID_POINTER, labelNumber(p), token);
    case 'sizeof':
    case '_Alignof':
      return measure(p, p.next());
    default:
      return opensType(p) ? cast(p) : postfix(p, primary(p));
  }
}

function element(p: Parser, base: Expression, open: Token): Expression {
  const index = p.nested(() => expression(p));
  p.expect(']');
  if (![base, index].some((operand) => decay(operand).type.kind === 'pointer')) {
    fail(open, `${quote(base.type)} is not an array or a pointer, so it has no elements`);
  }
  return operators.dereference(operators.binary(p.report, '+', base, index, open), open);
}

function called(p: Parser, callee: Expression, open: Token): Expression {
  p.listener?.call(open, callee);
  const args = p.nested(() => p.list(')', () => assignment(p)));
  // The type of the result is known even if the arguments are wrong.
  return (
    p.dispensable(() => call(p.report, callee, args, open)) ??
    fold.held(calledType(callee.type)?.returns ?? INT, open)
  );
}

/**
 * postfix = ("[" expression "]" | "(" arguments? ")" | ("." | "->") name | "++" | "--")*
 * arguments = assignment ("," assignment)*
 */
function postfix(p: Parser, first: Expression): Expression {
  let result = first;
  for (;;) {
    const { token } = p;
    if (p.accept('[')) {
      result = element(p, result, token);
    } else if (p.accept('(')) {
      result = called(p, result, token);
    } else if (p.accept('.')) {
      p.listener?.member(p.token, result.type);
      result = operators.member(result, p.identifier("a member's name"));
    } else if (p.accept('->')) {
      p.listener?.member(p.token, result.type);
      if (result.type.kind === 'record')
        fail(token, `${quote(result.type)} is not a pointer; use '.'`);
      result = operators.member(
        operators.dereference(result, token),
        p.identifier("a member's name"),
      );
    } else if (p.accept('++') || p.accept('--')) {
      result = step(p, token, result, true);
    } else {
      return result;
    }
  }
}

/** generic-selection = assignment ("," (type-name | "default") ":" assignment)* */
function genericSelection(p: Parser, at: Token): Expression {
  const type = unqualified(decay(p.report.quietIf(true, () => assignment(p))).type);
  let chosen: Expression | undefined;
  let fallback: Expression | undefined;
  while (p.accept(',')) {
    const isDefault = p.accept('default');
    const matches = !isDefault && compatible(typeName(p), type);
    p.expect(':');
    const value = p.report.quietIf(!matches, () => assignment(p));
    if (matches && chosen) fail(value.at, `_Generic has two choices for ${quote(type)}`);
    if (matches) chosen = value;
    if (isDefault) fallback = value;
  }
  return chosen ?? fallback ?? fail(at, `_Generic has no choice for ${quote(type)}`);
}

/**
 * primary = name | builtin "(" ... ")" | number | character | string+
 *         | "_Generic" "(" generic-selection ")" | "(" (expression | block) ")"
 */
function primary(p: Parser): Expression {
  const { token } = p;
  if (isIdentifier(token)) return builtinOperator(p, p.next()) ?? identifierValue(p, token);
  if (token.kind === 'number') return numberValue(p, p.next());
  if (token.kind === 'character') return characterValue(p, p.next());
  if (token.kind === 'string') {
    const strings = p.strings();
    if (strings.some(({ text }) => /\?\?[=/'()!<>-]/.test(text))) {
      p.report.warn(token, 'a trigraph in a string is left as it is written');
    }
    return stringValue(p, readStrings(strings), token);
  }
  if (p.accept('_Generic'))
    return p.nested(() => p.parenthesised(() => genericSelection(p, token)));
  if (!p.is('(')) fail(token, p.expected('an expression'));
  return p.nested(() =>
    p.parenthesised(() => (p.is('{') ? statementExpression(p) : expression(p))),
  );
}

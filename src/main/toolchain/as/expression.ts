import { signExtend, WORD_MASK } from '../../pdp11/bytes';
import type { Binding } from '../../pdp11/object-file';
import type { FragmentBuilder, Location } from './fragment-builder';
import { BUILT_IN_NUMBERS, keyword, KEYWORDS, type Keyword } from './keywords';
import { AssemblyFault, type Position } from './scanner';

export interface AssemblySymbol {
  kind: 'symbol';
  name: string;
  binding: Binding;
  /** A label's location, or the last expression that was assigned. */
  definition: Expression | undefined;
  /** Where that was given. */
  position: Position | undefined;
  role: 'label' | 'assigned' | 'temporary' | undefined;
  commonSize: number;
}

export const OPERATORS = ['+', '-', '*', '/', '%', '&', '|', '<<', '>>', '!', '^'] as const;
export type Operator = (typeof OPERATORS)[number];

interface Operation {
  kind: 'operation';
  operator: Operator;
  left: Expression;
  right: Expression;
}

export type Expression = number | Keyword | Location | AssemblySymbol | Operation;

/** `offset` beyond a fragment's start, beyond a symbol that the linker settles, or beyond zero. */
export interface Value {
  offset: number;
  base: FragmentBuilder | AssemblySymbol | undefined;
}

/** Bounds the work and the depth of one evaluation, and so ends a circular definition. */
const MOST_TERMS = 2000;

function calculate(operator: Operator, left: number, right: number): number {
  if (right === 0 && (operator === '/' || operator === '%')) {
    throw new AssemblyFault('division by zero');
  }
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return Math.trunc(left / signExtend(right));
    case '%':
      return left % signExtend(right);
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '<<':
      return right < 16 ? left << right : 0;
    case '>>':
      return right < 16 ? left >> right : 0;
    case '!':
      return left + ~right;
    case '^':
      return left;
  }
}

/** The keyword that an expression names, if no definition or declaration has taken the name. */
export function keywordOf(expression: Expression): Keyword | undefined {
  if (typeof expression === 'number') return undefined;
  if (expression.kind === 'keyword') return expression;
  return expression.kind === 'symbol' && isUnclaimed(expression)
    ? KEYWORDS.get(expression.name)
    : undefined;
}

export function isUnclaimed({ definition, binding }: AssemblySymbol): boolean {
  return definition === undefined && binding === 'local';
}

export function isRegister(expression: Expression): expression is Keyword {
  return (
    typeof expression === 'object' &&
    expression.kind === 'keyword' &&
    expression.syntax === 'registerName'
  );
}

/** Applies an operator, at once if it can: registers and mnemonics must be known while parsing. */
export function combine(operator: Operator, left: Expression, right: Expression): Expression {
  if (typeof right === 'number') {
    if (typeof left === 'number') return calculate(operator, left, right) & WORD_MASK;
    if (isRegister(left)) {
      const value = calculate(operator, left.value, right) & WORD_MASK;
      return operator === '^' ? value : keyword('registerName', value);
    }
  }
  const model = operator === '^' ? keywordOf(right) : undefined;
  if (model) return keyword(model.syntax, evaluateNumber(left));
  return { kind: 'operation', operator, left, right };
}

function notYetKnown({ name, definition }: AssemblySymbol): AssemblyFault {
  return new AssemblyFault(
    definition === undefined
      ? `'${name}' is not defined, and its value is needed here`
      : `'${name}' is weak, so only the linker knows its value`,
  );
}

function misuse(...values: Value[]): AssemblyFault {
  for (const { base } of values) if (base?.kind === 'symbol') return notYetKnown(base);
  return new AssemblyFault(
    'an address can only have a number added or subtracted, or an address in the same section and fragment subtracted',
  );
}

function operate(operator: Operator, left: Value, right: Value): Value {
  const offset = calculate(operator, left.offset, right.offset) & WORD_MASK;
  if (operator === '^') return { offset, base: right.base };
  if (!left.base && !right.base) return { offset, base: undefined };
  if (operator === '+' && !(left.base && right.base))
    return { offset, base: left.base ?? right.base };
  if (operator === '-' && !right.base) return { offset, base: left.base };
  if (operator === '-' && left.base === right.base) return { offset, base: undefined };
  throw misuse(left, right);
}

function builtInValue(symbol: AssemblySymbol): number | undefined {
  if (!isUnclaimed(symbol)) return undefined;
  return BUILT_IN_NUMBERS.get(symbol.name) ?? KEYWORDS.get(symbol.name)?.value;
}

/** With `forLinker`, a weak definition is left for the linker, which may prefer another. */
export function evaluate(root: Expression, forLinker = false): Value {
  let terms = 0;

  function symbolValue(symbol: AssemblySymbol): Value {
    const { definition, name } = symbol;
    if (definition === undefined) {
      if (symbol.role === 'temporary') throw new AssemblyFault(`no label '${name}:' follows`);
      const offset = builtInValue(symbol);
      return { offset: offset ?? 0, base: offset === undefined ? symbol : undefined };
    }
    if (isRegister(definition)) {
      throw new AssemblyFault(`'${name}' names a register, so it must be defined before its use`);
    }
    return forLinker && symbol.binding === 'weak' ? { offset: 0, base: symbol } : visit(definition);
  }

  function visit(expression: Expression): Value {
    if (++terms > MOST_TERMS) {
      throw new AssemblyFault(`this depends on itself, or has more than ${MOST_TERMS} terms`);
    }
    if (typeof expression === 'number') return { offset: expression, base: undefined };
    switch (expression.kind) {
      case 'keyword':
        return { offset: expression.value, base: undefined };
      case 'location':
        return { offset: expression.fragment.offsetOf(expression), base: expression.fragment };
      case 'symbol':
        return symbolValue(expression);
      case 'operation':
        return operate(expression.operator, visit(expression.left), visit(expression.right));
    }
  }

  return visit(root);
}

/** The value of an expression that must not depend on where the linker puts things. */
export function evaluateNumber(expression: Expression): number {
  const { offset, base } = evaluate(expression);
  if (base?.kind === 'symbol') throw notYetKnown(base);
  if (base) throw new AssemblyFault('a number is needed here, not an address');
  return offset;
}

/** The offset of an address that must lie in `fragment`. */
export function evaluateOffset(
  expression: Expression,
  fragment: FragmentBuilder,
  otherwise: string,
): number {
  const { offset, base } = evaluate(expression);
  if (base === fragment) return offset;
  throw base?.kind === 'symbol' && isUnclaimed(base)
    ? notYetKnown(base)
    : new AssemblyFault(otherwise);
}

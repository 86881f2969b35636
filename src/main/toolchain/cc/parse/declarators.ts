import { valueOf } from '../check/conversions';
import * as fold from '../check/fold';
import { LIMITS } from '../limits';
import { fail } from '../report';
import type { Token } from '../tokenize/token';
import { newVariable, type Attributes, type Expression, type Scope, type Variable } from '../tree';
import { quote } from '../types/spelling';
import {
  arrayOf,
  isComplete,
  pointerTo,
  qualified,
  SIZE_T,
  sizeHolderOf,
  sizeOf,
  unqualified,
  type FunctionType,
  type Type,
} from '../types/type';
import { pastAttributes, readAttributes, withMode } from './attributes';
import { isIdentifier } from './cursor';
import { assignment } from './expressions';
import { QUALIFIERS } from './keywords';
import type { Parser } from './parser';
import { qualifierOf, specifiers, typeSpecifiers, type Specifiers } from './specifiers';

/** What a function's body needs from its parameter list. */
export interface ParameterList {
  scope: Scope;
  variables: Variable[];
  /** The identifiers of an old-style list. */
  names: Token[];
  sizes: Expression[];
}

export interface Declarator {
  name?: Token;
  type: Type;
  /** When it declares a function with a list of its own. */
  parameters?: ParameterList;
}

/** Makes a pointer, an array or a function out of a type. */
interface Derivation {
  derive(type: Type): Type;
  parameters?: ParameterList;
}

type Naming = 'required' | 'optional' | 'none';

function qualifierList(p: Parser, attributes: Attributes): number {
  let qualifiers = 0;
  for (readAttributes(p, attributes); QUALIFIERS.has(p.token.text); readAttributes(p, attributes)) {
    qualifiers |= qualifierOf(p.next());
  }
  return qualifiers;
}

function sizedArray(of: Type, length: bigint | number, at: Token): Type {
  if (length < 0) fail(at, `an array cannot have ${length} elements`);
  const bytes = BigInt(length) * BigInt(sizeOf(of));
  if (bytes > LIMITS.objectBytes)
    fail(at, `this array has ${bytes} bytes, more than a 16-bit address reaches`);
  return arrayOf(of, Number(length));
}

/** array-suffix = "[" ("static" | qualifier)* (assignment | "*")? "]" */
function arraySuffix(p: Parser, open: Token): Derivation {
  // These say something only of the pointer that a parameter becomes.
  while (p.is('static') || QUALIFIERS.has(p.token.text)) p.next();
  const unspecified = p.is('*') && p.peek().text === ']' && p.next();
  const length = p.is(']') ? undefined : valueOf(assignment(p));
  if (length && length.type.kind !== 'integer')
    fail(length.at, "an array's length must be an integer");
  p.expect(']');
  const derive = (of: Type): Type => {
    if (of.kind === 'function' || !isComplete(of)) {
      fail(open, `an array cannot hold ${quote(of)}, whose size is not known`);
    }
    if (!length && !unspecified) return arrayOf(of);
    if (length?.kind === 'constant' && !sizeHolderOf(of)) return sizedArray(of, length.value, open);
    if (!p.sizes)
      fail(length?.at ?? open, "outside a function, an array's length must be a constant");
    const sizeHolder = newVariable('', SIZE_T, open);
    if (length) {
      const value = fold.binary(
        '*',
        SIZE_T,
        fold.cast(length, SIZE_T),
        fold.sizeExpression(of, open),
        open,
      );
      p.sizes.push({
        kind: 'assign',
        type: SIZE_T,
        at: open,
        target: fold.reference(sizeHolder, open),
        value,
      });
    }
    return { ...arrayOf(of), sizeHolder };
  };
  return { derive };
}

/** A parameter that is written as an array or a function is a pointer. */
export function parameterType(type: Type, at: Token): Type {
  if (type.kind === 'void') fail(at, "a parameter cannot be 'void'");
  if (type.kind === 'array') return pointerTo(type.of);
  return type.kind === 'function' ? pointerTo(type) : type;
}

/** parameter = specifiers declarator, whose name may be left out */
function parameter(p: Parser): Variable {
  const start = p.token;
  if (!p.startsDeclaration() && !isIdentifier(start)) fail(start, p.expected('a parameter'));
  const base = specifiers(p);
  const { storage, attributes } = base;
  if (storage && storage.text !== 'register')
    fail(storage, `a parameter cannot be '${storage.text}'`);
  const { name, type } = readDeclarator(p, base, attributes, 'optional');
  const variable = newVariable(name?.text ?? '', parameterType(type, name ?? start), name ?? start);
  if (name) p.bind(name, variable);
  return variable;
}

/**
 * function-suffix = "(" ("void" | parameters | name ("," name)*)? ")"
 * parameters = (parameter ",")* (parameter | "...")
 */
function functionSuffix(p: Parser, open: Token): Derivation {
  const list: ParameterList = {
    scope: { parent: p.scope, names: new Map() },
    variables: [],
    names: [],
    sizes: [],
  };
  const isOldStyle =
    p.is(')') || (!p.startsDeclaration() && [',', ')'].includes(p.peek().text) && !p.is('...'));
  const span = { from: p.index, to: p.index };
  let variadic = false;
  const readPrototype = (): void => {
    const isVoid = p.is('void') || p.typedefNamed(p.token)?.kind === 'void';
    if (isVoid && p.peek().text === ')') return void p.next();
    do {
      variadic = !!p.accept('...');
      if (!variadic) p.dispensable(() => list.variables.push(parameter(p)));
    } while (!variadic && p.accept(','));
  };
  if (isOldStyle) {
    list.names = p.list(')', () => p.identifier("a parameter's name"));
  } else {
    p.inScope(() => p.gatheringSizes(list.sizes, readPrototype), list.scope);
    p.expect(')');
  }
  span.to = p.index - Number(p.peek(-1).text === ')');
  const parameters = isOldStyle ? undefined : list.variables.map(({ type }) => unqualified(type));
  const derive = (returns: Type): Type => {
    if (returns.kind === 'array' || returns.kind === 'function') {
      fail(open, `a function cannot return ${quote(returns)}, only a pointer to it`);
    }
    const type: FunctionType = {
      kind: 'function',
      qualifiers: 0,
      returns: unqualified(returns),
      parameters,
      variadic,
    };
    p.listener?.parameters(type, list, span);
    return type;
  };
  return { derive, parameters: list };
}

/** Tells `(*f)` from the parameter list of a function with no name. */
function opensGroup(p: Parser, naming: Naming): boolean {
  if (!p.is('(')) return false;
  if (naming === 'required') return true;
  const inside = p.peek(pastAttributes(p, 1));
  return inside.text !== ')' && inside.text !== '...' && !p.startsDeclaration(inside);
}

/**
 * declarator = ("*" qualifier*)* (name | "(" declarator ")")? (array-suffix | function-suffix)*
 *
 * A declarator is read inside out, so this gives its steps in the order in which they apply to the
 * base type: the pointers, the suffixes from right to left, then what is in the parentheses.
 */
function derivations(
  p: Parser,
  attributes: Attributes,
  naming: Naming,
): { name?: Token; steps: Derivation[] } {
  const pointers: Derivation[] = [];
  readAttributes(p, attributes);
  while (p.accept('*')) {
    const qualifiers = qualifierList(p, attributes);
    p.requireShallow(pointers.push({ derive: (type) => qualified(pointerTo(type), qualifiers) }));
  }
  let inner: ReturnType<typeof derivations> = { steps: [] };
  if (opensGroup(p, naming)) {
    inner = p.nested(() => p.parenthesised(() => derivations(p, attributes, naming)));
  } else if (naming === 'required' || (naming === 'optional' && isIdentifier(p.token))) {
    inner.name = p.identifier('a name');
  }
  const suffixes: Derivation[] = [];
  while (p.is('[') || p.is('(')) {
    const open = p.next();
    p.requireShallow(
      suffixes.push(p.nested(() => (open.text === '[' ? arraySuffix : functionSuffix)(p, open))),
    );
  }
  return { name: inner.name, steps: [...pointers, ...suffixes.reverse(), ...inner.steps] };
}

function readDeclarator(
  p: Parser,
  base: Specifiers,
  attributes: Attributes,
  naming: Naming,
): Declarator {
  const from = p.index;
  const { name, steps } = derivations(p, attributes, naming);
  readAttributes(p, attributes);
  const type = steps.reduce((inner, step) => step.derive(inner), withMode(base.type, attributes));
  const result = { name, type, parameters: steps.at(-1)?.parameters };
  p.listener?.declarator(result, base, { from, to: p.index });
  return result;
}

/** Attributes that are met on the way are added to `attributes`. */
export function declarator(
  p: Parser,
  base: Specifiers,
  attributes: Attributes,
): Declarator & { name: Token } {
  const result = readDeclarator(p, base, attributes, 'required');
  return { ...result, name: result.name! };
}

/** type-name = specifiers declarator, with no name */
export function typeName(p: Parser): Type {
  if (!p.startsType()) fail(p.token, p.expected('a type'));
  const base = typeSpecifiers(p);
  return readDeclarator(p, base, base.attributes, 'none').type;
}

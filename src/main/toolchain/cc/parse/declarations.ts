import { decay, valueOf } from '../check/conversions';
import * as fold from '../check/fold';
import { fail, refuse } from '../report';
import { readText } from '../tokenize/literals';
import type { Token } from '../tokenize/token';
import {
  newVariable,
  type Attributes,
  type Expression,
  type Initialiser,
  type Statement,
  type Variable,
} from '../tree';
import { compatible } from '../types/compatibility';
import { quote } from '../types/spelling';
import {
  alignmentOf,
  CONST,
  isArithmetic,
  isComplete,
  isVariablyModified,
  qualified,
  sizeHolderOf,
  unqualified,
  WORD_BYTES,
  type Type,
} from '../types/type';
import { readAttributes } from './attributes';
import { isIdentifier } from './cursor';
import { declarator, type Declarator } from './declarators';
import { assignment, constantInteger } from './expressions';
import { functionDefinition, startsFunctionBody } from './functions';
import { initialiser, initialiseStatic, requireWithin } from './initialisers';
import { declareLinked } from './linkage';
import { checkOldInitialiser } from './old-dialect';
import type { Parser } from './parser';
import { specifiers, type Specifiers } from './specifiers';

/** All that one declarator and its specifiers say. */
export interface Declared extends Declarator {
  name: Token;
  storage?: string;
  inline: boolean;
  attributes: Attributes;
}

/** static-assertion = "_Static_assert" "(" constant ("," string+)? ")" ";" */
export function staticAssertion(p: Parser): void {
  const at = p.next();
  p.expect('(');
  const holds = constantInteger(p, 'a static assertion');
  const message = p.accept(',') ? `: ${readText(p.strings())}` : '';
  p.expect(')');
  p.expect(';');
  if (!holds) p.report.error(at, `static assertion failed${message}`);
}

/** declared = declarator ("asm" "(" string+ ")")? attributes */
function declared(p: Parser, base: Specifiers): Declared {
  const attributes = { ...base.attributes };
  const { name, type, parameters } = declarator(p, base, attributes);
  if (p.accept('asm')) attributes.assemblyName = p.parenthesised(() => readText(p.strings()));
  readAttributes(p, attributes);
  return { name, type, parameters, storage: base.storage?.text, inline: base.inline, attributes };
}

function declareTypedef(p: Parser, { name, type, attributes }: Declared): void {
  const earlier = p.scope.names.get(name.text);
  if (earlier?.kind === 'typedef' && compatible(earlier.type, type)) return p.bind(name, earlier);
  p.bind(name, {
    kind: 'typedef',
    type: attributes.aligned ? { ...type, alignment: attributes.aligned } : type,
  });
}

function requireSize({ name, type, at }: Variable): void {
  if (!isComplete(type)) fail(at, `'${name}' cannot be ${quote(type)}, whose size is not known`);
}

function noteConstant(variable: Variable, entries: Initialiser): void {
  const { type, attributes } = variable;
  const value = entries.at(-1)?.value;
  const isFixed = isArithmetic(type) && type.qualifiers === CONST && !attributes.weak;
  if (isFixed && value?.kind === 'constant') variable.constant = value.value;
}

function staticInitialiser(p: Parser, variable: Variable, name: Token): void {
  if (variable.image) fail(name, `'${name.text}' is already defined`);
  const { type, entries } = initialiser(p, variable.type);
  variable.type = type;
  initialiseStatic(variable, entries);
  noteConstant(variable, entries);
}

function declareStaticLocal(p: Parser, { name, type, attributes }: Declared): void {
  if (sizeHolderOf(type)) fail(name, "a static array's length must be a constant");
  const variable = p.newStatic(name.text, type, name, 'none');
  variable.attributes = attributes;
  p.bind(name, variable);
  if (p.accept('=')) staticInitialiser(p, variable, name);
  requireSize(variable);
}

function declareLocal(p: Parser, { name, type }: Declared, body: Statement[]): void {
  const variable = newVariable(name.text, type, name);
  p.bind(name, variable);
  if (p.accept('=')) {
    const { type: completed, entries } = initialiser(p, type);
    requireWithin((variable.type = completed), entries);
    noteConstant(variable, entries);
    body.push({ kind: 'initialise', at: name, variable, initialiser: entries });
  }
  requireSize(variable);
  if (sizeHolderOf(type)) {
    body.push({ kind: 'allocate', at: name, variable, size: fold.sizeExpression(type, name) });
    p.around.arrays = { variable, outer: p.around.arrays };
  }
}

function declareInferred(p: Parser, base: Specifiers, body: Statement[]): void {
  const name = p.identifier('a name');
  if (!p.function || base.storage?.text === 'static')
    refuse(name, "'__auto_type' for a static object");
  p.expect('=');
  const value = valueOf(assignment(p));
  const variable = newVariable(
    name.text,
    qualified(unqualified(value.type), base.type.qualifiers),
    name,
  );
  p.bind(name, variable);
  body.push({
    kind: 'initialise',
    at: name,
    variable,
    initialiser: [{ type: variable.type, offset: 0, value }],
  });
}

function warnIfOveraligned(p: Parser, name: Token, type: Type, { aligned = 1 }: Attributes): void {
  if (type.kind === 'function' || Math.max(aligned, alignmentOf(type)) <= WORD_BYTES) return;
  p.report.warn(
    name,
    `'${name.text}' is aligned to a word only, which is all that this machine needs`,
  );
}

function declare(p: Parser, one: Declared, body: Statement[]): void {
  const { name, type, storage } = one;
  if (storage === 'typedef') return declareTypedef(p, one);
  warnIfOveraligned(p, name, type, one.attributes);
  if (storage === 'register' && one.attributes.assemblyName)
    refuse(name, 'a variable in a named register');
  if (p.function && type.kind !== 'function' && storage !== 'extern') {
    return storage === 'static' ? declareStaticLocal(p, one) : declareLocal(p, one, body);
  }
  if (type.kind !== 'function' && isVariablyModified(type))
    fail(name, "an external array's length must be a constant");
  const variable = declareLinked(p, one);
  if (p.accept('=')) {
    if (p.function)
      fail(name, `'${name.text}' is defined elsewhere, so it cannot be initialised here`);
    staticInitialiser(p, variable, name);
  } else if (type.kind !== 'function' && storage !== 'extern') {
    checkOldInitialiser(p);
    variable.tentative = true;
  }
}

/**
 * declaration = specifiers (init-declarator ("," init-declarator)*)? ";"
 *             | specifiers declared function-body | static-assertion
 * init-declarator = declared ("=" initialiser)?
 *
 * What it does at run time is added to `body`.
 */
export function declaration(p: Parser, body: Statement[]): void {
  if (p.is('_Static_assert')) return staticAssertion(p);
  const withSizes = <T>(read: () => T): T => {
    const sizes: Expression[] = [];
    const result = p.gatheringSizes(p.function && sizes, read);
    for (const size of sizes) body.push({ kind: 'expression', at: size.at, value: decay(size) });
    return result;
  };
  const base = withSizes(() => specifiers(p));
  if (base.inferred) {
    declareInferred(p, base, body);
  } else if (!p.is(';')) {
    let isFirst = true;
    do {
      const one = withSizes(() => declared(p, base));
      if (isFirst && startsFunctionBody(p, one)) return functionDefinition(p, one);
      p.dispensable(() => declare(p, one, body));
      isFirst = false;
    } while (p.accept(','));
  }
  p.expect(';');
}

/** external-declaration = declaration | "asm" "(" string+ ")" ";" | ";" */
export function externalDeclaration(p: Parser): void {
  if (p.accept(';')) return;
  if (p.accept('asm')) {
    p.unit.assembly.push(p.parenthesised(() => readText(p.strings())));
    return void p.expect(';');
  }
  const isImplicitInt = isIdentifier(p.token) || p.is('*') || p.is('(');
  if (!isImplicitInt && !p.startsDeclaration() && !p.is('_Static_assert')) {
    fail(p.token, p.is('}') ? "this '}' closes nothing" : p.expected('a declaration'));
  }
  declaration(p, []);
}

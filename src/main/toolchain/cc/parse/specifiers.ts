import { bitWidthOf } from '../check/conversions';
import { hasEffects } from '../check/fold';
import { fail } from '../report';
import type { Token } from '../tokenize/token';
import type { Attributes } from '../tree';
import * as types from '../types/type';
import type { Type } from '../types/type';
import { alignmentValue, readAttributes } from './attributes';
import { isIdentifier } from './cursor';
import { typeName } from './declarators';
import { expression } from './expressions';
import { BASIC_TYPES, QUALIFIERS, STORAGE_CLASSES } from './keywords';
import type { Span } from './listener';
import { undeclared } from './names';
import type { Parser } from './parser';
import { enumSpecifier, recordSpecifier } from './tags';

export interface Specifiers {
  type: Type;
  /** `typedef`, `extern`, `static`, `auto` or `register`. */
  storage?: Token;
  inline: boolean;
  /** `__auto_type`: the type is the initialiser's. */
  inferred: boolean;
  attributes: Attributes;
  span: Span;
}

/** The basic types, keyed by their keywords in alphabetical order, without `int`. */
const BASIC: ReadonlyMap<string, Type> = new Map(
  Object.entries({
    void: types.VOID,
    _Bool: types.BOOL,
    char: types.CHAR,
    'char signed': types.SIGNED_CHAR,
    'char unsigned': types.UNSIGNED_CHAR,
    short: types.SHORT,
    'short signed': types.SHORT,
    'short unsigned': types.UNSIGNED_SHORT,
    '': types.INT,
    signed: types.INT,
    unsigned: types.UNSIGNED,
    long: types.LONG,
    'long signed': types.LONG,
    'long unsigned': types.UNSIGNED_LONG,
    'long long': types.LONG_LONG,
    'long long signed': types.LONG_LONG,
    'long long unsigned': types.UNSIGNED_LONG_LONG,
    float: types.FLOAT,
    double: types.DOUBLE,
    'double long': types.LONG_DOUBLE,
  }),
);

function basicType(words: Token[]): Type {
  const written = words.map(({ text }) => text);
  const sorted = written.toSorted();
  const type = BASIC.get(
    sorted.filter((word, index) => word !== 'int' || sorted[index + 1] === 'int').join(' '),
  );
  const suitsInt = type?.kind === 'integer' && type.size > 1;
  if (!type || (written.includes('int') && !suitsInt))
    fail(words[0], `'${written.join(' ')}' is not a type`);
  return type;
}

export function qualifierOf({ text }: Token): number {
  return text === 'const' ? types.CONST : text === 'volatile' ? types.VOLATILE : 0;
}

function typeOfOperand(p: Parser): Type {
  if (p.startsType()) return typeName(p);
  const operand = p.report.quietIf(true, () => expression(p));
  if (bitWidthOf(operand)) fail(operand.at, "'typeof' cannot be used on a bit-field");
  if (types.isVariablyModified(operand.type) && hasEffects(operand)) p.sizes?.push(operand);
  return operand.type;
}

/** named-type = record | enum | "typeof" "(" (type-name | expression) ")" | "__builtin_va_list" */
function namedType(p: Parser): Type | undefined {
  if (p.is('struct') || p.is('union')) return p.nested(() => recordSpecifier(p));
  if (p.is('enum')) return p.nested(() => enumSpecifier(p));
  if (p.accept('typeof')) return p.nested(() => p.parenthesised(() => typeOfOperand(p)));
  return p.accept('__builtin_va_list') && types.VOID_POINTER;
}

/**
 * specifiers = (basic-type | named-type | typedef-name | qualifier | storage-class | attributes
 *              | "inline" | "_Noreturn" | "__auto_type" | "_Alignas" "(" ... ")")*
 *
 * With no type among them, the type is `int`, as in C89.
 */
export function specifiers(p: Parser): Specifiers {
  const span = { from: p.index, to: p.index };
  const result: Specifiers = {
    type: types.INT,
    inline: false,
    inferred: false,
    attributes: {},
    span,
  };
  const { attributes } = result;
  const words: Token[] = [];
  const named: Type[] = [];
  const first = p.token;
  let qualifiers = 0;
  for (;;) {
    const { token } = p;
    if (BASIC_TYPES.has(token.text)) {
      words.push(p.next());
    } else if (QUALIFIERS.has(token.text)) {
      qualifiers |= qualifierOf(p.next());
    } else if (STORAGE_CLASSES.has(token.text)) {
      if (result.storage) fail(token, `'${token.text}' cannot go with '${result.storage.text}'`);
      result.storage = p.next();
    } else if (isIdentifier(token)) {
      if (words.length || named.length || result.inferred) break;
      const type = p.typedefNamed(token);
      if (!type && (isIdentifier(p.peek()) || p.peek().text === '*'))
        undeclared(p, token, 'a known type');
      if (!type) break;
      named.push(type);
      p.listener?.used(token, p.lookup(token.text) ?? { kind: 'typedef', type });
      p.next();
    } else if (p.is('__attribute__')) {
      readAttributes(p, attributes);
    } else if (p.accept('inline')) {
      result.inline = true;
    } else if (p.accept('_Noreturn')) {
      attributes.noreturn = true;
    } else if (p.accept('__auto_type')) {
      result.inferred = true;
    } else if (p.accept('_Alignas')) {
      const asked = p.parenthesised(() =>
        p.startsType() ? types.alignmentOf(typeName(p)) : alignmentValue(p),
      );
      attributes.aligned = Math.max(attributes.aligned ?? 1, asked);
    } else {
      const type = namedType(p);
      if (!type) break;
      named.push(type);
    }
  }
  if (named.length > (words.length ? 0 : 1))
    p.fault(first, "this names two types; is a ';' missing between them?");
  result.type = types.qualified(
    words.length ? basicType(words) : (named.at(-1) ?? types.INT),
    qualifiers,
  );
  span.to = p.index;
  return result;
}

/** Specifiers where only a type may stand. */
export function typeSpecifiers(p: Parser): Specifiers {
  const result = specifiers(p);
  if (result.storage) fail(result.storage, `'${result.storage.text}' cannot be used here`);
  if (result.inferred) fail(p.token, "'__auto_type' needs a variable with an initialiser");
  return result;
}

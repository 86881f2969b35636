/** Structs, unions and enumerations. */
import { LIMITS } from '../limits';
import { fail, refuse } from '../report';
import type { Token } from '../tokenize/token';
import type { Attributes, Binding } from '../tree';
import { layOut, type Field } from '../types/layout';
import { quote } from '../types/spelling';
import {
  fits,
  INT,
  integerOfSize,
  isBool,
  isComplete,
  isVariablyModified,
  LONG,
  LONG_LONG,
  UNSIGNED,
  type IntegerType,
  type RecordBody,
  type RecordType,
  type Type,
} from '../types/type';
import { readAttributes, withMode } from './attributes';
import { isIdentifier } from './cursor';
import { staticAssertion } from './declarations';
import { declarator } from './declarators';
import { constantInteger, integerConstantExpression } from './expressions';
import type { Parser } from './parser';
import { typeSpecifiers } from './specifiers';

function keywordOf(type: Type): string {
  return type.kind === 'record' ? type.body.keyword : 'enum';
}

/** Reads up to the body, and finds the type that the tag names or declares a new one. */
function taggedType<T extends Type>(
  p: Parser,
  attributes: Attributes,
  make: (tag?: string) => T,
): T {
  const keyword = p.next().text;
  readAttributes(p, attributes);
  if (p.is('{')) return make();
  const tag = p.identifier(`a name or '{' for the ${keyword}`);
  const declaresHere = p.is('{') || p.is(';');
  const known = declaresHere
    ? p.scope.tags?.get(tag.text)
    : p.find(({ tags }) => tags?.get(tag.text));
  if (known && keywordOf(known) !== keyword)
    fail(tag, `'${tag.text}' is already the tag of ${quote(known)}`);
  const type = (known as T | undefined) ?? make(tag.text);
  if (!known) (p.scope.tags ??= new Map()).set(tag.text, type);
  p.listener?.tag(tag, type, declaresHere || !known);
  return type;
}

function bitWidth(p: Parser, type: Type, name: Token | undefined): number {
  const at = p.token;
  const width = Number(constantInteger(p, 'the width of a bit-field'));
  if (type.kind !== 'integer')
    fail(name ?? at, `a bit-field must be an integer, not ${quote(type)}`);
  const most = isBool(type) ? 1 : type.size * 8;
  if (width < (name ? 1 : 0) || width > most) {
    fail(at, `a bit-field of ${quote(type)} has from 1 to ${most} bits, not ${width}`);
  }
  return width;
}

/**
 * member-declaration = specifiers (member ("," member)*)? ";"
 * member = declarator (":" constant)? | ":" constant
 */
function memberDeclaration(p: Parser, body: RecordBody, fields: Field[], names: Set<string>): void {
  const start = p.token;
  if (!p.startsDeclaration() && !isIdentifier(start)) fail(start, p.expected("a member or '}'"));
  const base = typeSpecifiers(p);
  const add = (field: Field, added: Iterable<string>, at: Token): void => {
    const last = fields.at(-1);
    if (last && !isComplete(last.type))
      p.fault(at, `'${last.name}' has no length, so it must be the last member`);
    for (const name of added) {
      if (names.has(name)) p.fault(at, `there is already a member named '${name}'`);
      names.add(name);
    }
    fields.push(field);
  };
  if (p.accept(';')) {
    const { type, attributes } = base;
    if (type.kind !== 'record' || type.body.tag) return;
    return add(
      { type, packed: !!attributes.packed, aligned: attributes.aligned },
      type.body.paths.keys(),
      start,
    );
  }
  do {
    const attributes = { ...base.attributes };
    const { name, type } = p.is(':')
      ? { ...base, name: undefined }
      : declarator(p, base, attributes);
    const at = name ?? start;
    if (name) p.listener?.field(name, body);
    if (isVariablyModified(type)) refuse(at, 'a member whose size is not a constant');
    const isSizeless = type.kind === 'function' || (type.kind !== 'array' && !isComplete(type));
    if (isSizeless) {
      p.fault(
        at,
        `a member cannot be ${quote(type)}, whose size is not known; a pointer to it can`,
      );
    }
    const width = p.accept(':') && bitWidth(p, type, name);
    const { packed = false, aligned } = readAttributes(p, attributes);
    add(
      {
        name: name?.text,
        type: isSizeless ? INT : withMode(type, attributes),
        width,
        packed,
        aligned,
      },
      name ? [name.text] : [],
      at,
    );
  } while (p.accept(','));
  if (!p.is('}')) p.expect(';');
}

/** record = ("struct" | "union") (tag | tag? "{" (member-declaration | static-assertion)* "}") */
export function recordSpecifier(p: Parser): RecordType {
  const from = p.index;
  const keyword = p.is('union') ? 'union' : 'struct';
  const attributes: Attributes = {};
  const type = taggedType<RecordType>(p, attributes, (tag) => ({
    kind: 'record',
    qualifiers: 0,
    body: { keyword, tag, paths: new Map(), size: 0, alignment: 1 },
  }));
  const open = p.accept('{');
  if (!open) return type;
  const fields: Field[] = [];
  const names = new Set<string>();
  while (!p.accept('}')) {
    const { index } = p;
    if (p.is('_Static_assert')) staticAssertion(p);
    else if (!p.accept(';')) p.dispensable(() => memberDeclaration(p, type.body, fields, names));
    // Only a parser that reads on past errors can have made no headway.
    if (p.index === index && p.next().kind === 'end') break;
  }
  if (type.body.members) fail(open, `${quote(type)} is already defined`);
  readAttributes(p, attributes);
  if (attributes.packed || p.packedBraces.has(open))
    for (const field of fields) field.packed = true;
  layOut(type.body, fields, attributes.aligned);
  p.listener?.typeDefined(type, { from, to: p.index });
  const { size } = type.body;
  if (size > LIMITS.objectBytes)
    p.fault(open, `${quote(type)} has ${size} bytes, more than a 16-bit address reaches`);
  return type;
}

type Enumerator = Binding & { kind: 'enumerator' };

function enumerators(p: Parser): Map<string, Enumerator> {
  const all = new Map<string, Enumerator>();
  let value = -1n;
  do {
    if (p.is('}') && all.size) break;
    const name = p.identifier('the name of an enumerator');
    readAttributes(p);
    const given = p.accept('=') && integerConstantExpression(p, "an enumerator's value");
    value = given ? given.value : value + 1n;
    const type =
      [INT, given?.type ?? LONG].find((candidate) => fits(candidate, value)) ?? LONG_LONG;
    const enumerator: Enumerator = { kind: 'enumerator', type, value };
    p.bind(name, enumerator);
    all.set(name.text, enumerator);
  } while (p.accept(','));
  p.expect('}');
  return all;
}

/**
 * enum = "enum" (tag | tag? "{" enumerator ("," enumerator)* ","? "}")
 * enumerator = name ("=" constant)?
 *
 * As in GCC, the type is unsigned unless a value is negative, and wider than `int` if it must be.
 */
export function enumSpecifier(p: Parser): IntegerType {
  const from = p.index;
  const attributes: Attributes = {};
  const type = taggedType<IntegerType>(p, attributes, (tag) => ({
    ...UNSIGNED,
    enumeration: { tag },
  }));
  const open = p.accept('{');
  if (!open) return type;
  const enumeration = type.enumeration!;
  if (enumeration.values) fail(open, `${quote(type)} is already defined`);
  const all = enumerators(p);
  readAttributes(p, attributes);
  const values = (enumeration.values = [...all].map(([name, { value }]): [string, bigint] => [
    name,
    value,
  ]));
  const signed = values.some(([, value]) => value < 0n);
  const least = attributes.mode ?? (attributes.packed ? 1 : INT.size);
  const holder = [least, INT.size, LONG.size, LONG_LONG.size]
    .map((size) => integerOfSize(size, signed))
    .find((candidate) => values.every(([, value]) => fits(candidate, value)));
  Object.assign(type, holder ?? fail(open, 'no integer type holds all of these values'));
  for (const enumerator of all.values()) if (enumerator.type !== INT) enumerator.type = type;
  p.listener?.typeDefined(type, { from, to: p.index });
  return type;
}

/** What identifiers and literals stand for in an expression. */
import * as fold from '../check/fold';
import { putScalar } from '../check/image';
import { LIMITS } from '../limits';
import { fail } from '../report';
import {
  isFloatLiteral,
  readCharacter,
  readFloat,
  readInteger,
  type QuotedLiteral,
} from '../tokenize/literals';
import type { Token } from '../tokenize/token';
import type { Expression, Variable } from '../tree';
import { parseReal } from '../types/real';
import { quote } from '../types/spelling';
import * as types from '../types/type';
import type { Type } from '../types/type';
import { builtinFunction, libraryFunction } from './library';
import type { Parser } from './parser';

const HEADER_OF: [RegExp, string][] = [
  [/^(bool|true|false)$/, 'stdbool.h'],
  [/^u?int(8|16|32|64|ptr|max)_t$/, 'stdint.h'],
  [/^(NULL|size_t|ptrdiff_t|offsetof)$/, 'stddef.h'],
  [
    /^(FILE|EOF|std(in|out|err)|(s|sn|f)?(print|scan)f|f?(put|get)(s|c|char)|f(open|close|read|write))$/,
    'stdio.h',
  ],
  [/^([mc]alloc|realloc|free|exit|abort|ato[ilf]|strto(l|ul|d)|qsort|s?rand|l?abs)$/, 'stdlib.h'],
  [/^(mem(cpy|move|set|cmp|chr)|str(len|n?cpy|n?cat|n?cmp|r?chr|str|tok))$/, 'string.h'],
  [/^(is(alpha|digit|alnum|space|upper|lower|print)|to(upper|lower))$/, 'ctype.h'],
  [/^(sqrt|a?(sin|cos|tan)|atan2|exp|log|log10|pow|fabs|floor|ceil|fmod)$/, 'math.h'],
  [/^va_(list|start|arg|end)$/, 'stdarg.h'],
];

const FUNCTION_NAMES = new Set(['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__']);
const STRING_UNITS = { 1: types.CHAR, 2: types.WCHAR_T, 4: types.UNSIGNED_LONG };
const FLOAT_SUFFIXES: Record<string, types.FloatType> = {
  '': types.DOUBLE,
  f: types.FLOAT,
  l: types.LONG_DOUBLE,
};

function headerAdvice(name: string): string {
  const header = HEADER_OF.find(([names]) => names.test(name))?.[1];
  return header ? `; add #include <${header}>` : '';
}

export function undeclared(p: Parser, name: Token, what = 'declared'): never {
  fail(
    name,
    p.excused.has(name.text) ? '' : `'${name.text}' is not ${what}${headerAdvice(name.text)}`,
  );
}

/**
 * C89 lets a call declare its function. Those of the library that GCC knows get their true type,
 * unless the program has its own.
 */
function declaredByCall(p: Parser, name: Token): Variable {
  const known = p.linked.get(name.text);
  if (known) return known;
  const isOwn = p.declaresFunction(name.text);
  const trueType = isOwn ? undefined : libraryFunction(p, name.text)?.type;
  const type = trueType ?? { kind: 'function', qualifiers: 0, returns: types.INT, variadic: false };
  const taken = trueType ? '' : ", so it is taken to return 'int'";
  if (!p.excused.has(name.text)) {
    p.report.warn(
      name,
      `the function '${name.text}' is not declared${taken}${isOwn ? '' : headerAdvice(name.text)}`,
    );
  }
  const variable = p.newStatic(name.text, type, name, 'external');
  variable.declaredByCall = true;
  p.linked.set(name.text, variable);
  return variable;
}

export function identifierValue(p: Parser, name: Token): Expression {
  let binding = p.lookup(name.text);
  if (!binding && FUNCTION_NAMES.has(name.text)) {
    const units = [...Buffer.from(p.function?.variable.name ?? '')];
    return stringValue(p, { unitSize: 1, units }, name);
  }
  binding ??= builtinFunction(p, name);
  if (!binding && (p.is('(') || p.linked.get(name.text)?.declaredByCall))
    binding = declaredByCall(p, name);
  if (!binding) undeclared(p, name);
  p.listener?.used(name, binding);
  if (binding.kind === 'typedef') fail(name, `'${name.text}' is a type, where a value is needed`);
  if (binding.kind === 'enumerator') return fold.integer(binding.type, binding.value, name);
  binding.mentions++;
  return fold.reference(binding, name);
}

export function stringValue(p: Parser, { unitSize, units }: QuotedLiteral, at: Token): Expression {
  const size = (units.length + 1) * unitSize;
  if (size > LIMITS.objectBytes)
    fail(at, `this string has ${size} bytes, more than a 16-bit address reaches`);
  const key = `${unitSize}:${units.join()}`;
  let variable = p.literals.get(key);
  if (!variable) {
    variable = p.newStatic('', types.arrayOf(STRING_UNITS[unitSize], units.length + 1), at, 'none');
    const bytes = new Uint8Array(size);
    if (unitSize === 1) bytes.set(units);
    else units.forEach((unit, index) => putScalar(bytes, index * unitSize, unitSize, BigInt(unit)));
    variable.image = { bytes, addresses: new Map() };
    variable.characters = units;
    p.literals.set(key, variable);
  }
  return fold.reference(variable, at);
}

function integerValue(token: Token): Expression {
  const { value, decimal, unsigned, longs } = readInteger(token);
  const candidates = [types.INT, types.LONG, types.LONG_LONG]
    .slice(longs)
    .flatMap((type) => [type, types.integerOfSize(type.size, false)])
    .filter(({ signed }) => (unsigned ? !signed : signed || !decimal));
  const type = candidates.find((candidate) => types.fits(candidate, value));
  return fold.integer(type ?? types.UNSIGNED_LONG_LONG, value, token);
}

export function numberValue(p: Parser, token: Token): Expression {
  if (!isFloatLiteral(token)) return integerValue(token);
  const { digits, suffix } = readFloat(token);
  const type = FLOAT_SUFFIXES[suffix];
  const { value, outOfRange } = parseReal(digits, type.size);
  if (outOfRange) {
    const range = `the range of ${quote(type)}, about 2.9e-39 to 1.7e38`;
    p.report.warn(
      token,
      `${token.text} is outside ${range}; it becomes ${value ? 'the largest' : 'zero'}`,
    );
  }
  return { kind: 'constant', type, at: token, value };
}

export function characterValue(p: Parser, token: Token): Expression {
  const { value, count } = readCharacter(token);
  const prefixed: Record<string, Type> = {
    L: types.WCHAR_T,
    u: types.UNSIGNED_SHORT,
    U: types.UNSIGNED_LONG,
  };
  if (count > 1)
    p.report.warn(token, `${token.text} holds ${count} characters; a string needs double quotes`);
  return fold.integer(prefixed[token.text[0]] ?? types.INT, value, token);
}

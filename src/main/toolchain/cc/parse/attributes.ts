import { fail, refuse } from '../report';
import { readText } from '../tokenize/literals';
import type { Attributes } from '../tree';
import { integerOfSize, qualified, WORD_BYTES, type Type } from '../types/type';
import { constantInteger } from './expressions';
import type { Parser } from './parser';

const FLAGS = [
  'packed',
  'weak',
  'used',
  'noreturn',
  'noinline',
  'always_inline',
  'gnu_inline',
  'returns_twice',
  'interrupt',
] as const;

/** Hints and checks: a program means the same without them. */
const HARMLESS = new Set(
  `access alloc_align alloc_size artificial assume_aligned cold common const deprecated
  designated_init error externally_visible fallthrough flatten format_arg hot leaf malloc may_alias
  no_icf no_instrument_function no_reorder no_stack_protector noclone nocommon nonnull nonstring
  nothrow optimize pure returns_nonnull sentinel unused visibility warn_unused_result warning`.split(
    /\s+/,
  ),
);

const MODE_SIZES = new Map(
  Object.entries({ QI: 1, byte: 1, HI: 2, word: 2, pointer: 2, SI: 4, DI: 8 }),
);
const LARGEST_ALIGNMENT = 0o40000n;

function plainName(p: Parser): string {
  if (p.token.kind !== 'name') fail(p.token, p.expected('a name'));
  return p.next().text.replace(/^__(.+)__$/, '$1');
}

export function alignmentValue(p: Parser): number {
  const at = p.token;
  const value = constantInteger(p, 'an alignment');
  if (value < 0n || value > LARGEST_ALIGNMENT || value & (value - 1n)) {
    fail(at, `an alignment must be a power of two, up to ${LARGEST_ALIGNMENT}`);
  }
  return Number(value);
}

function formatUse(p: Parser): Attributes['format'] {
  const family = plainName(p).replace(/^gnu_/, '');
  const [format, first] = [0, 1].map(() => {
    p.expect(',');
    return Number(constantInteger(p, 'the number of an argument')) - 1;
  });
  return family === 'printf' || family === 'scanf' ? { family, format, first } : undefined;
}

function attribute(p: Parser, into: Attributes): void {
  const at = p.token;
  const name = plainName(p).replace(/^noipa$/, 'noinline');
  const flag = FLAGS.find((known) => known === name);
  if (name === 'aligned') {
    const asked = p.is('(') ? p.parenthesised(() => alignmentValue(p)) : WORD_BYTES;
    into.aligned = Math.max(into.aligned ?? 1, asked);
  } else if (name === 'mode') {
    const mode = p.parenthesised(() => plainName(p));
    into.mode = MODE_SIZES.get(mode) ?? refuse(at, `the mode '${mode}'`);
  } else if (name === 'alias') {
    into.alias = p.parenthesised(() => readText(p.strings()));
  } else if (name === 'format') {
    into.format = p.parenthesised(() => formatUse(p));
  } else if (flag || HARMLESS.has(name)) {
    if (flag) into[flag] = true;
    if (p.is('(')) for (let count = p.pastParentheses(0); count > 0; count--) p.next();
  } else {
    refuse(at, `the attribute '${name}'`);
  }
}

/** attributes = ("__attribute__" "(" "(" attribute? ("," attribute?)* ")" ")")* */
export function readAttributes(p: Parser, into: Attributes = {}): Attributes {
  while (p.accept('__attribute__')) {
    p.expect('(');
    p.expect('(');
    p.list(')', () => p.is(',') || p.is(')') || attribute(p, into));
    p.expect(')');
  }
  return into;
}

/** Looks past any attributes at `peek(ahead)`, and gives the distance to the token after them. */
export function pastAttributes(p: Parser, ahead: number): number {
  while (p.peek(ahead).text === '__attribute__') ahead = p.pastParentheses(ahead + 1);
  return ahead;
}

export function withMode(type: Type, { mode }: Attributes): Type {
  if (!mode || type.kind !== 'integer') return type;
  return qualified(integerOfSize(mode, type.signed), type.qualifiers);
}

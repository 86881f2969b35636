/** Declarations as their author wrote them, so with the names of typedefs and parameters. */
import type { Span } from '../../../toolchain/cc/parse/listener';
import type { Macro } from '../../../toolchain/cc/preprocess/macro';
import { spell, type Token } from '../../../toolchain/cc/tokenize/token';
import { spellType } from '../../../toolchain/cc/types/spelling';
import type { FunctionType } from '../../../toolchain/cc/types/type';
import { mainDeclaration, typeOf, type Occurrence } from './read/entity';
import { PROBE } from './read/focus';
import type { Names } from './read/names';

const LONGEST_TEXT = 400;
const UNSPACED_AFTER = new Set(['(', '[']);
const UNSPACED_BEFORE = new Set([',', ')', '[', ']']);
const SHOWN_AS = new Map([
  ['__builtin_va_list', 'va_list'],
  [PROBE, ''],
]);

const shortened = (text: string): string =>
  text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;

/** The index after the bracket that closes the one at `open`. */
function pastGroup(tokens: readonly Token[], open: number, limit: number): number {
  let at = open;
  for (let depth = 0; at < limit && (depth > 0 || at === open); at++) {
    const { text } = tokens[at];
    if (text === '(' || text === '{' || text === '[') depth++;
    else if (text === ')' || text === '}' || text === ']') depth--;
  }
  return at;
}

/** On one line, without attributes or what is between braces. */
function spanText(tokens: readonly Token[], { from, to }: Span): string {
  let result = '';
  let previous = '(';
  for (let at = from; at < to; at++) {
    const { spaced, kind } = tokens[at];
    let text = SHOWN_AS.get(tokens[at].text) ?? tokens[at].text;
    if (text === '__attribute__') {
      at = pastGroup(tokens, at + 1, to) - 1;
      continue;
    }
    if (text === '{') {
      at = pastGroup(tokens, at, to) - 1;
      text = '{…}';
    }
    const mustSpace =
      previous === ',' || text === '{…}' || (kind === 'name' && /\w$/.test(previous));
    const maySpace = !UNSPACED_AFTER.has(previous) && !UNSPACED_BEFORE.has(text);
    result += (maySpace && (spaced || mustSpace) ? ' ' : '') + text;
    previous = text;
  }
  return result;
}

/** An old-style definition's parameters get the types that are declared after its list. */
export function parameterTexts(names: Names, type: FunctionType): string[] {
  const written = names.parameterLists.get(type);
  if (!written) return type.parameters?.map((each) => spellType(each)) ?? [];
  const { tokens, span, list } = written;
  if (!type.parameters) {
    return list.names.map(({ text }) => {
      const binding = list.scope.names.get(text);
      const declaration = binding && names.entityOf(binding)?.declarations[0];
      return declaration ? declarationText(names, declaration) : text;
    });
  }
  if (!type.parameters.length && !type.variadic) return [];
  const texts: string[] = [];
  for (let from = span.from, at = from; from < span.to;) {
    if (at < span.to && tokens[at].text !== ',') {
      at = pastGroup(tokens, at, span.to);
    } else {
      texts.push(spanText(tokens, { from, to: at }));
      from = ++at;
    }
  }
  return texts;
}

export function macroParameters({ parameters = [], variadic }: Macro): string[] {
  return parameters.map((name, index) => {
    if (!variadic || index < parameters.length - 1) return name;
    return name === '__VA_ARGS__' ? '...' : `${name}...`;
  });
}

export function macroHead(macro: Macro): string {
  return macro.parameters ? `${macro.name}(${macroParameters(macro).join(', ')})` : macro.name;
}

export function macroText(macro: Macro): string {
  return shortened(`#define ${macroHead(macro)} ${spell(macro.body)}`.trimEnd());
}

/** For a use, it is the text of the entity's definition, or failing that its first declaration. */
export function declarationText(names: Names, occurrence: Occurrence): string {
  const { entity, macro, role } = occurrence;
  if (macro) return macroText(macro);
  const { wording } = (role === 'use' && mainDeclaration(entity)) || occurrence;
  const type = typeOf(entity);
  if (entity.kind === 'label') return `${entity.name}:`;
  if (!type) return entity.name;
  if (entity.kind === 'tag') return spellType(type);
  if (entity.binding?.kind === 'enumerator') return `${entity.name} = ${entity.binding.value}`;
  if (!wording) return spellType(type, entity.name);

  const { tokens, specifiers, declarator } = wording;
  const base = spanText(tokens, specifiers) || 'int';
  const list = wording.type.kind === 'function' && names.parameterLists.get(wording.type);
  if (
    wording.type.kind !== 'function' ||
    !list ||
    !list.list.names.length ||
    list.span.from < declarator.from
  ) {
    return shortened(`${base} ${spanText(tokens, declarator)}`);
  }
  const before = spanText(tokens, { from: declarator.from, to: list.span.from });
  const after = spanText(tokens, { from: list.span.to, to: declarator.to });
  return shortened(`${base} ${before}${parameterTexts(names, wording.type).join(', ')}${after}`);
}

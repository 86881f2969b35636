import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver';
import type { Token } from '../../../toolchain/cc/tokenize/token';
import { declarationText } from './declaration-text';
import type { Program } from './program';
import { typeOf, type EntityKind, type Occurrence } from './read/entity';
import { endOf, placeOf, type Source } from './source';

const KINDS: Partial<Record<EntityKind, SymbolKind>> = {
  variable: SymbolKind.Variable,
  function: SymbolKind.Function,
  typedef: SymbolKind.Class,
  enumerator: SymbolKind.EnumMember,
  tag: SymbolKind.Struct,
  member: SymbolKind.Field,
  macro: SymbolKind.Constant,
};

/** A prototype is left out if its definition is in the same file, and so is a tag with no body. */
function isListed({ entity, role, token }: Occurrence, source: Source): boolean {
  if (token.file !== source || role === 'use' || entity.isLocal) return false;
  if (role === 'definition') return true;
  const isDefinedHere = entity.declarations.some(
    (each) => each.role === 'definition' && each.token.file === source,
  );
  return entity.kind !== 'tag' && !isDefinedHere;
}

/** From its first token to its last. It has only its declarator if its type has an entry too. */
function extentOf({ token, extent, wording, macro }: Occurrence): Token[] {
  if (macro) return [token, macro.body.at(-1) ?? token];
  if (!wording || !extent) return extent ?? [token];
  const { tokens, specifiers, declarator } = wording;
  const brace = tokens.slice(specifiers.from, specifiers.to).findIndex(({ text }) => text === '{');
  const hasTag =
    brace > 0 && !/^(struct|union|enum)$/.test(tokens[specifiers.from + brace - 1].text);
  return hasTag || declarator.from > specifiers.to ? [tokens[declarator.from], extent[1]] : extent;
}

export function outline(program: Program, source: Source): DocumentSymbol[] {
  const { names } = program.readFor(source, { wants: () => false, skipsInitialisers: true });
  const seen = new Set<Token>();
  const entries = names.occurrences.flatMap((occurrence) => {
    const { entity, token } = occurrence;
    const name = placeOf(token);
    // A header may be included twice.
    if (!name || !isListed(occurrence, source) || seen.has(token)) return [];
    seen.add(token);
    const ends = [name, ...extentOf(occurrence).flatMap((each) => placeOf(each) ?? [])].filter(
      ({ file }) => file === source,
    );
    const from = Math.min(...ends.map(({ offset }) => offset));
    const to = Math.max(...ends.map(endOf));
    const isEnum = entity.kind === 'tag' && typeOf(entity)?.kind === 'integer';
    const symbol: DocumentSymbol = {
      name: entity.name,
      detail: declarationText(names, occurrence),
      kind: isEnum ? SymbolKind.Enum : (KINDS[entity.kind] ?? SymbolKind.Variable),
      range: source.range(from, to),
      selectionRange: source.range(name.offset, endOf(name)),
    };
    return { from, to, symbol };
  });

  const top: DocumentSymbol[] = [];
  const open: typeof entries = [];
  for (const entry of entries.sort((a, b) => a.from - b.from || b.to - a.to)) {
    const holds = ({ from, to }: typeof entry): boolean =>
      entry.to <= to && to - from > entry.to - entry.from;
    while (open.length && !holds(open[open.length - 1])) open.pop();
    const parent = open.at(-1)?.symbol;
    (parent ? (parent.children ??= []) : top).push(entry.symbol);
    open.push(entry);
  }
  return top;
}

import type * as lsp from 'vscode-languageserver';
import { assemblyMentions } from './assembly-names';
import { definitionsElsewhere } from './elsewhere';
import type { Library } from './library';
import { headerAt, libraryMeaningAt, meaningAt, type Meaning } from './meaning';
import type { Program } from './program';
import { isExternal, type Occurrence } from './read/entity';
import { isFromMacroBody, locationOf, placeOf, writtenAs, type Source } from './source';

function locationsOf(occurrences: Occurrence[]): lsp.Location[] {
  const tokens = occurrences.flatMap(({ token, entity }) => {
    // A function that a macro defines is best shown where that macro is used.
    const isPlaced = isFromMacroBody(token) && entity.kind === 'function';
    return (isPlaced ? undefined : writtenAs(token)) ?? placeOf(token) ?? [];
  });
  return [...new Set(tokens)].map(locationOf);
}

/** The first of these that there is: a definition in C, one in assembly, a declaration. */
function definitionsOf(program: Program, { reading, occurrence }: Meaning): lsp.Location[] {
  const { entity, macro } = occurrence;
  const { declarations } = entity;
  const own = declarations.filter((each) =>
    macro ? each.macro === macro : each.role === 'definition',
  );
  if (own.length) return locationsOf(own);
  const elsewhere = definitionsElsewhere(program, reading, entity);
  if (elsewhere.length) return locationsOf(elsewhere.map((each) => each.occurrence));
  const inAssembly = isExternal(entity) ? assemblyMentions(program.workspace, entity.name) : [];
  const labels = inAssembly.filter(({ isDefinition }) => isDefinition);
  return labels.length
    ? labels.map(({ location }) => location)
    : locationsOf(declarations.slice(0, 1));
}

export function definition(
  program: Program,
  library: Library,
  source: Source,
  offset: number,
): lsp.Location[] {
  const header = headerAt(program, source, offset);
  if (header) return [{ uri: header.uri, range: header.range(0, 0) }];
  const meaning = meaningAt(program, source, offset);
  const found = meaning ? definitionsOf(program, meaning) : [];
  if (found.length) return found;
  const inLibrary = libraryMeaningAt(library, source, offset);
  return inLibrary ? locationsOf([inLibrary.occurrence]) : [];
}

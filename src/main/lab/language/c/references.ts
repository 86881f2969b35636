import type * as lsp from 'vscode-languageserver';
import { assemblyMentions, inlineMentions, type AssemblyMention } from './assembly-names';
import { findMentions, type Mention } from './mentions';
import type { Program } from './program';
import { isExternal } from './read/entity';
import { locationOf, placeOf, type Source, type WrittenToken } from './source';

/** Assembly files can name what is external, and `asm` statements what is static in their file too. */
export function mentionsInAssembly(program: Program, mentions: Mention[]): AssemblyMention[] {
  const linked = mentions.filter(
    ({ entity }) => entity.binding?.kind === 'variable' && !entity.isLocal,
  );
  if (!linked.length) return [];
  const { name } = linked[0].entity;
  const isGlobal = linked.some(({ entity }) => isExternal(entity));
  const readings = new Set(linked.map(({ reading }) => reading));
  const sources = new Set([...readings].flatMap(({ preprocessor }) => [...preprocessor.sources]));
  return [
    ...[...sources].flatMap((source) => inlineMentions(source, name)),
    ...(isGlobal ? assemblyMentions(program.workspace, name) : []),
  ];
}

export function references(
  program: Program,
  source: Source,
  offset: number,
  withDeclarations: boolean,
): lsp.Location[] {
  const token = source.nameAt(offset);
  if (!token) return [];
  const { mentions } = findMentions(program, token, 'references');
  const tokens = new Set<WrittenToken>();
  for (const { role, written, token: used } of mentions) {
    const isWanted =
      role !== 'use' ? withDeclarations : !written?.file.isLibrary || written.file === source;
    const place = isWanted && (written ?? placeOf(used));
    if (place) tokens.add(place);
  }
  const inOrder = [...tokens].sort(
    (a, b) => a.file.path.localeCompare(b.file.path) || a.offset - b.offset,
  );
  const inAssembly = mentionsInAssembly(program, mentions).filter(
    (each) => withDeclarations || !each.isDefinition,
  );
  return [...inOrder.map(locationOf), ...inAssembly.map(({ location }) => location)];
}

/** What other files and the library know of a function or an external variable. */
import { dirname } from 'node:path';
import { commentOf } from './comments';
import type { Library } from './library';
import { prose } from '../markdown';
import { isCompiled, type Program } from './program';
import { isExternal, typeOf, type Entity, type Occurrence } from './read/entity';
import type { Reading } from './read/reading';
import { writtenAs, type Source } from './source';

const areNeighbours = (a: Source, b: Source): boolean => dirname(a.path) === dirname(b.path);

export interface Declared {
  reading: Reading;
  occurrence: Occurrence;
}

/** Its definitions in the project's other sources, unless this reading has one or it is no external. */
export function definitionsElsewhere(program: Program, from: Reading, entity: Entity): Declared[] {
  const { name, declarations } = entity;
  if (!isExternal(entity) || declarations.some(({ role }) => role === 'definition')) return [];
  const sources = program.files().filter(isCompiled);
  const found = sources
    .filter((file) => file !== from.root && file.text.includes(name))
    .filter((file) => mayDefine(file.tokens, name))
    .flatMap((file) => {
      const reading = program.read(file, { wants: () => false });
      const variable = reading.parser.linked.get(name);
      const other = variable && reading.names.entityOf(variable);
      const occurrence = other?.declarations.find(({ role }) => role === 'definition');
      return occurrence && isExternal(occurrence.entity) ? { reading, occurrence } : [];
    });
  // Two sources that each have a `main` are two programs.
  const linkable = found.filter(({ reading }) => !(from.definesMain && reading.definesMain));
  const near = linkable.filter(({ reading }) => areNeighbours(reading.root, from.root));
  if (near.length) return near;
  // A program in another folder may have a `printf` of its own.
  const isLibrarys = declarations.some(({ token }) => writtenAs(token)?.file.isLibrary);
  const isBesideMain = ({ reading }: Declared): boolean =>
    sources.some((file) => areNeighbours(file, reading.root) && mayDefine(file.tokens, 'main'));
  return linkable.filter((each) => !isLibrarys || !isBesideMain(each));
}

/** Whether the name stands outside all braces. It spares a reading of each file that only calls it. */
function mayDefine(tokens: readonly { text: string }[], name: string): boolean {
  let depth = 0;
  for (const { text } of tokens) {
    if (text === name && depth <= 0) return true;
    depth += Number(text === '{') - Number(text === '}');
  }
  // The branches of an `#if` can upset the count.
  return depth !== 0;
}

/** The meaning with the most to say, where the reading has no declaration or only an old-style one. */
export function bestKnown<T extends Declared>(program: Program, library: Library, own: T): T {
  const { entity } = own.occurrence;
  const type = typeOf(entity);
  const isVague = !entity.declarations.length || (type?.kind === 'function' && !type.parameters);
  if (
    !isExternal(entity) ||
    !isVague ||
    entity.declarations.some(({ role }) => role === 'definition')
  )
    return own;
  const [defined] = definitionsElsewhere(program, own.reading, entity);
  if (defined) return { ...own, ...defined };
  const known = library.names.get(entity.name);
  return known ? { ...own, reading: library.reading, occurrence: known.declaration } : own;
}

/** The first comment that any of its declarations has. */
export function documentationOf(
  program: Program,
  reading: Reading,
  occurrence: Occurrence,
): string | undefined {
  const { entity, macro } = occurrence;
  const own = macro
    ? entity.declarations.filter((each) => each.macro === macro)
    : entity.declarations;
  const comment =
    own.map(commentOf).find(Boolean) ??
    definitionsElsewhere(program, reading, entity)
      .map((each) => commentOf(each.occurrence))
      .find(Boolean);
  return comment && prose(comment);
}

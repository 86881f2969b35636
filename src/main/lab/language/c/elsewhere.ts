/** What other files know of a function or an external variable. */
import type { Program } from './program';
import { isCompiled } from './program';
import { isExternal, type Entity, type Occurrence } from './read/entity';
import type { Reading } from './read/reading';

export interface Declared {
  reading: Reading;
  occurrence: Occurrence;
}

/** Its definitions in the project's other sources, unless this reading has one or it is no external. */
export function definitionsElsewhere(program: Program, from: Reading, entity: Entity): Declared[] {
  const { name, declarations } = entity;
  if (!isExternal(entity) || declarations.some(({ role }) => role === 'definition')) return [];
  const found = program
    .files()
    .filter((file) => isCompiled(file) && file !== from.root && file.text.includes(name))
    .filter((file) => mayDefine(file.tokens, name))
    .flatMap((file) => {
      const reading = program.read(file, { wants: () => false });
      const variable = reading.parser.linked.get(name);
      const other = variable && reading.names.entityOf(variable);
      const occurrence = other?.declarations.find(({ role }) => role === 'definition');
      return occurrence && isExternal(occurrence.entity) ? { reading, occurrence } : [];
    });
  // Two sources that each have a `main` are two programs.
  return found.filter(({ reading }) => !(from.definesMain && reading.definesMain));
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

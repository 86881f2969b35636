import type { Library } from './library';
import type { Program } from './program';
import type { Occurrence } from './read/entity';
import type { Reading } from './read/reading';
import type { Source, WrittenToken } from './source';

/** A name in a file, and what it stands for. */
export interface Meaning {
  token: WrittenToken;
  reading: Reading;
  occurrence: Occurrence;
}

export function meaningAt(program: Program, source: Source, offset: number): Meaning | undefined {
  const token = source.nameAt(offset);
  if (!token) return undefined;
  const reading = program.readAround(token);
  const [occurrence] = reading.occurrencesOf(token);
  if (occurrence) return { token, reading, occurrence };
  const entity = reading.guessInMacro(token);
  const macro = entity?.kind === 'macro' ? entity.declarations.at(-1)?.macro : undefined;
  return entity && { token, reading, occurrence: { token, entity, role: 'use', macro } };
}

/** What the library means by a name that the program uses without declaring it. */
export function libraryMeaningAt(
  library: Library,
  source: Source,
  offset: number,
): Meaning | undefined {
  const token = source.nameAt(offset);
  if (!token) return undefined;
  const before = source.tokens[source.indexBefore(token.offset)]?.text ?? '';
  if (/^(\.|->|goto|#)$/.test(before)) return undefined;
  const found = (/^(struct|union|enum)$/.test(before) ? library.tags : library.names).get(
    token.text,
  );
  return found && { token, reading: library.reading, occurrence: found.declaration };
}

/** The header that the `#include` line at the offset names. */
export function headerAt(program: Program, source: Source, offset: number): Source | undefined {
  const index = source.indexBefore(offset + 1);
  const line = index < 0 ? undefined : source.directiveAround(index);
  if (line?.[1]?.text !== 'include') return undefined;
  if (source.text.slice(line[line.length - 1].offset, offset).includes('\n')) return undefined;
  return program.readAround(line[1] as WrittenToken).preprocessor.included.get(line[1]);
}

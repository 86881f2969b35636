/**
 * Finds every mention of one thing in the project.
 *
 * Each source is read by itself, and each reading has its own entities. Two entities are the same
 * thing if one token of a file stands for both, as a declaration in a header does, or if the linker
 * would join them. A token that no reading has explained lies in an `#if` group that is left out, or
 * in an argument that a macro drops, so its source is read once more with that part taken in. What
 * is still left, in the definitions of unused macros, is guessed.
 */
import { UserError } from '../../../../shared/errors';
import type { Token } from '../../../toolchain/cc/tokenize/token';
import { isCompiled, type Program } from './program';
import { isExternal, type Entity, type Occurrence } from './read/entity';
import type { Reading } from './read/reading';
import { isFromMacroBody, writtenAs, type Source, type WrittenToken } from './source';

const MOST_EXTRA_READINGS = 200;

export interface Mention extends Occurrence {
  /** Absent if `##` made the name. */
  written?: WrittenToken;
  reading: Reading;
}

/** All the occurrences of one spelling, whatever they stand for. */
export class Search {
  readonly readings: Reading[] = [];
  readonly mentions: Mention[] = [];
  /** For each file that has been read, the first reading that had it. */
  private readonly firstReadings = new Map<Source, Reading>();
  private readonly explained = new Set<Token>();
  private extraReadings = 0;

  /** `readsAll` takes in the sources that lack the name too, in case a macro makes it there. */
  constructor(
    private readonly program: Program,
    readonly name: string,
    files: Source[],
    readsAll = false,
  ) {
    const having = files.filter((file) => this.tokensIn(file).length > 0);
    const roots = readsAll || !having.every(isCompiled) ? files : having;
    for (const root of roots.filter(isCompiled)) this.read(root);
    const done = new Set<Source>();
    const explainAll = (): void => {
      for (const [file, { root }] of this.firstReadings) {
        if (!done.has(file) && (!file.isLibrary || files.includes(file))) this.explain(file, root);
        done.add(file);
      }
    };
    explainAll();
    for (const header of having) {
      if (!this.firstReadings.has(header)) this.read(header);
      explainAll();
    }
  }

  /**
   * The mentions of what the token stands for. A name in a macro's definition may stand for a
   * different thing at each use; with `throughMacros`, those things count as one.
   */
  mentionsOf(token: Token, throughMacros: boolean): Mention[] {
    const byEntity = groupBy(this.mentions, ({ entity }) => entity);
    const joins = (each: Mention): boolean =>
      !!each.written && (throughMacros || each.role !== 'use' || !isFromMacroBody(each.token));
    const byToken = groupBy(this.mentions.filter(joins), ({ written }) => written);
    const externals = [...byEntity.values()]
      .map(([first]) => first)
      .filter((each) => isExternal(each.entity));
    // Sources that each have a `main` are separate programs, unless something shared joins them.
    const isShared =
      externals.some(({ reading }) => !reading.definesMain) ||
      !this.mentions.some(({ entity, role }) => isExternal(entity) && role === 'definition');

    const same = new Set<Entity>();
    for (const { written, entity } of this.mentions) if (written === token) same.add(entity);
    for (const entity of same) {
      const mentions = byEntity.get(entity)!;
      for (const { written } of mentions.filter(joins)) {
        for (const other of byToken.get(written) ?? []) same.add(other.entity);
        byToken.delete(written);
      }
      for (const other of isExternal(entity) ? externals : []) {
        if (isShared || other.reading.root === mentions[0].reading.root) same.add(other.entity);
      }
    }
    return this.mentions.filter(({ entity }) => same.has(entity));
  }

  private tokensIn(file: Source): WrittenToken[] {
    if (!file.text.includes(this.name) && !/\w\\[ \t]*\n/.test(file.text)) return [];
    return file.tokens.filter(({ text }) => text === this.name) as WrittenToken[];
  }

  private read(root: Source, around?: WrittenToken): Reading {
    const { name } = this;
    const reading = this.program.read(root, {
      wants: ({ text }) => text === name,
      place: around && { source: around.file, offset: around.offset },
      keepsArguments: !!around,
    });
    this.readings.push(reading);
    for (const file of reading.preprocessor.sources) {
      if (!this.firstReadings.has(file)) this.firstReadings.set(file, reading);
    }
    for (const occurrence of reading.names.occurrences) {
      if (occurrence.token.text !== name) continue;
      const written = writtenAs(occurrence.token);
      this.mentions.push({ ...occurrence, written, reading });
      if (written) this.explained.add(written);
    }
    return reading;
  }

  private explain(file: Source, root: Source): void {
    const tried: Reading[] = [];
    const havingRead = (token: Token): Reading | undefined =>
      tried.find((each) => !each.isSkipped(token));
    const tokens = this.tokensIn(file);
    for (const token of tokens) {
      if (this.explained.has(token) || havingRead(token)) continue;
      if (++this.extraReadings > MOST_EXTRA_READINGS) {
        throw new UserError(
          `'${this.name}' is in more than ${MOST_EXTRA_READINGS} #if groups that are left out.`,
        );
      }
      tried.push(this.read(root, token));
    }
    for (const token of tokens) {
      const reading = this.explained.has(token) ? undefined : havingRead(token);
      const entity = reading?.guessInMacro(token);
      if (reading && entity)
        this.mentions.push({ token, written: token, entity, role: 'use', reading });
    }
  }
}

export interface Found {
  mentions: Mention[];
  readings: Reading[];
}

/** Most names never leave their source, and then the rest of the project is not read. */
export function findMentions(
  program: Program,
  token: WrittenToken,
  purpose: 'references' | 'rename',
): Found {
  const { file, text } = token;
  const searchIn = (files: Source[]): Found => {
    const search = new Search(program, text, [...new Set([...files, file])], purpose === 'rename');
    return { mentions: search.mentionsOf(token, purpose === 'rename'), readings: search.readings };
  };
  if (isCompiled(file)) {
    const near = searchIn(program.includersOf(file));
    const isOwn = ({ written, entity }: Mention): boolean =>
      written?.file === file && !isExternal(entity);
    if (near.mentions.every(isOwn)) return near;
  }
  return searchIn(program.files());
}

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/**
 * Finds the sources that a program needs, as a linker finds an archive's members.
 * 1. Compile the program's own source, and let the linker's resolver say which names it lacks.
 * 2. For each, skim the folder for sources that seem to define it, and compile the best: first one
 *    whose header the program includes, then the nearest, then one that is called after the name.
 *    If the best does not compile it is taken all the same, so that its errors are seen. If two are
 *    equally good, the user must choose.
 * 3. A macro may hide a definition from the skim. So for a name that is still lacking, compile a
 *    limited number of sources that mention it, or lie beside the program.
 * 4. Go round until a round takes nothing.
 *
 * A name that libc has, or a variable that is declared with no value, needs no other source. One is
 * taken for it only if a header ties it to the program, lest a stray `strlen.c` replace the library's.
 */
import { dirname, parse, resolve } from 'node:path';
import type { Diagnostic } from '../../../shared/diagnostic';
import { exportedNames, type ObjectFile } from '../../pdp11/object-file';
import { isObject, readLinkInput, type LinkInput } from '../../toolchain/ld/inputs';
import { bundledInput, findLibrary } from '../../toolchain/ld/libraries';
import { SECTION_ENDS } from '../../toolchain/ld/link';
import { OWN_STACKS_SYMBOL, TASK_TABLE_SYMBOL } from '../../toolchain/ld/marks';
import { resolveNames } from '../../toolchain/ld/resolve';
import { distance } from './folder-index';
import { skimFile, spelledAsInC } from './skim';
import type { Sources } from './sources';

const MOST_GUESSES = 25;
const BUNDLED = ['libc.a', 'libc45.a', 'trap.o', 'crt0.o'];

export interface Gathered {
  /** The program's own source first. */
  files: string[];
  /** What was decided, or could not be. */
  diagnostics: Diagnostic[];
}

function bundledNames(): Set<string> {
  const names = BUNDLED.map(bundledInput).flatMap((input) =>
    isObject(input) ? exportedNames(input.object) : input.members.flatMap(({ exports }) => exports),
  );
  return new Set([...names, ...Object.values(SECTION_ENDS)]);
}

function offers({ symbols }: ObjectFile, name: string): boolean {
  return symbols.some(
    (symbol) => symbol.name === name && symbol.binding !== 'local' && symbol.kind !== 'undefined',
  );
}

const stemOf = (path: string): string => parse(path).name;

class Gatherer {
  readonly taken = new Map<string, ObjectFile | undefined>();
  readonly diagnostics: Diagnostic[] = [];
  private readonly bundled = bundledNames();
  private readonly sought = new Set<string>();
  private readonly guessed = new Set<string>();
  private readonly headers = new Set<string>();

  constructor(
    private readonly sources: Sources,
    private readonly main: string,
  ) {}

  async run(): Promise<void> {
    await this.take(this.main);
    const archives = this.archives();
    for (let before = 0; before < this.taken.size;) {
      before = this.taken.size;
      const { lacking, unvalued } = this.wants(archives);
      await this.takeForLibraryNames(lacking.filter((name) => this.bundled.has(name)));
      for (const name of unvalued) await this.takeForVariable(name);
      for (const name of lacking) if (!this.bundled.has(name)) await this.takeFor(name);
    }
  }

  private archives(): LinkInput[] {
    const { folder, project } = this.sources;
    const { libraries = [], libraryDirs = [] } = project.settings;
    return libraries
      .flatMap((name) => findLibrary(name, [...libraryDirs, folder]) ?? [])
      .map((path) => readLinkInput(resolve(folder, path)));
  }

  /** Of the names that live code uses. */
  private wants(archives: LinkInput[]): { lacking: string[]; unvalued: string[] } {
    const objects = [...this.taken].flatMap(([name, object]) => (object ? { name, object } : []));
    const { globals } = resolveNames([...objects, ...archives], {
      provided: new Set(),
      aliases: new Map(),
      roots: [],
      weakRoots: ['_main', 'start', OWN_STACKS_SYMBOL, TASK_TABLE_SYMBOL],
    });
    const used = [...globals.values()].filter(({ reached }) => reached);
    return {
      lacking: used.filter((each) => !each.meaning && each.uses.length > 0).map(({ name }) => name),
      unvalued: used
        .filter((each) => each.meaning?.symbol.kind === 'common')
        .map(({ name }) => name),
    };
  }

  private async take(source: string): Promise<void> {
    this.taken.set(source, (await this.sources.translate(source)).object);
    for (const header of this.sources.headersOf(source).files) this.headers.add(header);
  }

  /** It is no part of the program yet, and has no `main` of its own. */
  private async isFree(source: string): Promise<boolean> {
    const isIn = this.taken.has(source) || this.headers.has(source);
    return !isIn && !(await this.sources.isProgram(source));
  }

  private async takeIfItDefines(source: string, names: string[]): Promise<void> {
    const { defines } = skimFile(source);
    if (!names.some((name) => defines.has(spelledAsInC(name))) || !(await this.isFree(source)))
      return;
    const { object } = await this.sources.translate(source);
    const isWanted = (name: string): boolean => names.includes(name) && !this.isDefined(name);
    if (!object || exportedNames(object).some(isWanted)) await this.take(source);
  }

  private isDefined(name: string): boolean {
    return [...this.taken.values()].some((each) => each && exportedNames(each).includes(name));
  }

  /** `printf.c` is taken if the program includes `printf.h`, and it does too. */
  private async takeForLibraryNames(names: string[]): Promise<void> {
    for (const header of [...this.headers]) {
      for (const source of this.sources.withStem(stemOf(header))) {
        const isPaired =
          dirname(source) === dirname(header) ||
          this.sources.headersOf(source).files.includes(header);
        if (isPaired) await this.takeIfItDefines(source, names);
      }
    }
  }

  /** Old C says `int level;` in a header, and gives the value in one source. */
  private async takeForVariable(name: string): Promise<void> {
    const word = spelledAsInC(name);
    const declaring = [...this.headers].filter((header) => skimFile(header).mentions.has(word));
    if (declaring.length === 0 || this.sought.has(name)) return;
    this.sought.add(name);
    for (const source of this.sources.matching((text) => text.includes(word))) {
      if (this.sources.headersOf(source).files.some((header) => declaring.includes(header)))
        await this.takeIfItDefines(source, [name]);
    }
  }

  private async takeFor(name: string): Promise<void> {
    const word = spelledAsInC(name);
    const isMet = [...this.taken].some(([source, object]) =>
      object ? offers(object, name) : skimFile(source).defines.has(word),
    );
    if (isMet || this.sought.has(name)) return;
    this.sought.add(name);
    const mentioning = this.sources
      .matching((text) => text.includes(word))
      .filter((source) => skimFile(source).mentions.has(word));
    const defining = mentioning.filter((source) => skimFile(source).defines.has(word));
    if (await this.takeBest(name, defining)) return;
    const beside = this.sources.matching((_, path) => dirname(path) === dirname(this.main));
    if (await this.takeByTrial(name, [...mentioning, ...beside])) return;
    for (const other of defining.filter((source) => !this.taken.has(source)).slice(0, 1)) {
      if (!(await this.sources.isProgram(other))) continue;
      const message = `${word} is defined here, but this file has a main of its own; move ${word} to a file that both programs can share`;
      this.diagnostics.push({ severity: 'note', message, file: other });
    }
  }

  /** The lower, the better. */
  private rankOf(source: string, word: string): number {
    const own = this.sources.headersOf(source).files.filter((header) => this.headers.has(header));
    const hasOwnHeader = own.some((header) => stemOf(header) === stemOf(source));
    const tie = hasOwnHeader ? 0 : own.length > 0 ? 1 : 2;
    const away = distance(dirname(this.main), dirname(source));
    return 1e6 * tie + 2 * away + Number(stemOf(source) !== word);
  }

  private async takeBest(name: string, defining: string[]): Promise<boolean> {
    const word = spelledAsInC(name);
    const ranks = new Map<string, number>();
    for (const source of defining)
      if (await this.isFree(source)) ranks.set(source, this.rankOf(source, word));
    for (const rank of [...new Set(ranks.values())].sort((a, b) => a - b)) {
      const equals = [...ranks.keys()].filter((source) => ranks.get(source) === rank);
      const best = await this.bestOf(name, equals);
      if (best.length === 0) continue;
      const names = best.map((source) => this.sources.nameOf(source));
      if (best.length > 1) {
        const message = `${word} is defined in ${names.join(' and in ')}; leave all but one out of the project`;
        this.diagnostics.push({ severity: 'error', message, file: best[0] });
      }
      const rival = [...ranks.keys()].find(
        (each) => !best.includes(each) && ranks.get(each)! >= rank,
      );
      if (rival && best.length === 1) {
        const message = `${word} is taken from ${names[0]}, not from ${this.sources.nameOf(rival)}`;
        this.diagnostics.push({ severity: 'note', message, file: best[0] });
      }
      await this.take(best[0]);
      return true;
    }
    return false;
  }

  /** Of sources that rank alike: those that compile and define nothing a second time, if any do. */
  private async bestOf(name: string, equals: string[]): Promise<string[]> {
    const [fitting, clashing, broken]: string[][] = [[], [], []];
    for (const source of equals.slice(0, MOST_GUESSES)) {
      const { object } = await this.sources.translate(source);
      // The file in the editor is the one that the user is trying to mend.
      if (!object && source === this.sources.project.open) return [source];
      if (!object) broken.push(source);
      else if (!offers(object, name)) continue;
      else if (exportedNames(object).some((each) => this.isDefined(each))) clashing.push(source);
      else fitting.push(source);
    }
    const valued: string[] = [];
    for (const source of fitting) {
      const { object } = await this.sources.translate(source);
      if (exportedNames(object!).includes(name)) valued.push(source);
    }
    // Variables with no value merge, so any one of those will do.
    return valued.length > 0 ? valued : [...fitting, ...clashing, ...broken].slice(0, 1);
  }

  private async takeByTrial(name: string, candidates: string[]): Promise<boolean> {
    for (const source of candidates) {
      if (this.guessed.size >= MOST_GUESSES && !this.guessed.has(source)) continue;
      if (!(await this.isFree(source))) continue;
      const { object } = await this.sources.translate(source);
      if (object && offers(object, name) && !offers(object, '_main')) {
        await this.take(source);
        return true;
      }
      this.guessed.add(source);
    }
    return false;
  }
}

export async function gather(sources: Sources, main: string): Promise<Gathered> {
  const gatherer = new Gatherer(sources, main);
  await gatherer.run();
  return { files: [...gatherer.taken.keys()], diagnostics: gatherer.diagnostics };
}

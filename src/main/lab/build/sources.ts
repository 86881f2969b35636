/** A project's sources during one build. Each is read, and compiled, only if it is asked about. */
import { dirname, resolve } from 'node:path';
import { sourceLanguageOf } from '../../../shared/languages';
import { readSource } from '../../host/source-text';
import { exportedNames } from '../../pdp11/object-file';
import type { SourceRequest } from '../../toolchain/build';
import type { Processor } from '../../toolchain/ld/packages';
import type { Translation } from '../../toolchain/translate';
import { exclusionTest } from './file-list';
import { distance, FolderIndex, MOST_ENTRIES, nameIn } from './folder-index';
import { findHeaders, type Headers } from './headers';
import type { Project } from './project';
import { skimFile } from './skim';
import { translateOrRecall } from './translations';

const MOST_CHARACTERS = 32 << 20;
const NO_HEADERS: Headers = { folders: [], files: [], guesses: [] };

export class Sources {
  private readonly index: FolderIndex;
  private texts?: Map<string, string>;
  private isCut = false;
  private preferred: string[] = [];
  private readonly headers = new Map<string, Headers>();
  private readonly translations = new Map<string, Promise<Translation>>();

  constructor(
    readonly project: Project,
    readonly folder: string,
    private readonly processor?: Processor,
  ) {
    this.index = new FolderIndex(folder, project.open);
  }

  /** Where the search has stopped short, if it has. */
  get shortfall(): string | undefined {
    if (!this.isCut && !this.index.isCut) return undefined;
    const limit = this.isCut ? '32 MB of source' : `${MOST_ENTRIES.toLocaleString('en')} files`;
    return `only the nearest ${limit} were searched; open a smaller folder, or add the missing files to the project`;
  }

  nameOf(path: string): string {
    return nameIn(this.folder, path);
  }

  /** The folder's sources that the project does not leave out, and whose text passes the test. */
  matching(test: (text: string, path: string) => boolean): string[] {
    this.texts ??= this.readAll();
    return [...this.texts].filter(([path, text]) => test(text, path)).map(([path]) => path);
  }

  /** The sources whose name is this but for the extension. */
  withStem(stem: string): string[] {
    const isExcluded = exclusionTest(this.project.entries, this.folder);
    return this.index.withStem(stem).filter((path) => sourceLanguageOf(path) && !isExcluded(path));
  }

  /** From now on, the other sources share this one's headers where there is a choice. */
  centreOn(main: string): void {
    this.preferred = this.headersOf(main).files;
    this.headers.clear();
    for (const path of this.translations.keys()) if (path !== main) this.translations.delete(path);
  }

  headersOf(source: string): Headers {
    const { findsHeaders, settings } = this.project;
    if (!findsHeaders) return NO_HEADERS;
    if (!this.headers.has(source))
      this.headers.set(
        source,
        findHeaders(source, {
          index: this.index,
          given: settings.includeDirs ?? [],
          preferred: this.preferred,
        }),
      );
    return this.headers.get(source)!;
  }

  translate(file: string): Promise<Translation> {
    if (!this.translations.has(file)) {
      const { settings, compilerPath } = this.project;
      const { folders, files } = this.headersOf(resolve(this.folder, file));
      const request: SourceRequest = {
        ...settings,
        // Variables are always described, for a crash or the switch register. The code is the same.
        debug: true,
        cwd: this.folder,
        compilerPath,
        processor: settings.processor ?? this.processor,
        includeDirs: [...(settings.includeDirs ?? []), ...folders],
      };
      this.translations.set(file, translateOrRecall(file, request, files));
    }
    return this.translations.get(file)!;
  }

  /** Whether a program starts in it. The compiler is asked only if a skim leaves doubt, or `isSure`. */
  async isProgram(source: string, isSure = false): Promise<boolean> {
    const { isProgram } = skimFile(source);
    if (isProgram === 'yes' || (isProgram === 'no' && !isSure)) return isProgram === 'yes';
    const { object } = await this.translate(source);
    return object ? exportedNames(object).includes('_main') : isProgram === 'perhaps';
  }

  private readAll(): Map<string, string> {
    const { entries, open } = this.project;
    const isExcluded = exclusionTest(entries, this.folder);
    const from = open ? dirname(open) : this.folder;
    const nearestFirst = this.index.files
      .filter((path) => sourceLanguageOf(path) && !isExcluded(path))
      .map((path) => ({ path, away: distance(from, dirname(path)) }))
      .sort((a, b) => a.away - b.away);
    const texts = new Map<string, string>();
    let characters = 0;
    for (const { path } of nearestFirst) {
      this.isCut = characters > MOST_CHARACTERS;
      if (this.isCut) break;
      try {
        texts.set(path, readSource(path).text);
        characters += texts.get(path)!.length;
      } catch {
        // What cannot be read is no part of any program.
      }
    }
    return texts;
  }
}

import { basename, resolve } from 'node:path';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { languageOf, sourceLanguageOf } from '../../../../shared/languages';
import { pathWithin } from '../../../host/paths';
import { libraryFolder } from '../library-folder';
import type { Workspace } from '../service';
import type { Focus } from './read/focus';
import { Reading } from './read/reading';
import { Source, type WrittenToken } from './source';

/** How many sources are tried in turn, in search of one that includes a header. */
const MOST_INCLUDERS = 3;

/** The project's C, and the ways to read it. */
export class Program {
  readonly libraryFolder = libraryFolder();
  private readonly latest = new Map<string, Source>();

  constructor(readonly workspace: Workspace) {}

  sourceOf(document: TextDocument): Source {
    const path = this.workspace.pathOf(document);
    const text = document.getText();
    let source = this.latest.get(path);
    if (source?.asWritten !== text) {
      const isLibrary = pathWithin(this.libraryFolder, path) !== undefined;
      const earlier = source;
      source = new Source(path, text, document.uri, isLibrary);
      // The library's tokens are kept in `Library`.
      if (earlier && !isLibrary) source.succeed(earlier);
      this.latest.set(path, source);
    }
    // Once a file is open, the editor's spelling of its address counts.
    source.uri = document.uri;
    return source;
  }

  open(path: string): Source | undefined {
    const document = this.workspace.document(resolve(this.workspace.folder, path));
    return document && this.sourceOf(document);
  }

  /** Sources first, and then headers. */
  files(): Source[] {
    const paths = this.workspace.files().filter((path) => languageOf(path) === 'c');
    const sources = paths.flatMap((path) => this.open(path) ?? []);
    return [...sources.filter(isCompiled), ...sources.filter((source) => !isCompiled(source))];
  }

  /** `changed` has texts to be read in place of the project's. */
  read(root: Source, focus: Focus, changed?: ReadonlyMap<Source, Source>): Reading {
    const { workspace } = this;
    const opened = new Map<string, Source | undefined>();
    const open = (path: string): Source | undefined => {
      if (!opened.has(path)) opened.set(path, this.open(path));
      const source = opened.get(path);
      return source && (changed?.get(source) ?? source);
    };
    const inputs = { settings: workspace.settingsOf(root.path), cwd: workspace.folder, open };
    return new Reading(changed?.get(root) ?? root, focus, inputs);
  }

  /** A header is read as part of a source that includes it, since it may need what comes first. */
  readFor(source: Source, focus: Focus): Reading {
    const includers = isCompiled(source) || source.isLibrary ? [] : this.includersOf(source);
    for (const root of includers.slice(0, MOST_INCLUDERS)) {
      const reading = this.read(root, focus);
      if (reading.preprocessor.sources.has(source)) return reading;
    }
    return this.read(source, focus);
  }

  /** Reads what it takes to know what a name in a file means. */
  readAround(token: WrittenToken): Reading {
    return this.readFor(token.file, {
      wants: (each) => (each.original ?? each) === token,
      place: { source: token.file, offset: token.offset },
      keepsArguments: true,
    });
  }

  /** The sources that seem to include a file, directly or through others, by its name alone. */
  includersOf(target: Source): Source[] {
    const files = this.files();
    const reached = new Set([target]);
    for (const included of reached) {
      const name = basename(included.path);
      for (const file of files) {
        if (file.text.includes(`${name}"`) || file.text.includes(`${name}>`)) reached.add(file);
      }
    }
    return [...reached].filter((file) => file !== target && isCompiled(file));
  }
}

export function isCompiled({ path }: Source): boolean {
  return sourceLanguageOf(path) === 'c';
}

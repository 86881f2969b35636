import { basename, resolve } from 'node:path';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { languageOf, sourceLanguageOf } from '../../../../shared/languages';
import { resourcePath } from '../../../host/installation';
import { canonicalPath, pathWithin } from '../../../host/paths';
import type { Token } from '../../../toolchain/cc/tokenize/token';
import type { Workspace } from '../service';
import type { Focus } from './read/focus';
import { Reading } from './read/reading';
import { Source } from './source';

/** How many sources are tried in turn, in search of one that includes a header. */
const MOST_INCLUDERS = 3;

/** The project's C, and the ways to read it. */
export class Program {
  readonly libraryFolder = canonicalPath(resourcePath('include'));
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
    for (const root of this.includersOf(source).slice(0, MOST_INCLUDERS)) {
      const reading = this.read(root, focus);
      if (reading.preprocessor.sources.has(source)) return reading;
    }
    return this.read(source, focus);
  }

  /** Reads what it takes to know what a name in a file means. */
  readAround(token: Token & { file: Source }): Reading {
    return this.readFor(token.file, {
      wants: (each) => (each.original ?? each) === token,
      place: { source: token.file, offset: token.offset },
      keepsArguments: true,
    });
  }

  /** The sources that seem to include a header, directly or through others, by its name alone. */
  private includersOf(header: Source): Source[] {
    if (isCompiled(header) || header.isLibrary) return [];
    const files = this.files();
    const reached = new Set([header]);
    for (const included of reached) {
      if (isCompiled(included)) continue;
      const name = basename(included.path);
      for (const file of files) {
        if (file.text.includes(`${name}"`) || file.text.includes(`${name}>`)) reached.add(file);
      }
    }
    return [...reached].filter(isCompiled);
  }
}

export function isCompiled({ path }: Source): boolean {
  return sourceLanguageOf(path) === 'c';
}

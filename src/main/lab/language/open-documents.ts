import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TextDocuments, type Connection } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { canonicalPath } from '../../host/paths';

/** The texts that the editor has open, by their real paths, however the editor spells them. */
export class OpenDocuments {
  readonly all = new TextDocuments(TextDocument);
  private readonly paths = new Map<string, string>();

  constructor(connection: Connection) {
    this.all.listen(connection);
  }

  /** A text that has never been saved counts as a file of the current folder. */
  pathOf(uri: string): string {
    if (!this.paths.has(uri)) {
      const path = uri.startsWith('file:') ? fileURLToPath(uri) : resolve(encodeURIComponent(uri));
      this.paths.set(uri, canonicalPath(path));
    }
    return this.paths.get(uri)!;
  }

  at(path: string): TextDocument | undefined {
    const real = canonicalPath(path);
    return this.all.all().find(({ uri }) => this.pathOf(uri) === real);
  }
}

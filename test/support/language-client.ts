import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import * as lsp from 'vscode-languageserver/node';
import { startSps } from './command';

/** Whatever the server has sent. */
type Answer = ReturnType<typeof JSON.parse>;

/** Microsoft's client of the protocol, on `sps lsp`. */
export class LanguageClient {
  readonly connection: lsp.ProtocolConnection;
  readonly result;
  readonly diagnostics = new Map<string, lsp.Diagnostic[]>();
  private readonly versions = new Map<string, number>();

  constructor(
    readonly folder: string,
    args: string[] = [],
  ) {
    const { child, result } = startSps(folder, ['lsp', ...args]);
    this.result = result;
    this.connection = lsp.createProtocolConnection(child.stdout, child.stdin);
    this.connection.onNotification(lsp.PublishDiagnosticsNotification.type, (params) => {
      this.diagnostics.set(this.nameOf(params.uri), params.diagnostics);
    });
    this.connection.listen();
    onTestFinished(() => this.connection.dispose());
  }

  async initialize(textDocument: lsp.TextDocumentClientCapabilities = {}) {
    const result = await this.connection.sendRequest(lsp.InitializeRequest.type, {
      processId: null,
      rootUri: this.uriOf(''),
      capabilities: { textDocument },
    });
    await this.connection.sendNotification(lsp.InitializedNotification.type, {});
    return result;
  }

  uriOf(name: string): string {
    return pathToFileURL(join(this.folder, name)).href;
  }

  nameOf(uri: string): string {
    return relative(this.folder, fileURLToPath(uri)).replaceAll('\\', '/');
  }

  /** Opens the file or replaces its text, and gives the place of the `‸` in it. */
  async show(name: string, marked = readFileSync(join(this.folder, name), 'utf8')) {
    const [uri, text] = [this.uriOf(name), marked.replace('‸', '')];
    const version = (this.versions.get(name) ?? 0) + 1;
    this.versions.set(name, version);
    await (version === 1
      ? this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
          textDocument: { uri, version, text, languageId: '' },
        })
      : this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        }));
    const before = marked.split('‸')[0].split('\n');
    const position = { line: before.length - 1, character: before.at(-1)!.length };
    return { textDocument: { uri }, position };
  }

  ask(method: string, params: object) {
    return this.connection.sendRequest<Answer>(`textDocument/${method}`, params);
  }

  /** As `file:line:column`, counted from 1. */
  places(locations: lsp.Location[]): string[] {
    return locations.map(
      ({ uri, range: { start } }) => `${this.nameOf(uri)}:${start.line + 1}:${start.character + 1}`,
    );
  }
}

/** The window's connection to the language server, which runs in the lab. */
import { cppLanguage } from '@codemirror/lang-cpp';
import {
  LSPClient,
  LSPPlugin,
  Workspace,
  type Transport,
  type WorkspaceFile,
} from '@codemirror/lsp-client';
import { ChangeSet, type Text } from '@codemirror/state';
import DOMPurify from 'dompurify';
import { languageOf } from '../../../../shared/languages';
import { lab } from '../../../app/lab';
import { assembly } from '../assembly-language';
import { changeBetween } from '../change-between';
import { editor } from '../editor.svelte';
import type { OpenFile } from '../open-file.svelte';
import { isServed } from './served';
import { uriOf } from './uris';

/** The first search of a large project reads all of it. */
const TIMEOUT_MS = 30_000;
/** Help quotes users' comments, so it may have no link, picture or form. */
const HELP_MARKUP = {
  ALLOWED_TAGS: 'p br pre code span em strong hr ul ol li table thead tbody tr th td'.split(' '),
  ALLOWED_ATTR: ['class'],
};

/** While a view is being updated, it has a newer text than its file. */
const textOf = (file: OpenFile): Text => file.view?.state.doc ?? file.text;

function transportTo(onEnd: () => void): Transport {
  const session = crypto.randomUUID();
  let stop = (): void => {};
  return {
    subscribe: (handler) => void (stop = lab.watch('language', { session }, handler, onEnd)),
    unsubscribe: () => stop(),
    // A server that has stopped ends its feed too.
    send: (message) => void lab.call('language.send', { session, message }).catch(() => {}),
  };
}

/** The server gets the text of every tab, in sight or not, just before each request. */
class Tabs extends Workspace {
  private readonly sent = new Map<OpenFile, WorkspaceFile>();
  private isConnected = false;

  get files(): WorkspaceFile[] {
    return [...this.sent.values()];
  }

  /** After the server has stopped, the next request starts another. */
  private connect(): void {
    if (this.isConnected) return;
    this.isConnected = true;
    this.client.connect(
      transportTo(() => {
        this.isConnected = false;
        this.sent.clear();
        this.client.disconnect();
      }),
    );
  }

  /** The server gets a file early, to be ready for the first key. Its view is still being made. */
  openFile(): void {
    queueMicrotask(() => this.client.sync());
  }

  closeFile(): void {}

  syncFiles(): ReturnType<Workspace['syncFiles']> {
    this.connect();
    for (const [tab, { uri }] of this.sent) {
      if (editor.files.includes(tab)) continue;
      this.sent.delete(tab);
      this.client.didClose(uri);
    }
    return editor.files
      .filter(({ path }) => isServed(path))
      .flatMap((tab) => {
        const file = this.sent.get(tab) ?? this.open(tab);
        const [prevDoc, doc] = [file.doc, textOf(tab)];
        if (tab.view) LSPPlugin.get(tab.view)?.clear();
        if (doc === prevDoc) return [];
        Object.assign(file, { doc, version: file.version + 1 });
        const change = changeBetween(prevDoc.toString(), doc.toString());
        return { file, prevDoc, changes: ChangeSet.of(change, prevDoc.length) };
      });
  }

  private open(tab: OpenFile): WorkspaceFile {
    const file = {
      uri: uriOf(tab.path),
      languageId: languageOf(tab.path) ?? 'json',
      version: 0,
      doc: textOf(tab),
      getView: () => tab.view ?? null,
    };
    this.sent.set(tab, file);
    this.client.didOpen(file);
    return file;
  }
}

let client: LSPClient | undefined;

export function languageClient(): LSPClient {
  return (client ??= new LSPClient({
    rootUri: uriOf(''),
    timeout: TIMEOUT_MS,
    workspace: (owner) => new Tabs(owner),
    sanitizeHTML: (html) => DOMPurify.sanitize(html, HELP_MARKUP),
    highlightLanguage: (name) => (name === 'asm' ? assembly : cppLanguage),
    extensions: [
      {
        clientCapabilities: {
          textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
        },
      },
    ],
  }));
}

/** Asks about a file, at its cursor. */
export async function ask<Answer>(
  file: OpenFile,
  method: string,
  more: object = {},
): Promise<Answer | null> {
  languageClient().sync();
  const position = { line: file.cursor.line - 1, character: file.cursor.column - 1 };
  const params = { textDocument: { uri: uriOf(file.path) }, position, ...more };
  try {
    return await languageClient().request(`textDocument/${method}`, params);
  } catch (refusal) {
    // The library rejects with the protocol's own object.
    throw new Error((refusal as { message: string }).message, { cause: refusal });
  }
}

/** What the language server asks of each language, in the terms of the Language Server Protocol. */
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Model } from '../../../shared/satellite';

/** How a source is translated: the project's flags, for its satellite. */
export interface SourceSettings {
  /** `NAME` or `NAME=VALUE`. */
  defines: string[];
  undefines: string[];
  includeFolders: string[];
  model: Model;
  hasEis: boolean;
  hasFloatingPoint: boolean;
}

/** The project as the editor has it. Paths are full ones. */
export interface Workspace {
  readonly folder: string;
  /**
   * A file's text: the editor's if it is open, else the disk's. It is the same object with the
   * same `version` until the text changes, so those two make the key of a cache.
   */
  document(path: string): TextDocument | undefined;
  pathOf(document: TextDocument): string;
  /** The folder's sources and headers, in every language. */
  files(): string[];
  /** The same object until the settings change. */
  settingsOf(path: string): SourceSettings;
  /** Whether the editor takes snippets in a completion. */
  readonly takesSnippets: boolean;
}

type Answer<T> = T | undefined | Promise<T | undefined>;

/** To refuse a request with a reason, throw a `UserError`. */
export interface LanguageService {
  complete?(document: TextDocument, at: lsp.Position): Answer<lsp.CompletionList>;
  hover?(document: TextDocument, at: lsp.Position): Answer<lsp.Hover>;
  signature?(document: TextDocument, at: lsp.Position): Answer<lsp.SignatureHelp>;
  definition?(document: TextDocument, at: lsp.Position): Answer<lsp.Location[]>;
  references?(
    document: TextDocument,
    at: lsp.Position,
    withDeclarations: boolean,
  ): Answer<lsp.Location[]>;
  prepareRename?(document: TextDocument, at: lsp.Position): Answer<lsp.Range>;
  rename?(document: TextDocument, at: lsp.Position, name: string): Answer<lsp.WorkspaceEdit>;
  outline?(document: TextDocument): Answer<lsp.DocumentSymbol[]>;
  format?(
    document: TextDocument,
    options: lsp.FormattingOptions,
    range?: lsp.Range,
  ): Answer<lsp.TextEdit[]>;
}

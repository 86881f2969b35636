/** The language server: `sps lsp` for other editors, and a worker thread for the window's. */
import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { messageOf, UserError } from '../../../shared/errors';
import { version } from '../../host/installation';
import { MAX_TEXT_BYTES } from '../project/project-files';
import { publishDiagnostics } from './diagnostics';
import { OpenDocuments } from './open-documents';
import { Projects } from './projects';
import type { LanguageService } from './service';

const WARMING_ROUNDS = 3;

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['.', '>', '<', '"', '/', '#'] },
  signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: [')'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
};

function rootsOf({ workspaceFolders, rootUri }: lsp.InitializeParams): string[] {
  return workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
}

/** For an editor that takes no tree of symbols. */
function flatten(
  symbols: lsp.DocumentSymbol[],
  uri: string,
  containerName?: string,
): lsp.SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatten(children, uri, name),
  ]);
}

export function serveLanguages(connection: lsp.Connection): void {
  const open = new OpenDocuments(connection);
  let projects = new Projects(open, [], false);
  let editor: lsp.TextDocumentClientCapabilities = {};

  function answer<Params extends { textDocument: lsp.TextDocumentIdentifier }, Result>(
    ask: (
      service: LanguageService,
      document: TextDocument,
      params: Params,
    ) => Result | undefined | Promise<Result | undefined>,
  ): (params: Params) => Promise<Result | null> {
    return async (params) => {
      const document = open.all.get(params.textDocument.uri);
      if (!document || document.getText().length > MAX_TEXT_BYTES) return null;
      try {
        const service = projects.serviceOf(document);
        return (service && (await ask(service, document, params))) ?? null;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, messageOf(error));
      }
    };
  }

  connection.onInitialize((params) => {
    editor = params.capabilities.textDocument ?? {};
    const roots = rootsOf(params).map((uri) => open.pathOf(uri));
    projects = new Projects(open, roots, !!editor.completion?.completionItem?.snippetSupport);
    if (editor.publishDiagnostics) publishDiagnostics(connection, open, projects);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'sps', version: version() } };
  });

  // The first answers read the library and find Node cold, so they are asked for before the user types.
  const warmed = new WeakSet<LanguageService>();
  const warmUp = answer(async (it, text) => {
    const rounds = warmed.has(it) ? 1 : WARMING_ROUNDS;
    warmed.add(it);
    for (let round = 0; round < rounds; round++)
      await it.complete?.(text, text.positionAt(Infinity));
  });
  open.all.onDidOpen(({ document }) => void warmUp({ textDocument: document }).catch(() => {}));

  connection.onCompletion(answer((it, text, { position }) => it.complete?.(text, position)));
  connection.onSignatureHelp(answer((it, text, { position }) => it.signature?.(text, position)));
  connection.onHover(answer((it, text, { position }) => it.hover?.(text, position)));
  connection.onDefinition(answer((it, text, { position }) => it.definition?.(text, position)));
  connection.onReferences(
    answer((it, text, { position, context }) =>
      it.references?.(text, position, context.includeDeclaration),
    ),
  );
  connection.onPrepareRename(
    answer((it, text, { position }) => it.prepareRename?.(text, position)),
  );
  connection.onRenameRequest(
    answer((it, text, { position, newName }) => it.rename?.(text, position, newName)),
  );
  connection.onDocumentSymbol(
    answer(async (it, text) => {
      const symbols = await it.outline?.(text);
      const takesTree = editor.documentSymbol?.hierarchicalDocumentSymbolSupport;
      return takesTree ? symbols : symbols && flatten(symbols, text.uri);
    }),
  );
  connection.onDocumentFormatting(answer((it, text, { options }) => it.format?.(text, options)));
  connection.onDocumentRangeFormatting(
    answer((it, text, { options, range }) => it.format?.(text, options, range)),
  );
  connection.listen();
}

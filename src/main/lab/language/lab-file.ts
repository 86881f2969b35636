/** Completion, hover and outline in `sps.json`, from its JSON Schema. */
import { readFileSync } from 'node:fs';
import type { LanguageService as JsonService } from 'vscode-json-languageservice';
import * as lsp from 'vscode-languageserver';
import { resourcePath } from '../../host/installation';
import type { LanguageService, Workspace } from './service';

const SCHEMA = 'sps://schema';

async function loadJsonService(): Promise<JsonService> {
  const json = await import('vscode-json-languageservice');
  const schema = readFileSync(resourcePath('sps.schema.json'), 'utf8');
  const service = (json.default ?? json).getLanguageService({
    // Whatever the file names as its "$schema", nothing is fetched.
    schemaRequestService: async () => schema,
  });
  service.configure({ allowComments: true, schemas: [{ uri: SCHEMA, fileMatch: ['*'] }] });
  return service;
}

/** Takes out the marks of a snippet, and keeps what its placeholders hold. */
function withoutSnippet(item: lsp.CompletionItem): lsp.CompletionItem {
  const plain = (text: string): string =>
    text.replace(/\\(.)|\$\{\d+:([^}]*)\}|\$\{?\d+\}?/g, '$1$2');
  return {
    ...item,
    insertTextFormat: lsp.InsertTextFormat.PlainText,
    insertText: item.insertText && plain(item.insertText),
    textEdit: item.textEdit && { ...item.textEdit, newText: plain(item.textEdit.newText) },
  };
}

export function labFileService({ takesSnippets }: Workspace): LanguageService {
  const loading = loadJsonService();
  return {
    async complete(document, at) {
      const json = await loading;
      const list = await json.doComplete(document, at, json.parseJSONDocument(document));
      if (!list || takesSnippets) return list ?? undefined;
      return { ...list, items: list.items.map(withoutSnippet) };
    },
    async hover(document, at) {
      const json = await loading;
      return (await json.doHover(document, at, json.parseJSONDocument(document))) ?? undefined;
    },
    async outline(document) {
      const json = await loading;
      return json.findDocumentSymbols2(document, json.parseJSONDocument(document));
    },
    format: async (document, options, range) => (await loading).format(document, range, options),
  };
}

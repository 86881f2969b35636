/** The C service on a project in memory. In a text, `‸` marks the cursor. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { cService } from '../../../../src/main/lab/language/c/service';
import type { SourceSettings } from '../../../../src/main/lab/language/service';

export const FOLDER = resolve('/no such project');
export type Files = Record<string, string>;

const documents = new Map<string, TextDocument>();
const onDisk = new Map<string, TextDocument | undefined>();
const documentOf = (path: string, text: string) =>
  TextDocument.create(pathToFileURL(path).href, 'c', 0, text);

export const settings: SourceSettings = {
  defines: ['FROM_FLAGS=3'],
  undefines: [],
  includeFolders: [join(FOLDER, 'include')],
  model: '11/45',
  hasEis: true,
  hasFloatingPoint: true,
};

function documentAt(path: string): TextDocument | undefined {
  if (path.startsWith(FOLDER)) return documents.get(path);
  if (!onDisk.has(path)) {
    const isFile = existsSync(path) && statSync(path).isFile();
    onDisk.set(path, isFile ? documentOf(path, readFileSync(path, 'utf-8')) : undefined);
  }
  return onDisk.get(path);
}

/** One for all the tests, as an editor has one for all its edits. */
export const service = cService({
  folder: FOLDER,
  document: documentAt,
  pathOf: ({ uri }) => fileURLToPath(uri),
  files: () => [...documents.keys()],
  settingsOf: () => settings,
  takesSnippets: true,
});

/** Makes these the project's files, and gives the cursor. A lone text is `main.c`. */
export function open(files: Files | string): [TextDocument, lsp.Position] {
  documents.clear();
  let cursor: [TextDocument, lsp.Position] | undefined;
  for (const [name, text] of Object.entries(
    typeof files === 'string' ? { 'main.c': files } : files,
  )) {
    const document = documentOf(join(FOLDER, name), text.replace('‸', ''));
    documents.set(join(FOLDER, name), document);
    if (text.includes('‸') || !cursor) cursor = [document, document.positionAt(text.indexOf('‸'))];
  }
  return cursor!;
}

export function nameOf(uri: string): string {
  const path = fileURLToPath(uri);
  const name = path.startsWith(FOLDER)
    ? relative(FOLDER, path)
    : `<${path.split(/include[\\/]/).at(-1)}>`;
  return name.replaceAll('\\', '/');
}

/** The file's name and the line, with the range in «». */
export function shown({ uri, range }: lsp.Location): string {
  const line = documentAt(fileURLToPath(uri))!
    .getText()
    .split(/\r\n?|\n/)[range.start.line];
  const [from, to] = [range.start.character, range.end.character];
  return `${nameOf(uri)}: ${`${line.slice(0, from)}«${line.slice(from, to)}»${line.slice(to)}`.trim()}`;
}

/** Every file, after the edit. */
export function edited({ changes = {} }: lsp.WorkspaceEdit): Files {
  return Object.fromEntries(
    [...documents.values()].map((each) => [
      nameOf(each.uri),
      TextDocument.applyEdits(each, changes[each.uri] ?? []),
    ]),
  );
}

/** In the order of their `sortText`. */
export function offers(files: Files | string): lsp.CompletionItem[] {
  const { items } = service.complete!(...open(files)) as lsp.CompletionList;
  return items.toSorted((a, b) => (a.sortText! < b.sortText! ? -1 : 1));
}

export const labels = (files: Files | string): string[] => offers(files).map(({ label }) => label);

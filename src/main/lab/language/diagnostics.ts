/** Errors as you type, for an editor that asks for them. The window has `build.check` instead. */
import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../../../shared/diagnostic';
import { messageOf } from '../../../shared/errors';
import { Builder } from '../build/builder';
import { checkLabFile } from '../project/lab-file';
import type { OpenDocuments } from './open-documents';
import type { Projects } from './projects';
import { labFileOf } from './settings';

const CHECK_DELAY_MS = 300;

const SEVERITIES: Record<Diagnostic['severity'], lsp.DiagnosticSeverity> = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  note: lsp.DiagnosticSeverity.Information,
};

/** The word at that place, or else its one character, or with no column the line. */
function rangeOf(document: TextDocument, line = 1, column?: number): lsp.Range {
  const start = { line: line - 1, character: (column ?? 1) - 1 };
  const rest = document.getText({ start, end: { line, character: 0 } });
  const length = (column ? /^(\w+|.?)/ : /^.*/).exec(rest)![0].length;
  return { start, end: { ...start, character: start.character + length } };
}

/** An error in a header is shown on the first line, since it stops this file too. */
function forEditor(found: Diagnostic[], document: TextDocument, path: string): lsp.Diagnostic[] {
  return found.flatMap(({ severity, message, file = path, line, column }) => {
    const shared = { severity: SEVERITIES[severity], source: 'sps' };
    if (file === path) return { ...shared, message, range: rangeOf(document, line, column) };
    if (severity !== 'error') return [];
    return { ...shared, message: `${file}:${line}: ${message}`, range: rangeOf(document) };
  });
}

export function publishDiagnostics(
  connection: lsp.Connection,
  open: OpenDocuments,
  projects: Projects,
): void {
  // In a thread of its own, a check never holds up a completion.
  const builder = new Builder();
  const timers = new Map<string, NodeJS.Timeout>();

  async function check(document: TextDocument, path: string): Promise<Diagnostic[]> {
    const text = document.getText().replace(/\r\n?/g, '\n');
    if (projects.subjectOf(document) === 'lab file')
      return checkLabFile(text).map((each) => ({ ...each, file: path }));
    const { workspace } = projects.projectOf(document);
    const { folder } = workspace;
    const { hasEis, hasFloatingPoint } = workspace.settingsOf(path);
    const { diagnostics } = await builder.run('check', {
      folder,
      labFile: labFileOf(folder),
      file: path,
      text,
      processor: { hasEis, hasFloatingPoint },
      isCompilerAllowed: false,
    });
    return diagnostics;
  }

  async function publish(document: TextDocument): Promise<void> {
    const { uri, version } = document;
    const path = open.pathOf(uri);
    const found = await check(document, path);
    if (open.all.get(uri)?.version !== version) return;
    const diagnostics = forEditor(found, document, path);
    await connection.sendDiagnostics({ uri, version, diagnostics });
  }

  function checkSoon(document: TextDocument): void {
    if (!projects.subjectOf(document)) return;
    clearTimeout(timers.get(document.uri));
    const start = (): void =>
      void publish(document).catch((error) => connection.console.error(messageOf(error)));
    timers.set(document.uri, setTimeout(start, CHECK_DELAY_MS));
  }

  open.all.onDidChangeContent(({ document }) => checkSoon(document));
  // What was saved may be a header or the lab file, on which the others depend.
  open.all.onDidSave(() => open.all.all().forEach(checkSoon));
  open.all.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    timers.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
}

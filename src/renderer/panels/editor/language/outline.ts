import type { DocumentSymbol } from 'vscode-languageserver-protocol';
import type { OpenFile } from '../open-file.svelte';
import { ask } from './client';
import { isServed } from './served';

export interface OutlineRow {
  name: string;
  detail?: string;
  /** The protocol's number for a function, a variable and so on. */
  kind: number;
  depth: number;
  line: number;
  column: number;
  /** The lines that it spans. */
  lines: [first: number, last: number];
}

function rowsOf(symbols: DocumentSymbol[], depth = 0): OutlineRow[] {
  return symbols.flatMap(({ name, detail, kind, range, selectionRange: { start }, children }) => [
    {
      name,
      detail,
      kind,
      depth,
      line: start.line + 1,
      column: start.character + 1,
      lines: [range.start.line + 1, range.end.line + 1],
    },
    ...rowsOf(children ?? [], depth + 1),
  ]);
}

/** What a file defines, in the order of its text. */
export async function outlineOf(file: OpenFile | undefined): Promise<OutlineRow[]> {
  if (!file || !isServed(file.path)) return [];
  return rowsOf((await ask<DocumentSymbol[]>(file, 'documentSymbol')) ?? []);
}

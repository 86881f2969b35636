/** The changes that the language server makes: renaming and formatting. Neither is saved for the user. */
import { getIndentUnit, indentUnit } from '@codemirror/language';
import type { Range, TextEdit, WorkspaceEdit } from 'vscode-languageserver-protocol';
import { dialogs } from '../../../app/dialogs.svelte';
import { notices } from '../../../app/notices.svelte';
import { counted } from '../../../ui/numbers';
import Question from '../../../ui/Question.svelte';
import { editor } from '../editor.svelte';
import { offsetOf, type OpenFile } from '../open-file.svelte';
import { ask } from './client';
import { pathOf } from './uris';

function spanOf({ text }: OpenFile, { start, end }: Range): { from: number; to: number } {
  const [from, to] = [start, end].map((at) => offsetOf(text, at.line + 1, at.character + 1));
  return { from, to };
}

function applyEdits(file: OpenFile, edits: TextEdit[], userEvent: string): void {
  const changes = edits.map(({ range, newText }) => ({ ...spanOf(file, range), insert: newText }));
  file.apply({ changes, userEvent });
}

async function rename(file: OpenFile, newName: string): Promise<void> {
  const { changes = {} } = (await ask<WorkspaceEdit>(file, 'rename', { newName })) ?? {};
  // Every file is opened first, so that one which cannot be leaves all as they were.
  const targets: [OpenFile, TextEdit[]][] = [];
  for (const [uri, edits] of Object.entries(changes)) {
    const path = pathOf(uri);
    if (path === undefined) throw new Error("It is also named outside the project's folder.");
    targets.push([await editor.open(path), edits]);
  }
  for (const [target, edits] of targets) applyEdits(target, edits, 'rename');
  const places = counted(Object.values(changes).flat().length, 'place');
  notices.tell(`Renamed in ${places}, in ${counted(targets.length, 'file')}.`);
}

export async function askToRename(file: OpenFile): Promise<void> {
  const range = await ask<Range>(file, 'prepareRename');
  if (!range) return notices.tell('Put the cursor on a name first.');
  const { from, to } = spanOf(file, range);
  const value = file.state.sliceDoc(from, to);
  dialogs.open(Question, {
    title: `Rename ${value}`,
    action: 'Rename',
    field: { label: 'New name', value },
    answer: (name: string) => rename(file, name),
  });
}

/** The selected lines, or else the whole file. */
export async function format(file: OpenFile): Promise<void> {
  const { state, text } = file;
  const options = { tabSize: getIndentUnit(state), insertSpaces: state.facet(indentUnit) !== '\t' };
  const { from, to, empty } = state.selection.main;
  const [first, last] = [from, Math.max(from, to - 1)].map((offset) => text.lineAt(offset));
  const range = {
    start: { line: first.number - 1, character: 0 },
    end: { line: last.number - 1, character: last.length },
  };
  const edits = await (empty
    ? ask<TextEdit[]>(file, 'formatting', { options })
    : ask<TextEdit[]>(file, 'rangeFormatting', { options, range }));
  if (file.text !== text) notices.tell('The text changed meanwhile, so it was not formatted.');
  else if (edits?.length) applyEdits(file, edits, 'format');
  else notices.tell('There was nothing to format.');
}

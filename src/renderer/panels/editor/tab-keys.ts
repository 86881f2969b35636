import { indentWithTab } from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { countColumn } from '@codemirror/state';
import type { EditorView, KeyBinding } from '@codemirror/view';

/** After some text, as between a mnemonic and its operands, Tab goes on to the next stop. */
function tabWithinLine(view: EditorView): boolean {
  const { state } = view;
  const { head, empty } = state.selection.main;
  const before = state.sliceDoc(state.doc.lineAt(head).from, head);
  if (state.readOnly || !empty || !before.trim()) return false;
  const unit = state.facet(indentUnit);
  const blanks = unit.slice(countColumn(before, state.tabSize) % unit.length);
  view.dispatch(state.replaceSelection(blanks), { scrollIntoView: true, userEvent: 'input' });
  return true;
}

export const TAB_KEYS: KeyBinding[] = [{ key: 'Tab', run: tabWithinLine }, indentWithTab];

import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  completeAnyWord,
  completionKeymap,
  selectedCompletion,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { Prec, type Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { keymapOf } from './keymap';

/** After a word that is whole already, such as `else` or `r0`, Enter and Tab do as they always do. */
function leaveWholeWord(view: EditorView): boolean {
  const { state } = view;
  const { head } = state.selection.main;
  const label = selectedCompletion(state)?.label;
  if (label && state.sliceDoc(head - label.length, head) === label) closeCompletion(view);
  return false;
}

const KEYS = Prec.highest(
  keymapOf([
    { key: 'Enter', run: leaveWholeWord },
    { key: 'Tab', run: (view) => leaveWholeWord(view) || acceptCompletion(view) },
    ...completionKeymap,
  ]),
);

export function completionFrom(
  source: CompletionSource,
  options: Parameters<typeof autocompletion>[0],
): Extension {
  const usual = {
    override: [source],
    icons: false,
    defaultKeymap: false,
    activateOnTypingDelay: 30,
  };
  return [autocompletion({ ...usual, ...options }), KEYS];
}

/** For plain text: the file's own words, and only when asked. */
export const completionOfWords = completionFrom(completeAnyWord, { activateOnTyping: false });

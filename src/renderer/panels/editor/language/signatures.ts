import { showSignatureHelp, signatureHelp } from '@codemirror/lsp-client';
import type { EditorState, Extension } from '@codemirror/state';
import { ViewPlugin } from '@codemirror/view';

const PAUSE_IN_TYPING_MS = 150;

function isInParentheses({ doc, selection }: EditorState): boolean {
  const { head } = selection.main;
  const before = doc.sliceString(doc.lineAt(head).from, head);
  return before.split('(').length > before.split(')').length;
}

/** The library drops its request if a key comes before the answer, so a quick typist would get none. */
const askAtPause = ViewPlugin.define((view) => {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    update({ transactions }) {
      if (!transactions.some((each) => each.isUserEvent('input'))) return;
      clearTimeout(timer);
      const ask = (): unknown => isInParentheses(view.state) && showSignatureHelp(view);
      timer = setTimeout(ask, PAUSE_IN_TYPING_MS);
    },
    destroy: () => clearTimeout(timer),
  };
});

export const signatures = (): Extension => [signatureHelp(), askAtPause];

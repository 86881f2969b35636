import { hoverTooltips } from '@codemirror/lsp-client';
import type { Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { languageOf } from '../../../../shared/languages';
import { execute } from '../../../app/commands';
import { showContextMenu } from '../../../app/context-menu';
import { IS_MAC } from '../../../app/keys';
import { completionFrom, completionOfWords } from '../completion';
import { languageClient } from './client';
import { GO_TO_DEFINITION, NAME_COMMANDS, RENAME } from './commands';
import { isServed } from './served';
import { signatures } from './signatures';
import { labFileSuggestions, sourceSuggestions } from './suggestions';
import { uriOf } from './uris';

const KEYBOARD_CLICK = 0;

/** Puts the cursor on the word under the mouse. False if there is none. */
function selectWordAt(view: EditorView, { clientX: x, clientY: y }: MouseEvent): boolean {
  const anchor = view.posAtCoords({ x, y });
  if (anchor === null || !view.state.wordAt(anchor)) return false;
  view.dispatch({ selection: { anchor } });
  return true;
}

const clicksOnNames = EditorView.domEventHandlers({
  mousedown(event, view) {
    const follows = event.button === 0 && (IS_MAC ? event.metaKey : event.ctrlKey);
    if (!follows || !selectWordAt(view, event)) return false;
    execute(GO_TO_DEFINITION);
    return true;
  },
  // Away from a name, and on a selection, the host's own menu copies and pastes.
  contextmenu(event, view) {
    if (!view.state.selection.main.empty) return false;
    if (event.button !== KEYBOARD_CLICK && !selectWordAt(view, event)) return false;
    showContextMenu(event, NAME_COMMANDS);
    return true;
  },
});

const onNames = [
  clicksOnNames,
  EditorView.clickAddsSelectionRange.of(({ altKey }) => altKey),
  keymap.of([{ key: 'F2', run: () => (execute(RENAME), true) }]),
];

/** What the language server adds to the editor of one file. */
export function languageSupport(path: string): Extension {
  if (!isServed(path)) return completionOfWords;
  const language = languageOf(path);
  const connected = [languageClient().plugin(uriOf(path)), hoverTooltips()];
  // A name in the lab file leads on to its values.
  if (!language)
    return [
      connected,
      completionFrom(labFileSuggestions, {
        activateOnCompletion: ({ type }) => type === 'property',
      }),
    ];
  return [
    connected,
    // Short names would match nearly anything loosely, and an assembly line ends with one.
    completionFrom(sourceSuggestions, { filterStrict: language === 'assembly' }),
    signatures(),
    onNames,
  ];
}

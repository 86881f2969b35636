import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { cpp } from '@codemirror/lang-cpp';
import { bracketMatching, indentOnInput, indentUnit } from '@codemirror/language';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import * as view from '@codemirror/view';
import { languageOf, type LanguageName } from '../../../shared/languages';
import { appearance } from './appearance.svelte';
import { assembly } from './assembly-language';
import { keymapOf } from './keymap';
import { isLibraryFile } from './library';
import { look } from './look';
import { TAB_KEYS } from './tab-keys';

const SEARCH_PHRASES = {
  next: 'Next',
  previous: 'Previous',
  all: 'Select all',
  replace: 'Replace',
  'replace all': 'Replace all',
  'match case': 'Match case',
  regexp: 'Pattern',
  'by word': 'Whole words',
};

const SYNTAX: Record<LanguageName, () => Extension> = {
  c: cpp,
  assembly: () => [assembly, EditorState.tabSize.of(8)],
};

function syntaxOf(path: string): Extension {
  const language = languageOf(path);
  if (language) return SYNTAX[language]();
  // The C grammar colours JSON's strings, numbers and comments well enough.
  return /\.json$/i.test(path) ? cpp() : [];
}

/** Assembly is written in columns, and make takes nothing but tabs. */
const wantsTabs = (path: string): boolean =>
  languageOf(path) === 'assembly' || /(^|\/)(gnu)?makefile$|\.mk$/i.test(path);

function indentOf(path: string, text: string): string {
  if (wantsTabs(path) || /^\t/m.test(text)) return '\t';
  return /^ {2}[^ *]/m.test(text) ? '  ' : '    ';
}

/** Another panel adds its gutter or tooltip here. */
export const editorAddOns: ((path: string) => Extension)[] = [];

/** All that the editor does for one file. */
export function extensionsFor(path: string, text: string): Extension[] {
  return [
    view.lineNumbers(),
    view.highlightActiveLine(),
    view.highlightActiveLineGutter(),
    view.highlightSpecialChars(),
    view.drawSelection(),
    view.rectangularSelection(),
    EditorState.allowMultipleSelections.of(true),
    history(),
    indentOnInput(),
    indentUnit.of(indentOf(path, text)),
    bracketMatching(),
    highlightSelectionMatches(),
    search({ top: true }),
    EditorState.phrases.of(SEARCH_PHRASES),
    closeBrackets(),
    keymapOf([
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...searchKeymap,
      ...historyKeymap,
      ...TAB_KEYS,
    ]),
    view.EditorView.contentAttributes.of({ 'aria-label': `Text of ${path}`, tabindex: '0' }),
    syntaxOf(path),
    look,
    appearance.extension,
    // Outside the panel, help can be larger than a small editor.
    view.tooltips({ parent: document.body }),
    EditorState.readOnly.of(isLibraryFile(path)),
    editorAddOns.map((addOn) => addOn(path)),
  ];
}

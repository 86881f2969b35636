import type { PanelDefinition } from '../../app/panel';
import { appearance } from './appearance.svelte';
import { EDITOR_COMMANDS } from './commands';
import Editor from './Editor.svelte';
import { editor } from './editor.svelte';
import { editorAddOns } from './extensions';
import { LANGUAGE_COMMANDS } from './language/commands';
import { navigation } from './language/navigation.svelte';
import Outline from './language/Outline.svelte';
import { languageSupport } from './language/support';
import { problemList } from './problem-list.svelte';

editorAddOns.push(languageSupport);

function start(): Promise<void> {
  appearance.start();
  navigation.start();
  problemList.start();
  return editor.start();
}

export const editorPanel: PanelDefinition = {
  id: 'editor',
  title: 'Editor',
  component: Editor,
  commands: [...EDITOR_COMMANDS, ...LANGUAGE_COMMANDS],
  start,
};

export const outlinePanel: PanelDefinition = {
  id: 'outline',
  title: 'Outline',
  beside: 'satellites',
  component: Outline,
};

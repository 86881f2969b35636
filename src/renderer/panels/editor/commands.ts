import { redo, toggleComment, undo } from '@codemirror/commands';
import { gotoLine, openSearchPanel } from '@codemirror/search';
import type { Command as EditorCommand } from '@codemirror/view';
import { tick } from 'svelte';
import type { Command } from '../../app/commands';
import { dialogs } from '../../app/dialogs.svelte';
import { dock } from '../../app/dock';
import { DESKTOP } from '../../app/keys';
import Palette from '../../app/Palette.svelte';
import { appearance, FONT_SIZES } from './appearance.svelte';
import CloseDialog from './CloseDialog.svelte';
import { editor } from './editor.svelte';
import { onFile } from './on-file';
import type { OpenFile } from './open-file.svelte';

function editing(title: string, panelKeys: string, section: string, run: EditorCommand): Command {
  async function runInSight(file: OpenFile): Promise<void> {
    dock.reveal('editor');
    await tick();
    file.view?.focus();
    if (file.view) run(file.view);
  }
  return { title, menu: 'Edit', section, panelKeys, ...onFile(runInSight) };
}

/** On a Mac, a plain field undoes only through the app's menu. */
function inAnyField(action: 'undo' | 'redo', command: Command): Command {
  function run(): unknown {
    if (document.activeElement?.matches('input, textarea')) return document.execCommand(action);
    return editor.active && !dialogs.current ? command.run() : undefined;
  }
  return DESKTOP ? { ...command, disabled: undefined, worksInDialog: true, run } : command;
}

export async function closeFile(file: OpenFile): Promise<void> {
  if (file.isDirty) dialogs.open(CloseDialog, { file });
  else await editor.discard(file);
}

function nextFile(file: OpenFile): Promise<void> {
  const { files } = editor;
  return editor.jumpTo({ file: files[(files.indexOf(file) + 1) % files.length].path });
}

function nextProblem(): Promise<void> {
  const { problems, active } = editor;
  const here = problems.findLastIndex(
    ({ file, line }) => file === active?.path && line === active?.cursor.line,
  );
  return editor.jumpTo(problems[(here + 1) % problems.length]);
}

const text = { menu: 'Layout', section: 'text' } as const;
const file = { menu: 'File', section: 'save' } as const;

export const EDITOR_COMMANDS: Command[] = [
  { title: 'Save', ...file, keys: ['Mod+S'], ...onFile((active) => active.save()) },
  {
    title: 'Save all',
    ...file,
    keys: ['Mod+Shift+S'],
    macAppKeys: ['Mod+Alt+S'],
    run: () => editor.saveAll(),
  },
  { title: 'Next file', ...file, keys: ['Alt+PageDown'], ...onFile(nextFile) },
  {
    title: 'Close file',
    ...file,
    keys: ['Alt+Shift+W'],
    macKeys: ['Other+Shift+W'],
    macAppKeys: ['Mod+W'],
    ...onFile(closeFile),
  },
  inAnyField('undo', editing('Undo', 'Mod+Z', 'history', undo)),
  inAnyField('redo', editing('Redo', 'Mod+Shift+Z', 'history', redo)),
  editing('Toggle comment', 'Mod+/', 'history', toggleComment),
  editing('Find and replace', 'Mod+F', 'find', openSearchPanel),
  {
    title: 'Find in project…',
    menu: 'Edit',
    section: 'find',
    keys: ['Mod+Shift+H'],
    run: () => dialogs.open(Palette, { prefix: '#' }),
  },
  editing('Go to line…', 'Mod+Alt+G', 'find', gotoLine),
  {
    title: 'Next problem',
    menu: 'Edit',
    section: 'find',
    keys: ['F8'],
    disabled: () => (editor.problems.length > 0 ? undefined : 'There are no problems.'),
    run: nextProblem,
  },
  {
    title: 'Show or hide assembly',
    menu: 'View',
    run: () => (editor.showsAssembly = !editor.showsAssembly),
  },
  {
    title: 'Wrap long lines, or stop',
    ...text,
    keys: ['Alt+Z'],
    run: () => appearance.toggleWrap(),
  },
  { title: 'Larger font', ...text, run: () => appearance.setFontSize(appearance.fontSize + 1) },
  { title: 'Smaller font', ...text, run: () => appearance.setFontSize(appearance.fontSize - 1) },
  { title: 'Usual font size', ...text, run: () => appearance.setFontSize(FONT_SIZES.usual) },
];

import { FilePlus, FolderPlus, Settings2 } from 'lucide';
import type { Command } from '../../app/commands';
import { dialogs } from '../../app/dialogs.svelte';
import { lab } from '../../app/lab';
import Palette from '../../app/Palette.svelte';
import { workspace } from '../../app/workspace.svelte';
import Question from '../../ui/Question.svelte';
import { editor } from '../editor/editor.svelte';
import NewProject from './NewProject.svelte';
import OpenFolder from './OpenFolder.svelte';
import ProjectForm from './ProjectForm.svelte';
import { folderOf, tree } from './tree.svelte';

function askToCreate(folder: boolean): void {
  const { path = '', isFolder } = tree.selected ?? {};
  const parent = isFolder ? path : folderOf(path);
  dialogs.open(Question, {
    title: folder ? 'New folder' : 'New file',
    action: 'Create',
    field: { label: 'Name', value: parent && `${parent}/` },
    async answer(name) {
      await lab.call('files.create', { path: name, folder });
      if (!folder) await editor.jumpTo({ file: name });
    },
  });
}

async function openFolder(): Promise<void> {
  const open = async (folder: string): Promise<void> => {
    await editor.keepDrafts();
    await lab.call('lab.open', { folder });
  };
  if (workspace.state.hasFolderDialog) {
    const folder = await lab.call('lab.chooseFolder', {});
    return folder ? open(folder) : undefined;
  }
  const recent = await lab.call('lab.recent', {});
  // The next project most often lies beside this one, which may itself have gone.
  const first = await lab
    .call('lab.browse', { folder: '..' })
    .catch(() => lab.call('lab.browse', { folder: '~' }));
  dialogs.open(OpenFolder, { first, recent, open });
}

async function newProject(isEmpty: boolean): Promise<void> {
  const all = await lab.call('lab.examples', {});
  const examples = all.filter(({ isTemplate }) => isTemplate === isEmpty);
  dialogs.open(NewProject, { examples });
}

const needsSelection = (): string | undefined =>
  tree.selected ? undefined : 'Select a file in the Files panel first.';

export const NEW_FILE: Command = {
  title: 'New file…',
  menu: 'File',
  macAppKeys: ['Mod+N'],
  icon: FilePlus,
  run: () => askToCreate(false),
};

export const NEW_FOLDER: Command = {
  title: 'New folder…',
  menu: 'File',
  icon: FolderPlus,
  run: () => askToCreate(true),
};

export const RENAME: Command = {
  title: 'Rename…',
  menu: 'File',
  panelKeys: 'F2',
  disabled: needsSelection,
  run() {
    const { path } = tree.selected!;
    dialogs.open(Question, {
      title: `Rename ${path}`,
      action: 'Rename',
      field: { label: 'New name', value: path },
      answer: (to) => editor.rename(path, to),
    });
  },
};

export const DELETE: Command = {
  title: 'Delete…',
  menu: 'File',
  panelKeys: 'Delete',
  disabled: needsSelection,
  run() {
    const { path } = tree.selected!;
    dialogs.open(Question, {
      title: `Delete ${path}?`,
      text: 'This cannot be undone.',
      action: 'Delete',
      answer: () => lab.call('files.remove', { path }),
    });
  },
};

export const PROJECT_SETTINGS: Command = {
  title: 'Project settings…',
  menu: 'File',
  section: 'project',
  macAppKeys: ['Mod+,'],
  icon: Settings2,
  run: () => dialogs.open(ProjectForm, {}),
};

export const FILE_COMMANDS: Command[] = [
  NEW_FILE,
  NEW_FOLDER,
  {
    title: 'Go to file…',
    menu: 'File',
    keys: ['Mod+P'],
    run: () => dialogs.open(Palette, { prefix: '' }),
  },
  RENAME,
  DELETE,
  {
    title: 'New project from an example…',
    menu: 'File',
    section: 'project',
    run: () => newProject(false),
  },
  { title: 'New empty project…', menu: 'File', section: 'project', run: () => newProject(true) },
  { title: 'Open folder…', menu: 'File', section: 'project', keys: ['Mod+O'], run: openFolder },
  PROJECT_SETTINGS,
];

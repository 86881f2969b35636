import { languageOf } from '../../../../shared/languages';
import type { Command } from '../../../app/commands';
import { dialogs } from '../../../app/dialogs.svelte';
import Palette from '../../../app/Palette.svelte';
import { onFile } from '../on-file';
import type { OpenFile } from '../open-file.svelte';
import { navigation } from './navigation.svelte';
import { askToRename, format } from './refactor';
import { isServed } from './served';

const unlessSource = ({ path }: OpenFile): string | undefined =>
  languageOf(path) ? undefined : 'Only a source file has names to follow.';

const unlessOwn = ({ isReadOnly }: OpenFile): string | undefined =>
  isReadOnly ? "The library's headers cannot be changed." : undefined;

const unlessFormatted = ({ path }: OpenFile): string | undefined =>
  isServed(path) && languageOf(path) !== 'assembly'
    ? undefined
    : 'Only C and the lab file can be formatted.';

const names = { menu: 'Edit', section: 'names' } as const;

export const GO_TO_DEFINITION: Command = {
  title: 'Go to definition',
  ...names,
  keys: ['F12'],
  ...onFile((file) => navigation.goToDefinition(file), unlessSource),
};

const FIND_REFERENCES: Command = {
  title: 'Find references',
  ...names,
  keys: ['Shift+F12'],
  ...onFile((file) => navigation.findReferences(file), unlessSource),
};

export const RENAME: Command = {
  title: 'Rename symbol…',
  ...names,
  panelKeys: 'F2',
  ...onFile(askToRename, (file) => unlessSource(file) ?? unlessOwn(file)),
};

const FORMAT: Command = {
  title: 'Format',
  ...names,
  keys: ['Alt+Shift+F'],
  macKeys: ['Other+Shift+F'],
  ...onFile(format, (file) => unlessFormatted(file) ?? unlessOwn(file)),
};

/** Those of a right click on a name. */
export const NAME_COMMANDS: Command[] = [GO_TO_DEFINITION, FIND_REFERENCES, RENAME, FORMAT];

export const LANGUAGE_COMMANDS: Command[] = [
  GO_TO_DEFINITION,
  {
    title: 'Go back',
    ...names,
    keys: ['Alt+F12'],
    disabled: () => (navigation.canGoBack ? undefined : 'You have not gone to a definition.'),
    run: () => navigation.goBack(),
  },
  {
    title: 'Go to symbol…',
    ...names,
    keys: ['Mod+Shift+O'],
    ...onFile(() => dialogs.open(Palette, { prefix: '@' }), unlessSource),
  },
  FIND_REFERENCES,
  RENAME,
  FORMAT,
];

import type { Command } from '../../app/commands';
import { dialogs } from '../../app/dialogs.svelte';
import type { PanelDefinition } from '../../app/panel';
import About from './About.svelte';
import Manual from './Manual.svelte';
import { openManual, searchManual } from './reader.svelte';

export { openManual };

const HELP_COMMANDS: Command[] = [
  { title: 'Search the manual', menu: 'Help', keys: ['Shift+F1'], run: searchManual },
  { title: 'Tutorial', menu: 'Help', run: () => openManual('tutorial') },
  { title: 'Guide to the window', menu: 'Help', run: () => openManual('window') },
  { title: 'Keys', menu: 'Help', run: () => openManual('window', 'keys') },
  {
    title: 'Guide to real hardware',
    menu: 'Help',
    section: 'hardware',
    run: () => openManual('real-hardware'),
  },
  { title: 'About SPS', menu: 'Help', section: 'about', run: () => dialogs.open(About, {}) },
];

export const manualPanel: PanelDefinition = {
  id: 'manual',
  title: 'Manual',
  beside: 'editor',
  component: Manual,
  commands: HELP_COMMANDS,
};

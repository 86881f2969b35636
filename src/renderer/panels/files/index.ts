import type { PanelDefinition } from '../../app/panel';
import { FILE_COMMANDS } from './commands';
import Files from './Files.svelte';
import { plan } from './plan.svelte';
import { PROJECT_COMMANDS } from './project-commands';
import { tree } from './tree.svelte';

export const filesPanel: PanelDefinition = {
  id: 'files',
  title: 'Files',
  beside: 'satellites',
  component: Files,
  commands: [...FILE_COMMANDS, ...PROJECT_COMMANDS],
  start() {
    plan.start();
    return tree.start();
  },
};

import { onSatellite } from '../../app/commands';
import { dock } from '../../app/dock';
import { lab } from '../../app/lab';
import type { PanelDefinition } from '../../app/panel';
import { followInputWaits } from './keyboard.svelte';
import { search } from './search.svelte';
import { size } from './size.svelte';
import Terminal from './Terminal.svelte';
import Tools from './Tools.svelte';

export const terminalPanel: PanelDefinition = {
  id: 'terminal',
  title: 'Terminal',
  beside: 'link',
  satelliteComponent: Terminal,
  tools: Tools,
  servesTape: true,
  start() {
    size.start();
    followInputWaits();
  },
  commands: [
    {
      title: 'Find in terminal',
      menu: 'Edit',
      section: 'terminal',
      keys: ['Mod+Shift+F'],
      ...onSatellite(() => {
        dock.reveal('terminal');
        search.requests++;
      }),
    },
    {
      title: 'Clear terminal',
      menu: 'Edit',
      section: 'terminal',
      ...onSatellite(({ name }) => lab.call('terminal.clear', { satellite: name })),
    },
    {
      title: 'Reset terminal',
      menu: 'Edit',
      section: 'terminal',
      ...onSatellite(({ name }) => lab.call('terminal.reset', { satellite: name })),
    },
    {
      title: 'Make terminal 24 by 80, or fit its panel',
      menu: 'Layout',
      section: 'arrangement',
      run: () => size.toggle(),
    },
  ],
};

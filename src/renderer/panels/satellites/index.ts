import type { PanelDefinition } from '../../app/panel';
import { CONNECT, SATELLITE_COMMANDS } from './commands';
import Satellites from './Satellites.svelte';

export const satellitesPanel: PanelDefinition = {
  id: 'satellites',
  title: 'Satellites',
  beside: 'files',
  component: Satellites,
  commands: [...SATELLITE_COMMANDS, { ...CONNECT, menu: 'Help', section: 'hardware' }],
};

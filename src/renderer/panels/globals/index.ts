import type { PanelDefinition } from '../../app/panel';
import Globals from './Globals.svelte';

export const globalsPanel: PanelDefinition = {
  id: 'globals',
  title: 'Live globals',
  beside: 'memory',
  satelliteComponent: Globals,
};

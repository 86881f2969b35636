import type { PanelDefinition } from '../../app/panel';
import { debugging } from '../debugger/debugging.svelte';
import Processes from './Processes.svelte';

export const processesPanel: PanelDefinition = {
  id: 'processes',
  title: 'Processes',
  beside: 'profile',
  satelliteComponent: Processes,
  // It would cover the debugger's Stack.
  wanted: ({ program }) => program?.hasForked === true && !debugging.isLive,
};

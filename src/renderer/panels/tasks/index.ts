import type { PanelDefinition } from '../../app/panel';
import { EXPORT_TIMELINE } from './commands';
import Tasks from './Tasks.svelte';

export const taskPanels: PanelDefinition[] = [
  {
    id: 'tasks',
    title: 'Tasks',
    beside: 'profile',
    satelliteComponent: Tasks,
    commands: [EXPORT_TIMELINE],
    wanted: ({ program }) => program?.hasTasks === true && !program.ending,
  },
];

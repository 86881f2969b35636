import { languageOf } from '../../../shared/languages';
import type { PanelDefinition } from '../../app/panel';
import { editorAddOns } from '../editor/extensions';
import Breakpoints from './Breakpoints.svelte';
import Disassembly from './Disassembly.svelte';
import Stack from './Stack.svelte';
import Variables from './Variables.svelte';
import { DEBUG_COMMANDS } from './commands';
import { debugging } from './debugging.svelte';
import { edited } from './edited.svelte';
import { evaluation } from './evaluation.svelte';
import { debugGutter } from './gutter.svelte';
import { valueHover } from './hover';
import { followDebugger } from './landing.svelte';
import { marks } from './marks.svelte';
import { watches } from './watches.svelte';

editorAddOns.push((path) => (languageOf(path) ? [debugGutter(path), valueHover(path)] : []));

function start(): void {
  edited.start();
  marks.start();
  watches.start();
  evaluation.start();
  followDebugger();
  debugging.start();
}

export const debuggerPanels: PanelDefinition[] = [
  {
    id: 'stack',
    title: 'Stack',
    beside: 'profile',
    component: Stack,
    commands: DEBUG_COMMANDS,
    start,
  },
  { id: 'variables', title: 'Variables', beside: 'memory', component: Variables },
  { id: 'breakpoints', title: 'Breakpoints', beside: 'profile', component: Breakpoints },
  { id: 'disassembly', title: 'Disassembly', beside: 'editor', component: Disassembly },
];

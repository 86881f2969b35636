import type { Command } from './commands';
import { dialogs } from './dialogs.svelte';
import { dock } from './dock';
import Palette from './Palette.svelte';
import type { PanelDefinition } from './panel';
import { theme } from './theme.svelte';

function section(menu: Command['menu'], name: string, entries: Omit<Command, 'menu'>[]): Command[] {
  return entries.map((entry) => ({ menu, section: name, ...entry }));
}

export const SHOW_PALETTE: Command = {
  title: 'Command palette…',
  menu: 'View',
  keys: ['Mod+Shift+P', 'F1'],
  run: () => dialogs.open(Palette, { prefix: '>' }),
};

export function viewCommands(panels: PanelDefinition[]): Command[] {
  return [
    SHOW_PALETTE,
    ...section(
      'View',
      'panels',
      panels.map(({ id, title }, index) => ({
        title,
        ...(index < 9 && {
          keys: [`Alt+${index + 1}`],
          macKeys: [`Other+${index + 1}`],
          macAppKeys: [`Mod+${index + 1}`],
        }),
        run: () => dock.focus(id),
      })),
    ),
    ...section('Layout', 'arrangement', [
      { title: 'Next panel', keys: ['F6'], run: () => dock.focusNext(1) },
      { title: 'Previous panel', keys: ['Shift+F6'], run: () => dock.focusNext(-1) },
      {
        title: 'Maximise or restore panel',
        keys: ['Mod+Shift+M'],
        run: () => dock.toggleMaximised(),
      },
      { title: 'Move panel to the next group', run: () => dock.moveActive() },
      { title: 'Widen panel', run: () => dock.resizeActive('width', 1) },
      { title: 'Make panel taller', run: () => dock.resizeActive('height', 1) },
      { title: 'Close panel', run: () => dock.closeActive() },
      { title: 'Reset layout', run: () => dock.reset() },
    ]),
    ...section('Layout', 'theme', [
      { title: 'Light theme', run: () => theme.choose('light') },
      { title: 'Dark theme', run: () => theme.choose('dark') },
      { title: "The system's theme", run: () => theme.choose('system') },
    ]),
  ];
}

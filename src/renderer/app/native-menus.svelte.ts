import { MENUS, type DesktopBridge, type MenuEntry } from '../../shared/desktop';
import { commands, execute, sectionsOf, shownKeys, type Command } from './commands';
import { dialogs } from './dialogs.svelte';

function entryOf(command: Command): MenuEntry {
  const { title } = command;
  return {
    id: commands.indexOf(command),
    title,
    keys: shownKeys(command),
    disabled: command.disabled?.(),
  };
}

/** Keeps the desktop app's menus as the table of commands has them. Call it from a component. */
export function showNativeMenus(desktop: DesktopBridge): void {
  const menus = $derived(
    JSON.stringify(
      MENUS.map((title) => ({
        title,
        sections: sectionsOf(commands.filter(({ menu }) => menu === title)).map((section) => ({
          name: section[0].section,
          entries: section.map(entryOf),
        })),
      })),
    ),
  );
  // As text, so that the many changes of state that alter no entry send nothing.
  $effect(() => desktop.showMenus(JSON.parse(menus)));
  desktop.onChosen((id) => {
    const command = commands[id];
    if (command.worksInDialog || !dialogs.current) execute(command);
  });
}

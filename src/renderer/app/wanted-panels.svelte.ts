import { untrack } from 'svelte';
import { dock } from './dock';
import type { PanelDefinition } from './panel';
import { Preference } from './preferences';
import { PINNED, workspace } from './workspace.svelte';

const selfOpened = new Preference<string[]>(PINNED ? 'satellite wanted panels' : 'wanted panels');

/** Opens each panel when it becomes wanted. At start-up, closes those that are wanted no more. */
export function openWantedPanels(panels: PanelDefinition[]): void {
  let wereWanted: string[] | undefined;

  function open(ids: string[]): void {
    const closed = ids.filter((id) => !dock.isOpen(id));
    for (const id of closed) dock.reveal(id);
    const others = selfOpened.get()?.filter((id) => dock.isOpen(id) && !closed.includes(id)) ?? [];
    selfOpened.set([...others, ...closed]);
  }

  dock.wasReset.on(() => open(wereWanted ?? []));
  $effect(() => {
    const { satellite } = workspace;
    const wanted = panels
      .filter((panel) => satellite && panel.wanted?.(satellite))
      .map(({ id }) => id);
    untrack(() => {
      const leftOver = wereWanted ? [] : (selfOpened.get() ?? []);
      for (const id of leftOver) if (!wanted.includes(id)) dock.close(id);
      open(wanted.filter((id) => !wereWanted?.includes(id)));
    });
    wereWanted = wanted;
  });
}

import { untrack } from 'svelte';
import { debugging } from '../panels/debugger/debugging.svelte';
import { dock } from './dock';
import type { PanelDefinition } from './panel';
import { Preference } from './preferences';
import { PINNED, workspace } from './workspace.svelte';

const selfOpened = new Preference<string[]>(PINNED ? 'satellite wanted panels' : 'wanted panels');
/** These have nothing to show without the debugger. A window may have been left with one in front. */
const DEBUGGER_PANELS = ['variables', 'stack', 'breakpoints'];
const USUAL_INSTRUMENTS = ['memory', 'profile'];

/**
 * Opens each panel when it becomes wanted. At start-up, closes those that are wanted no more. One
 * that was open already, behind another tab, comes forward for the first program that has use for it.
 */
export function openWantedPanels(panels: PanelDefinition[]): void {
  const runAtStart = workspace.satellite?.program?.run;
  let wereWanted: string[] | undefined;
  let isFirstProgram = true;
  let broughtForward: string[] = [];

  function open(ids: string[]): void {
    const closed = ids.filter((id) => !dock.isOpen(id));
    for (const id of closed) dock.reveal(id);
    const others = selfOpened.get()?.filter((id) => dock.isOpen(id) && !closed.includes(id)) ?? [];
    selfOpened.set([...others, ...closed]);
  }

  function bringForward(ids: string[]): void {
    const first = ids.filter((id) => !broughtForward.includes(id));
    for (const id of first) if (dock.isOpen(id)) dock.reveal(id);
    broughtForward = [...broughtForward, ...first];
  }

  function isBehindDebugger(id: string): boolean {
    return DEBUGGER_PANELS.some(
      (front) => dock.isInSight(front) && dock.areTabsOfOneGroup(id, front),
    );
  }

  dock.wasReset.on(() => open(wereWanted ?? []));
  $effect(() => {
    const { satellite } = workspace;
    const wanted = panels
      .filter((panel) => satellite && panel.wanted?.(satellite))
      .map(({ id }) => id);
    const fresh = wanted.filter((id) => !wereWanted?.includes(id));
    untrack(() => {
      const leftOver = wereWanted ? [] : (selfOpened.get() ?? []);
      for (const id of leftOver) if (!wanted.includes(id)) dock.close(id);
      const hasNewProgram = satellite?.program && satellite.program.run !== runAtStart;
      if (hasNewProgram && !debugging.isActive && isFirstProgram)
        bringForward(USUAL_INSTRUMENTS.filter(isBehindDebugger));
      isFirstProgram &&= !hasNewProgram;
      // What the program itself has asked for goes last, and so in front.
      if (hasNewProgram && !debugging.isActive)
        bringForward([...wanted.filter((id) => !fresh.includes(id)), ...fresh]);
      open(fresh);
    });
    wereWanted = wanted;
  });
}

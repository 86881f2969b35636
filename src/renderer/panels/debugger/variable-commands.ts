import type { Command } from '../../app/commands';
import { lab } from '../../app/lab';
import { notices } from '../../app/notices.svelte';
import { showInMemory } from '../memory/wanted.svelte';
import { runOnceTo, unlessReversible, unlessStopped } from './commands';
import { debugging } from './debugging.svelte';
import { evaluation } from './evaluation.svelte';
import type { Row } from './variable-rows';
import { watches } from './watches.svelte';

export function whyUnchangeable(row: Row): string | undefined {
  if (debugging.state.status === 'core') return 'A core file cannot be changed.';
  if (debugging.state.isInPast) return 'The past cannot be changed. Return to the present first.';
  const isAssignable = row.kind === 'variable' && row.variable.isAssignable;
  return isAssignable ? unlessStopped() : `${row.name} cannot be given a value.`;
}

export async function addWatchpoint(expression: string): Promise<void> {
  await lab.call('debug.addWatchpoint', { ...debugging.scope, expression });
  notices.tell(`The program will stop when ${expression} changes.`);
}

async function goBackToChange(expression: string): Promise<void> {
  const { id } = await lab.call('debug.addWatchpoint', { ...debugging.scope, expression });
  await runOnceTo(id, 'reverse-continue');
}

/** What a right click on a row offers. */
export function commandsFor(row: Row, edit: () => void): Command[] {
  const entries: Omit<Command, 'menu'>[] = [];
  const watch = 'watch' in row ? row.watch : undefined;
  if (row.kind === 'variable') {
    const { expression, value, address } = row.variable;
    entries.push(
      { title: 'Change value', panelKeys: 'F2', disabled: () => whyUnchangeable(row), run: edit },
      { title: 'Copy value', run: () => navigator.clipboard.writeText(value) },
      {
        title: 'Show in memory',
        disabled: () => (address === undefined ? 'It is not in memory.' : unlessStopped()),
        run: () => showInMemory(address!),
      },
      {
        title: 'Stop when it changes',
        disabled: unlessStopped,
        run: () => addWatchpoint(expression),
      },
      {
        title: 'Go back to its last change',
        disabled: () =>
          unlessReversible() ?? (address === undefined ? 'It is not in memory.' : undefined),
        run: () => goBackToChange(expression),
      },
    );
    if (!watch) entries.push({ title: 'Add to Watch', run: () => watches.add(expression) });
  }
  if (watch) {
    entries.push({ title: 'Evaluate once', run: () => evaluation.ask(watch) });
    entries.push({
      title: 'Remove from Watch',
      panelKeys: 'Delete',
      run: () => watches.remove(watch),
    });
  }
  return entries.map((entry) => ({ menu: 'Debug', ...entry }));
}

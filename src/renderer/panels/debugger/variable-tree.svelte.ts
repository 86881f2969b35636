import { untrack } from 'svelte';
import type { Watched } from '../../app/feed.svelte';
import { answerTo } from './answer.svelte';
import { debugging } from './debugging.svelte';
import { RowReader, SECTIONS, type Opened, type Row, type Section } from './variable-rows';
import { watches } from './watches.svelte';

/** Which rows are open. This outlives the panel, which is unmounted while it is out of sight. */
let opened = $state.raw<Opened>({ watch: 1, locals: 1 });

const READERS: Record<Section, (reader: RowReader) => Promise<Row[]>> = {
  locals: (reader) => reader.section('locals', 'arguments', 'locals'),
  watch: (reader) => reader.watches(watches.all),
  globals: (reader) => reader.section('globals', 'globals'),
  registers: (reader) => reader.section('registers', 'registers'),
};

/** The rows of the Variables panel. It lives as long as the component that makes it. */
export class VariableTree {
  private readonly answers = Object.fromEntries(
    Object.entries(READERS).map(([section, read]) => [
      section,
      answerTo(async () => (opened[section] ? this.noted(read) : [])),
    ]),
  ) as Record<Section, Watched<Row[]>>;
  /** Each value at the latest revision in which it was seen, and at the one before. */
  private readonly history: Record<string, { revision: number; now: string; before?: string }> = {};

  readonly rows = $derived(
    (Object.keys(SECTIONS) as Section[])
      .filter((section) => section !== 'watch' || watches.all.length > 0)
      .flatMap((key): Row[] => {
        const head: Row = { key, depth: 0, name: SECTIONS[key], kind: 'section' };
        const { value = [], problem } = this.answers[key];
        if (!opened[key]) return [head];
        if (!problem) return [head, ...value];
        return [head, { key: `${key} !`, depth: 1, name: '', kind: 'remark', problem }];
      }),
  );

  /** `undefined` for a row with nothing under it. */
  isOpen(row: Row): boolean | undefined {
    const canOpen =
      row.kind === 'section' || (row.kind === 'variable' && row.variable.children > 0);
    return canOpen ? !!opened[row.key] : undefined;
  }

  toggle(row: Row): void {
    if (row.kind === 'more') opened = { ...opened, [row.parent]: (opened[row.parent] ?? 0) + 1 };
    else opened = { ...opened, [row.key]: opened[row.key] ? undefined : 1 };
  }

  /** Reads rows, and marks the values that differ from the last stop's. */
  private async noted(read: (reader: RowReader) => Promise<Row[]>): Promise<Row[]> {
    const { scope, frame } = debugging;
    const { revision } = untrack(() => debugging.state);
    const rows = await read(new RowReader(scope, opened));
    return rows.map((row) => {
      if (row.kind !== 'variable') return row;
      const { value, address } = row.variable;
      const isLocal = row.key.startsWith('locals');
      const id = `${isLocal && frame?.name} ${address} ${row.key}`;
      const old = this.history[id];
      const before = old?.revision === revision ? old.before : old?.now;
      this.history[id] = { revision, now: value, before };
      return { ...row, hasChanged: before !== undefined && before !== value };
    });
  }
}

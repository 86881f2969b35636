import type { Deadlock } from '../../../shared/api';
import type { Layout, RowState } from '../../toolchain/ld/task-table';
import type { Header, Row } from './table';

const ON_AN_OBJECT: RowState[] = ['semaphore', 'mutex', 'sending', 'receiving', 'waiting'];
const MOST_NAMED = 6;

const waitsForGood = (row: Row): boolean => ON_AN_OBJECT.includes(row.state) && !row.hasTimeLimit;

function sentences(parts: string[]): string {
  const more = parts.length - MOST_NAMED;
  return `${parts.slice(0, MOST_NAMED).join('; ')}${more > 0 ? `; and ${more} more` : ''}.`;
}

/** Tasks that wait for each other in a ring, or for a mutex that was never given back. */
function circularWait(rows: Row[]): Deadlock | undefined {
  const byId = new Map(rows.map((row) => [row.id, row]));
  const blockerOf = (row: Row): Row | undefined =>
    waitsForGood(row) && row.blocker !== undefined ? byId.get(row.blocker) : undefined;
  const causes = new Set<Row>();
  const stuck = rows.filter((first) => {
    const chain: Row[] = [];
    let row: Row | undefined = first;
    for (; row && !chain.includes(row); row = blockerOf(row)) chain.push(row);
    const isAbandoned = chain.at(-1)!.state === 'ended' && chain.at(-2)?.state === 'mutex';
    if (row) chain.slice(chain.indexOf(row)).forEach((each) => causes.add(each));
    else if (isAbandoned) causes.add(chain.at(-2)!);
    return row !== undefined || isAbandoned;
  });
  if (stuck.length === 0) return undefined;
  const parts = [...causes].map((row) => {
    const { name, state } = blockerOf(row)!;
    const holds = state === 'ended' ? 'held when it ended' : 'holds';
    return `${row.name} waits for ${row.wait || 'something'}, which ${name} ${holds}`;
  });
  return { tasks: stuck.map(({ id }) => id), explanation: sentences(parts) };
}

/** Every task waits, and nothing is left that could wake one. */
function standstill(rows: Row[], header: Header, layout: Layout): Deadlock | undefined {
  const living = rows.filter((row) => row.state !== 'ended' && !(layout.isIdleFirst && !row.index));
  const waiters = living.filter((row) => row.waitsFor);
  if (header.hasInterrupts !== false || !living.every(waitsForGood) || !waiters.length) {
    return undefined;
  }
  const parts = waiters.map(({ name, wait }) => `${name} for ${wait}`);
  return {
    tasks: waiters.map(({ id }) => id),
    explanation: `Every task waits, and none is left to wake another: ${sentences(parts)}`,
  };
}

export function findDeadlock(rows: Row[], header: Header, layout: Layout): Deadlock | undefined {
  return circularWait(rows) ?? standstill(rows, header, layout);
}

/** The rows of a running program, where one that has changed since `earlier` counts as not waiting. */
export function settledRows(rows: Row[], earlier: Row[]): Row[] {
  const byId = new Map(earlier.map((row) => [row.id, row]));
  return rows.map((row) => {
    const old = byId.get(row.id);
    const isSteady =
      old?.state === row.state && old.waitsFor === row.waitsFor && old.turns === row.turns;
    return isSteady ? row : { ...row, state: 'ready' };
  });
}

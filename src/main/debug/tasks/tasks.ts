/** A stopped program's tasks, for the debugger. */
import type { Deadlock, TaskState, TaskView } from '../../../shared/api';
import type { Registers } from '../../cp/target';
import { findDeadlock } from './deadlock';
import { layoutOf, type Layout, type Program } from '../../toolchain/ld/task-table';
import type { ReadMemory } from './scattered-memory';
import { TaskTable, type Header, type Row } from './table';

export interface Task extends TaskView {
  /** Its row in the table, from 0. */
  index: number;
  /** The processor's registers are this task's. */
  isCurrent: boolean;
  /** From `low` up to, but not including, `high`. */
  stack?: { low: number; high: number };
  /** For a task that is not current; `undefined` if it has ended or the table lacks them. */
  savedRegisters(): Promise<Registers | undefined>;
}

function stateOf({ state, id }: Row, { current }: Header): TaskState {
  if (state === 'ready') return id === current ? 'running' : 'ready';
  return state === 'sleeping' || state === 'ended' || state === 'overflowed' ? state : 'waiting';
}

export function viewOf(row: Row, header: Header, layout: Layout): TaskView {
  const { id, name, priority, turns, stack, stackBytes, sp } = row;
  const unused = row.stackUnused ?? (stack && sp ? sp - stack : undefined);
  const state = stateOf(row, header);
  return {
    id,
    name,
    state,
    isIdle: layout.isIdleFirst && row.index === 0,
    priority,
    waitsFor: row.wait || undefined,
    blocker: state === 'waiting' && (row.blocker || layout.isByIndex) ? row.blocker : undefined,
    stackBytes: stackBytes || undefined,
    stackUsed: stackBytes && unused !== undefined ? stackBytes - unused : undefined,
    turns,
  };
}

/**
 * `undefined` if the program has no task table, or has not yet filled it. Throws a `UserError` if
 * the table is described wrongly.
 */
export async function readTasks(
  read: ReadMemory,
  program: Program,
): Promise<{ tasks: Task[]; deadlock?: Deadlock } | undefined> {
  const layout = layoutOf(program);
  if (!layout) return undefined;
  const table = new TaskTable(read, program, layout);
  const header = await table.header();
  const rows: Row[] = [];
  for await (const batch of table.rows(header)) rows.push(...batch);
  if (rows.length === 0) return undefined;
  const tasks = rows.map((row): Task => {
    const { stack, stackBytes } = row;
    return {
      ...viewOf(row, header, layout),
      index: row.index,
      isCurrent: row.id === header.current,
      stack: stack && stackBytes ? { low: stack, high: stack + stackBytes } : undefined,
      savedRegisters: () => table.savedRegisters(row),
    };
  });
  return { tasks, deadlock: findDeadlock(rows, header, layout) };
}

/** What the monitor shows, from the rows that it has read and what the records have told since. */
import type { TasksView, TaskView } from '../../../shared/api';
import type { Recorder } from './recorder';
import { SHARES_SECONDS, sharesOfTurns, type Share } from './shares';
import type { Header, Row } from './table';
import type { TableReader } from './table-reader';
import { viewOf } from './tasks';
import { TICKS_A_SECOND } from './timeline';

export type Sight = Omit<TasksView, 'status'>;

/** The rows of a program that stands still have just been read, and need no records. */
export function currentRows({ rows, memory }: TableReader, recorder?: Recorder): Row[] {
  const replay = memory.watch.isRunning() ? recorder?.replay : undefined;
  return rows.all.map((row) => replay?.update(row) ?? row);
}

function sharesOf(reader: TableReader, recorder?: Recorder): (id: number) => Share | undefined {
  const { timeline, memory, shares } = reader;
  const replay = memory.watch.isRunning() ? recorder?.steadyReplay : undefined;
  if (!replay || (recorder?.hasDroppedMeter && shares.size > 0)) return (id) => shares.get(id);
  const since = Math.max(replay.began, timeline.now - SHARES_SECONDS * TICKS_A_SECOND);
  return sharesOfTurns(timeline.turnsSince(since));
}

function taskOf(
  { memory, layout, rows, timeline }: TableReader,
  row: Row,
  header: Header,
): TaskView {
  // The header is newer than the rows, so it decides which task is running.
  const isCurrent =
    row.id === header.current && row.state !== 'overflowed' && row.state !== 'ended';
  const isRunning = isCurrent && memory.watch.isRunning();
  const view = viewOf(
    isRunning ? { ...row, state: 'ready', wait: undefined } : row,
    header,
    layout,
  );
  const worstWait = timeline.worstWait(row.id);
  return {
    ...view,
    stackUsed: rows.stackUsed(row, view),
    worstWaitSeconds: worstWait === undefined ? undefined : worstWait / TICKS_A_SECOND,
  };
}

export function sightOf(reader: TableReader, recorder?: Recorder): Sight {
  const { timeline, memory, layout, rows } = reader;
  const replay = memory.watch.isRunning() ? recorder?.replay : undefined;
  const header = { ...reader.header, current: replay?.current ?? reader.header.current };
  const shareOf = sharesOf(reader, recorder);
  const tasks = currentRows(reader, recorder).map((row) => ({
    ...taskOf(reader, row, header),
    ...shareOf(row.id),
  }));
  const added = [...(replay?.changed ?? [])].filter((id) => !rows.has(id));
  return {
    tasks,
    rows: { read: tasks.length, total: tasks.length + Math.max(reader.unreadRows, added.length) },
    source: recorder?.steadyReplay ? 'records' : 'polled',
    timeline: layout.history || timeline.hasBegun ? timeline.recentTurns() : undefined,
  };
}

/**
 * Watches a running program's tasks over the link. A read holds the satellite's processor, so reads
 * are paced: the table is read in short blocks, each adds to `owedMs` a rest in proportion to its
 * estimated cost (pace.ts), and that rest is slept before the next. This keeps the monitor to a
 * fixed share of the program's time on any line. A stopped program is read with no rests.
 *
 * A sweep reads the header (the running task and the counters) and the history, and then the rows.
 * On a slow line that takes seconds, so the header is read again every few blocks, and a view is
 * yielded each time. The rows are of different moments, and could show a deadlock that never was.
 * So a wait counts towards a deadlock only if it is unchanged since the sweep before.
 */

import type { Deadlock, TasksView, TaskTimeline } from '../../../shared/api';
import { findDeadlock } from './deadlock';
import type { Layout, Program } from '../../toolchain/ld/task-table';
import type { Pace } from './pace';
import type { ReadMemory } from './scattered-memory';
import { Shares, type Share } from './shares';
import { TaskTable, TURN_BYTES, type Header, type Row } from './table';
import { viewOf } from './tasks';
import { NO_TIMELINE, Timeline } from './timeline';

/** The table is not read more often than this, however cheap that is. */
const LEAST_SWEEP_MS = 250;
/** The header and the history are read again after this many blocks of rows. */
const BLOCKS_BETWEEN_HEADERS = 2;

export interface Watch {
  read: ReadMemory;
  pace: Pace;
  /** A program that does not run is read at once. */
  isRunning(): boolean;
  sleep(milliseconds: number): Promise<void>;
}

export type Sight = Omit<TasksView, 'status'>;

export class TaskMonitor {
  private readonly table: TaskTable;
  private readonly shares: Shares;
  private readonly timeline?: Timeline;
  private readonly deepest = new Map<string, number>();
  private rows = new Map<number, Row>();
  private latestShares = new Map<number, Share>();
  private deadlock?: Deadlock;
  private refreshSeconds?: number;
  /** The rest that is due for reads so far, and the total of all rests, which serves as a clock. */
  private owedMs = 0;
  private restedMs = 0;
  private isInBurst = false;
  private isAllRead = false;

  constructor(
    private readonly watch: Watch,
    program: Program,
    private readonly layout: Layout,
  ) {
    this.table = new TaskTable(
      (address, count) => this.read(address, count),
      program,
      layout,
      watch.pace.gapBytes,
    );
    this.shares = new Shares(layout);
    this.timeline = layout.history ? new Timeline() : undefined;
  }

  /** Reads the whole table once, and gives what is known after each piece of it. */
  async *sweep(): AsyncGenerator<Sight> {
    const { watch, layout } = this;
    const began = this.restedMs;
    const wasRunning = watch.isRunning();
    const earlier = new Map(this.rows);
    const rows: Row[] = [];
    let header = await this.readHeader();
    let bytes = 0;
    for await (const batch of this.table.rows(
      header,
      wasRunning ? watch.pace.blockBytes : Infinity,
    )) {
      rows.push(...batch);
      for (const row of batch) this.rows.set(row.id, row);
      bytes += Math.min(watch.pace.blockBytes, batch.length * layout.rowBytes);
      if (!watch.isRunning() || bytes < watch.pace.blockBytes * (BLOCKS_BETWEEN_HEADERS - 0.5))
        continue;
      bytes = 0;
      header = await this.readHeader();
      yield this.sight(header);
    }

    this.rows = new Map(rows.map((row) => [row.id, row]));
    this.isAllRead = rows.length > 0;
    // A row of a running program that has changed since the last sweep is taken as not waiting.
    const isSteady = ({ id, state, waitsFor, turns }: Row): boolean => {
      const old = earlier.get(id);
      return old?.state === state && old.waitsFor === waitsFor && old.turns === turns;
    };
    const settled = rows.map((row): Row =>
      !wasRunning || isSteady(row) ? row : { ...row, state: 'ready' },
    );
    this.deadlock = findDeadlock(settled, header, layout);
    if (wasRunning) {
      this.owedMs = Math.max(this.owedMs, began + LEAST_SWEEP_MS - this.restedMs);
      this.refreshSeconds = (this.restedMs + this.owedMs - began) / 1000;
    }
    this.latestShares = this.shares.after(rows, wasRunning ? this.restedMs : undefined);
    yield this.sight(header);
    await this.rest();
  }

  timelineOf(from = -Infinity, to = Infinity): TaskTimeline {
    const { resolution } = NO_TIMELINE;
    const all = (this.timeline?.turns ?? []).map((turn) => ({
      task: turn.task,
      from: turn.from * resolution,
      to: turn.to * resolution,
    }));
    const turns = all.filter((turn) => turn.to >= from && turn.from <= to);
    return {
      ...NO_TIMELINE,
      from: all.at(0)?.from ?? 0,
      to: all.at(-1)?.to ?? 0,
      tasks: [...this.rows.values()].map(({ id, name, index }) => ({
        id,
        name,
        isIdle: this.layout.isIdleFirst && index === 0,
      })),
      spans: turns.flatMap(({ task, from, to }) =>
        task === undefined ? [] : { task, state: 'running', from, to },
      ),
      gaps: turns.flatMap(({ task, from, to }) => (task === undefined ? { from, to } : [])),
    };
  }

  /** The history follows the header with no rest, or the ring would have moved on. */
  private async readHeader(): Promise<Header> {
    const { table, watch, timeline } = this;
    await this.rest();
    this.isInBurst = true;
    try {
      const header = await table.header();
      const most = watch.isRunning() ? watch.pace.blockBytes / TURN_BYTES : Infinity;
      if (header.firstRow) await timeline?.update(table, header, Math.floor(most));
      if (watch.isRunning()) this.shares.sample(header.current);
      return header;
    } finally {
      this.isInBurst = false;
    }
  }

  private async read(address: number, count: number): Promise<Uint8Array> {
    const { watch } = this;
    if (!watch.isRunning()) return watch.read(address, count);
    const bytes = new Uint8Array(count);
    for (let done = 0; done < count; done += watch.pace.blockBytes) {
      const size = Math.min(watch.pace.blockBytes, count - done);
      if (!this.isInBurst) await this.rest();
      this.owedMs += watch.pace.restMs(size);
      bytes.set(await watch.read(address + done, size), done);
    }
    return bytes;
  }

  private async rest(): Promise<void> {
    const { owedMs } = this;
    if (owedMs > 0 && this.watch.isRunning()) await this.watch.sleep(owedMs);
    this.restedMs += owedMs;
    this.owedMs = 0;
  }

  private sight(header: Header): Sight {
    const tasks = [...this.rows.values()].map((row) => {
      // The header is newer than the rows, so it decides which task is running.
      const isStale =
        row.id === header.current && row.state !== 'overflowed' && row.state !== 'ended';
      const isRunning = isStale && this.watch.isRunning();
      const view = viewOf(
        isRunning ? { ...row, state: 'ready', wait: undefined } : row,
        header,
        this.layout,
      );
      return {
        ...view,
        stackUsed: this.deepestOf(row, view.stackUsed),
        ...this.latestShares.get(row.id),
      };
    });
    const { deadlock, refreshSeconds } = this;
    const read = tasks.length;
    const total = this.isAllRead || this.layout.fields.next ? read : Math.max(read, header.count);
    const timeline = structuredClone(this.timeline?.turns);
    return { tasks, rows: { read, total }, source: 'polled', deadlock, refreshSeconds, timeline };
  }

  /** Where the table has no `stack_unused`, the stack's use is the deepest that has been seen. */
  private deepestOf({ id, name, stack, stackUnused }: Row, used?: number): number | undefined {
    if (used === undefined || stackUnused !== undefined) return used;
    const key = `${id} ${name} ${stack}`;
    this.deepest.set(key, Math.max(used, this.deepest.get(key) ?? 0));
    return this.deepest.get(key);
  }
}

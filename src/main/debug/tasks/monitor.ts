/**
 * Watches a running program's tasks over the link, at the pace that PacedMemory keeps.
 *
 * A sweep reads the header (the running task and the counters) and then the rows. On a slow line
 * that takes seconds, so a view is yielded every few blocks. A scheduler that makes records is first
 * asked for them. If they last unbroken through a sweep, they keep its rows up to date from then on,
 * and each later sweep is only a look at what they have told. When they break off, or if there are
 * none, the table is swept again and again, and its history gives the turns.
 *
 * Rows are of different moments, and could show a deadlock that never was. So a wait counts towards
 * a deadlock only if it is unchanged since the sweep before.
 */

import type { Deadlock, TasksView, TaskView } from '../../../shared/api';
import { textAt } from '../../pdp11/bytes';
import { recordsOf, type Layout, type Program } from '../../toolchain/ld/task-table';
import { findDeadlock } from './deadlock';
import { History } from './history';
import { KnownRows } from './known-rows';
import { PacedMemory, type Watch } from './paced-memory';
import { Recorder } from './recorder';
import { Replay } from './replay';
import { Shares, sharesOfTurns, SHARES_SECONDS, type Share } from './shares';
import { TaskTable, TURN_BYTES, type Header, type Row } from './table';
import { viewOf } from './tasks';
import { TICKS_A_SECOND, Timeline } from './timeline';

/** The table is not read more often than this, however cheap that is. */
const LEAST_SWEEP_MS = 250;
/** The header and the history are read again after this many blocks of rows. */
const BLOCKS_BETWEEN_HEADERS = 2;
/** Names are read for so many blocks of rows together, where reads follow one another at once. */
const BLOCKS_A_BATCH = 4;
/** Records do not tell everything of every scheduler, so rows are read at this part of the pace. */
const REFRESH_PART = 1 / 32;
const MARK_BYTES = 40;

export type Sight = Omit<TasksView, 'status'>;

export class TaskMonitor {
  readonly timeline = new Timeline();
  private readonly memory: PacedMemory;
  private readonly table: TaskTable;
  private readonly rows: KnownRows;
  private readonly shares: Shares;
  private readonly history?: History;
  private readonly recorder?: Recorder;
  private header: Header = { firstRow: 0, count: 0, current: 0 };
  /** The stretch of records within which every row has been read. */
  private sweptIn?: Replay;
  /** What a sweep has been made with: where the link allows, the first with each has no rests. */
  private readonly sweptWith = new Set<TasksView['source']>();
  private earlierRows = new Map<number, Row>();
  private sweptShares = new Map<number, Share>();
  private refresh?: { batches: AsyncGenerator<Row[]>; dueMs: number };
  private deadlock?: Deadlock;
  private refreshSeconds?: number;
  private isInBurst = false;

  constructor(
    private readonly watch: Watch,
    program: Program,
    private readonly layout: Layout,
  ) {
    const memory = (this.memory = new PacedMemory(watch));
    const table = (this.table = new TaskTable(
      (address, count) =>
        this.isInBurst ? memory.readNow(address, count) : memory.read(address, count),
      program,
      layout,
      watch.pace().gapBytes,
    ));
    this.rows = new KnownRows(layout.fields.next !== undefined);
    this.shares = new Shares(layout);
    if (layout.history) this.history = new History(table, this.timeline);
    const records = recordsOf(program);
    if (records === undefined) return;
    this.recorder = new Recorder(memory, records, {
      idOfRow: (index) => table.idOf(this.header, index),
      begin: ({ ticks, task }) => new Replay(ticks, task, this.timeline, table.waitNames),
      end: (replay) => {
        for (const row of this.rows.all) this.rows.set(replay.update(row));
        this.timeline.closeAll();
      },
    });
  }

  /** Brings all tasks up to date once, and gives what is known after each piece of that. */
  async *sweep(): AsyncGenerator<Sight> {
    this.memory.isFree = false;
    await this.recorder?.attend();
    const replay = this.recorder?.replay;
    if (replay && replay === this.sweptIn && this.watch.isRunning()) yield* this.look(replay);
    else yield* this.readTable();
  }

  /** Nobody watches now, so the program need make no records. The next sweep asks again. */
  async release(): Promise<void> {
    this.sweptWith.delete('records');
    await this.recorder?.stop();
  }

  private async *look(replay: Replay): AsyncGenerator<Sight> {
    const { memory, watch } = this;
    const began = memory.restedMs;
    await this.readChangedRow(replay);
    await this.readMarkText();
    await this.refreshRows();
    await this.judgeDeadlock(true);
    yield this.sight();
    const owedMs = this.recorder!.isFollowed ? 0 : memory.owedMs;
    await memory.rest(Math.max(owedMs, began + watch.pace().lookMs - memory.restedMs, 0));
    this.refreshSeconds = (memory.restedMs - began) / 1000;
  }

  private async *readTable(): AsyncGenerator<Sight> {
    const { watch, memory, layout, recorder } = this;
    const { blockBytes, isDuplex, carriesRecords } = watch.pace();
    const began = memory.restedMs;
    const wasRunning = watch.isRunning();
    const mayRecord = recorder !== undefined && carriesRecords && wasRunning;
    memory.isFree = isDuplex && this.sweptWith.size === 0;
    await this.readHeader(!mayRecord);
    if (this.rows.unread(this.header) > 0) yield this.sight();
    if (mayRecord && !recorder.isOn && this.header.firstRow) {
      await recorder.start();
      // Rows that were added before the records began would otherwise be missed.
      await this.readHeader();
    } else if (mayRecord && !recorder.replay) await this.readHeader();

    const { header } = this;
    const replay = recorder?.replay;
    const source = replay ? 'records' : 'polled';
    memory.isFree = isDuplex && !this.sweptWith.has(source);
    const ids: number[] = [];
    let bytes = 0;
    const batches = wasRunning
      ? this.table.rows(header, blockBytes, memory.isFree ? BLOCKS_A_BATCH : 1)
      : this.table.rows(header);
    for await (const batch of batches) {
      // Only rows that are read after the records begin are of lasting use.
      if (!replay && recorder?.replay) return;
      this.note(batch, replay);
      ids.push(...batch.map(({ id }) => id));
      bytes += Math.min(blockBytes, batch.length * layout.rowBytes);
      if (!watch.isRunning()) continue;
      if (!memory.isFree && bytes < blockBytes * (BLOCKS_BETWEEN_HEADERS - 0.5)) continue;
      bytes = 0;
      await recorder?.attend();
      if (!recorder?.isOn) await this.readHeader();
      yield this.sight();
    }

    this.rows.keepOnly(ids, header);
    this.sweptIn = replay;
    this.sweptWith.add(source);
    while (await this.readMarkText()) if (wasRunning) break;
    await this.judgeDeadlock(wasRunning);
    memory.isFree = false;
    const isFollowing = replay !== undefined && replay === recorder?.replay;
    const restMs = isFollowing
      ? 0
      : Math.max(memory.owedMs, began + LEAST_SWEEP_MS - memory.restedMs);
    if (wasRunning) this.refreshSeconds = (memory.restedMs + restMs - began) / 1000;
    this.sweptShares = this.shares.after(this.rows.all, wasRunning ? memory.restedMs : undefined);
    yield this.sight();
    await memory.rest(restMs);
  }

  /** The history follows the header with no rest, or the ring would have moved on. */
  private async readHeader(wantsHistory = true): Promise<void> {
    const { table, watch, recorder, layout } = this;
    await this.memory.rest();
    this.isInBurst = true;
    try {
      const header = (this.header = await table.header());
      if (layout.isIdleFirst) this.timeline.idle = table.idOf(header, 0);
      if (watch.isRunning()) this.shares.sample(header.current);
      const isRecorded = watch.isRunning() ? recorder?.isOn : recorder?.replay;
      if (!wantsHistory || isRecorded || !header.firstRow) return;
      const most = watch.isRunning() ? watch.pace().blockBytes / TURN_BYTES : Infinity;
      await this.history?.update(header, Math.floor(most));
    } finally {
      this.isInBurst = false;
    }
  }

  private note(rows: Row[], replay?: Replay): void {
    for (const row of rows) {
      this.rows.set(row);
      this.timeline.names.set(row.id, row.name);
      if (replay === this.recorder?.replay) replay?.adopt(row);
    }
  }

  private async readChangedRow(replay: Replay): Promise<void> {
    if (replay.changed.size === 0) return;
    const ids = [...replay.changed];
    replay.changed.clear();
    ids.forEach((id) => this.table.forgetName(id));
    await this.readHeader();
    // A list has no place for a row but the one that a sweep finds.
    if (this.layout.fields.next || ids.length > BLOCKS_A_BATCH)
      return void (this.sweptIn = undefined);
    for (const id of ids) {
      const row = await this.table.row(this.header, id);
      if (row) this.note([row], replay);
      else this.rows.delete(id);
    }
  }

  /** Reads one text that is wanted, and says whether there was one. */
  private async readMarkText(): Promise<boolean> {
    const { markTexts } = this.timeline;
    const address = [...markTexts].find(([, text]) => text === undefined)?.[0];
    if (address === undefined) return false;
    const bytes = address ? await this.memory.read(address, MARK_BYTES).catch(() => {}) : undefined;
    markTexts.set(address, bytes ? textAt(bytes, 0, MARK_BYTES) : '');
    return true;
  }

  private async refreshRows(): Promise<void> {
    const { memory, layout, header } = this;
    const { blockBytes, restMs } = this.watch.pace();
    const intervalMs = restMs(Math.min(blockBytes, header.count * layout.rowBytes)) / REFRESH_PART;
    const refresh = (this.refresh ??= {
      batches: this.table.rows(header, blockBytes),
      dueMs: memory.restedMs + intervalMs,
    });
    if (memory.restedMs < refresh.dueMs) return;
    refresh.dueMs = memory.restedMs + intervalMs;
    const { done, value } = await refresh.batches.next();
    if (done) this.refresh = undefined;
    else this.note(value, this.sweptIn);
  }

  private async judgeDeadlock(isRunning: boolean): Promise<void> {
    const rows = this.currentRows();
    // A row of a running program that has changed since the last sweep is taken as not waiting.
    const isSteady = ({ id, state, waitsFor, turns }: Row): boolean => {
      const old = this.earlierRows.get(id);
      return old?.state === state && old.waitsFor === waitsFor && old.turns === turns;
    };
    const settled = rows.map((row): Row =>
      !isRunning || isSteady(row) ? row : { ...row, state: 'ready' },
    );
    this.earlierRows = new Map(rows.map((row) => [row.id, row]));
    const find = (): Deadlock | undefined => findDeadlock(settled, this.header, this.layout);
    // Records do not tell that the program has begun to use interrupts.
    if (isRunning && this.recorder?.replay && !this.deadlock && find()) await this.readHeader();
    this.deadlock = find();
  }

  /** The records, for as long as they know better than the rows. */
  private get liveReplay(): Replay | undefined {
    return this.watch.isRunning() ? this.recorder?.replay : undefined;
  }

  private currentRows(): Row[] {
    const { liveReplay } = this;
    return this.rows.all.map((row) => liveReplay?.update(row) ?? row);
  }

  private sight(): Sight {
    const { timeline, liveReplay, deadlock, refreshSeconds } = this;
    const header = { ...this.header, current: liveReplay?.current ?? this.header.current };
    const steady = this.recorder?.steadyReplay;
    const since = Math.max(steady?.began ?? 0, timeline.now - SHARES_SECONDS * TICKS_A_SECOND);
    const shareOf =
      steady && liveReplay
        ? sharesOfTurns(timeline.turnsSince(since))
        : (id: number): Share | undefined => this.sweptShares.get(id);
    const tasks = this.currentRows().map((row) => ({
      ...this.viewOf(row, header),
      ...shareOf(row.id),
    }));
    const added = [...(liveReplay?.changed ?? [])].filter((id) => !this.rows.has(id));
    const total = tasks.length + Math.max(this.rows.unread(header), added.length);
    return {
      tasks,
      rows: { read: tasks.length, total },
      source: steady ? 'records' : 'polled',
      deadlock,
      refreshSeconds,
      timeline: this.history || timeline.hasBegun ? timeline.recentTurns() : undefined,
    };
  }

  private viewOf(row: Row, header: Header): TaskView {
    // The header is newer than the rows, so it decides which task is running.
    const isStale =
      row.id === header.current && row.state !== 'overflowed' && row.state !== 'ended';
    const isRunning = isStale && this.watch.isRunning();
    const view = viewOf(
      isRunning ? { ...row, state: 'ready', wait: undefined } : row,
      header,
      this.layout,
    );
    const worstWait = this.timeline.worstWait(row.id);
    return {
      ...view,
      stackUsed: this.rows.stackUsed(row, view),
      worstWaitSeconds: worstWait === undefined ? undefined : worstWait / TICKS_A_SECOND,
    };
  }
}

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
const LONG_SWEEP_MS = 3000;
/** The header and the history are read again after this many blocks of rows. */
const BLOCKS_BETWEEN_HEADERS = 2;
/** Rows that the records have promised are read from the table if none comes for so long. */
const MOST_DESCRIBING_MS = 2000;
/** When more rows have changed than this, all are read. */
const MOST_CHANGED_ROWS = 8;
/** Where the records do not describe the rows, those are still read at this part of the pace. */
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
  /** A stretch in which so many rows have changed that its description of them will not do. */
  private outgrown?: Replay;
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
    const idOfRow = (index: number): number => table.idOf(this.header, index);
    this.recorder = new Recorder(memory, records, {
      idOfRow,
      begin: ({ ticks, task }) => new Replay(ticks, task, this.timeline, table.waitNames, idOfRow),
      end: (replay) => {
        for (const row of this.rows.all) this.rows.set(replay.update(row));
        this.timeline.closeAll();
      },
    });
  }

  /** Brings all tasks up to date once, and gives what is known after each piece of that. */
  async *sweep(): AsyncGenerator<Sight> {
    this.memory.isFree = false;
    // Records name tasks by their rows, so the table must be found first.
    if (this.recorder?.isOn && !this.header.firstRow) await this.readHeader(false);
    if (this.header.firstRow) await this.recorder?.attend();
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
    const { memory } = this;
    const began = memory.restedMs;
    this.takeDescribedRows(replay);
    await this.readChangedRows(replay);
    await this.readMarkText();
    if (replay.described.promised === 0) await this.refreshRows();
    await this.judgeDeadlock(true);
    yield this.sight();
    await this.restUntilLook();
    this.refreshSeconds = (memory.restedMs - began) / 1000;
  }

  private async *readTable(): AsyncGenerator<Sight> {
    const { watch, memory, recorder } = this;
    const { isDuplex, carriesRecords } = watch.pace();
    const began = memory.restedMs;
    const wasRunning = watch.isRunning();
    const mayRecord = recorder !== undefined && carriesRecords && wasRunning;
    memory.isFree = isDuplex && !this.sweptWith.has(mayRecord ? 'records' : 'polled');
    await this.readHeader(!mayRecord);
    if (this.rows.unread(this.header) > 0) yield this.sight();
    if (mayRecord && recorder.mayStart && !this.isTableFirst) {
      await (this.header.firstRow ? recorder.start() : recorder.startEarly());
    }
    const replay = recorder?.replay;
    const source = replay ? 'records' : 'polled';
    const hasNewRows = !recorder?.isOn && this.rows.unread(this.header) > 0;
    memory.isFree = isDuplex && (hasNewRows || !this.sweptWith.has(source));

    const isDescribed =
      wasRunning && replay !== undefined && (yield* this.awaitDescribedRows(replay));
    if (!isDescribed) {
      // Rows may have been added since, and the history is wanted if there are no records after all.
      if (mayRecord) await this.readHeader();
      if (!(yield* this.readRows(replay))) return;
      this.sweptShares = this.shares.after(this.rows.all, wasRunning ? memory.restedMs : undefined);
    }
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
    yield this.sight();
    await memory.rest(restMs);
  }

  /** Records would slow the first read of a table, which is long enough as it is. */
  private get isTableFirst(): boolean {
    const { isDuplex, restMs } = this.watch.pace();
    const unreadBytes = this.rows.unread(this.header) * this.layout.rowBytes;
    return !isDuplex && this.sweptWith.size === 0 && restMs(unreadBytes) > LONG_SWEEP_MS;
  }

  /** False if the records do not describe all rows. */
  private async *awaitDescribedRows(replay: Replay): AsyncGenerator<Sight, boolean> {
    const { memory, recorder } = this;
    const { described } = replay;
    if (described.promised === 0 || replay === this.outgrown) return false;
    for (let takenAtMs = memory.restedMs; ;) {
      if (this.takeDescribedRows(replay) > 0) takenAtMs = memory.restedMs;
      if (!described.isUnderWay) return true;
      if (memory.restedMs - takenAtMs > MOST_DESCRIBING_MS) return false;
      yield this.sight();
      await this.restUntilLook();
      await recorder!.attend();
      if (replay !== recorder!.replay || !this.watch.isRunning()) return false;
    }
  }

  private takeDescribedRows(replay: Replay): number {
    const rows = replay.described.take().map((each) => this.table.names.remember(each));
    this.header = { ...this.header, count: Math.max(this.header.count, replay.described.promised) };
    this.note(rows, replay);
    return rows.length;
  }

  /** False if records begin meanwhile, since only rows that are read after that are of lasting use. */
  private async *readRows(replay?: Replay): AsyncGenerator<Sight, boolean> {
    const { watch, recorder, header } = this;
    const { blockBytes } = watch.pace();
    const ids: number[] = [];
    let bytes = 0;
    for await (const batch of this.table.rows(header, watch.isRunning() ? blockBytes : Infinity)) {
      if (!replay && recorder?.replay) return false;
      this.note(batch, replay);
      ids.push(...batch.map(({ id }) => id));
      bytes += Math.min(blockBytes, batch.length * this.layout.rowBytes);
      if (!watch.isRunning() || bytes < blockBytes * (BLOCKS_BETWEEN_HEADERS - 0.5)) continue;
      bytes = 0;
      await recorder?.attend();
      if (!recorder?.isOn) await this.readHeader();
      yield this.sight();
    }
    this.rows.keepOnly(ids, header);
    return true;
  }

  private restUntilLook(): Promise<void> {
    return this.memory.rest(Math.max(this.memory.owedMs, this.watch.pace().lookMs));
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

  private async readChangedRows(replay: Replay): Promise<void> {
    if (replay.changed.size === 0) return;
    const ids = [...replay.changed];
    replay.changed.clear();
    ids.forEach((id) => this.table.names.forget(id));
    await this.readHeader();
    // A list has no place for a row but the one that a sweep finds.
    if (this.layout.fields.next || ids.length > MOST_CHANGED_ROWS)
      return void ([this.sweptIn, this.outgrown] = [undefined, replay]);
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

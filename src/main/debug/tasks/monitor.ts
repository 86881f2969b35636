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

import type { Deadlock, TasksView } from '../../../shared/api';
import { recordsOf, type Layout, type Program } from '../../toolchain/ld/task-table';
import { findDeadlock, settledRows } from './deadlock';
import { readMarkTexts } from './mark-texts';
import { PacedMemory, type Watch } from './paced-memory';
import { Recorder } from './recorder';
import { Replay } from './replay';
import { RowUpkeep } from './row-upkeep';
import { currentRows, sightOf, type Sight } from './sight';
import type { Row } from './table';
import { TableReader } from './table-reader';
import { Timeline } from './timeline';

export type { Sight };

/** The table is not read more often than this, however cheap that is. */
const LEAST_SWEEP_MS = 250;
/** A table that takes longer to read is shown before records are asked for, which would slow that. */
const LONG_SWEEP_MS = 3000;
/** The header and the history are read again after this many blocks of rows. */
const BLOCKS_BETWEEN_HEADERS = 2;
/** Rows that the records have promised are read from the table if none comes for so long. */
const MOST_DESCRIBING_MS = 2000;

export class TaskMonitor {
  readonly timeline = new Timeline();
  private readonly memory: PacedMemory;
  private readonly reader: TableReader;
  private readonly recorder?: Recorder;
  /** Of the stretch of records that is under way. */
  private upkeep?: RowUpkeep;
  /** What the table has been swept with. With the duplex package, the first of each has no rests. */
  private readonly sweptWith = new Set<TasksView['source']>();
  private earlierRows: Row[] = [];
  private deadlock?: Deadlock;
  private refreshSeconds?: number;

  constructor(
    private readonly watch: Watch,
    program: Program,
    private readonly layout: Layout,
  ) {
    const { timeline } = this;
    this.memory = new PacedMemory(watch);
    const reader = (this.reader = new TableReader(this.memory, program, layout, timeline));
    const records = recordsOf(program);
    if (records === undefined) return;
    const idOfRow = (index: number): number => reader.table.idOf(reader.header, index);
    this.recorder = new Recorder(this.memory, records, {
      idOfRow,
      begin: ({ ticks, task }) => {
        const replay = new Replay(ticks, task, timeline, reader.table.waitNames, idOfRow);
        this.upkeep = new RowUpkeep(replay, reader);
        return replay;
      },
      end: (replay) => {
        this.upkeep?.takeDescribed();
        for (const row of reader.rows.all) reader.rows.set(replay.update(row));
        timeline.closeAll();
        this.upkeep = undefined;
      },
    });
  }

  /** Brings all tasks up to date once, and gives what is known after each piece of that. */
  async *sweep(): AsyncGenerator<Sight> {
    const { reader, recorder } = this;
    this.hurryIfFirst(recorder?.isOn ? 'records' : 'polled');
    // Records name tasks by their rows, so the table must be found first.
    if (recorder?.isOn && !reader.header.firstRow) await reader.readHeader();
    if (reader.header.firstRow) await recorder?.attend();
    if (this.upkeep?.isComplete && this.watch.isRunning()) yield* this.look(this.upkeep);
    else yield* this.sweepTable();
  }

  /** Nobody watches now, so the program need make no records. The next sweep asks again. */
  async release(): Promise<void> {
    this.sweptWith.delete('records');
    await this.recorder?.stop();
  }

  private async *look(upkeep: RowUpkeep): AsyncGenerator<Sight> {
    const { memory } = this;
    const began = memory.restedMs;
    upkeep.takeDescribed();
    await upkeep.readChanged();
    await upkeep.refreshSome(this.recorder!.hasDroppedMeter);
    await readMarkTexts(this.timeline, memory);
    await this.judgeDeadlock(true);
    yield this.sight();
    await this.restUntilLook();
    this.refreshSeconds = (memory.restedMs - began) / 1000;
  }

  private async *sweepTable(): AsyncGenerator<Sight> {
    const { watch, memory, reader, recorder } = this;
    const began = memory.restedMs;
    const wasRunning = watch.isRunning();
    const mayRecord = wasRunning && watch.pace().carriesRecords && recorder?.mayStart === true;
    this.hurryIfFirst(mayRecord ? 'records' : 'polled');
    await (mayRecord ? reader.readHeader() : this.readHeaderAndTurns());
    if (reader.unreadRows > 0) yield this.sight();
    if (mayRecord && !this.isTableFirst) {
      await (reader.header.firstRow ? recorder.start() : recorder.startEarly());
    }

    const { upkeep } = this;
    const source = upkeep ? 'records' : 'polled';
    const isDescribed = wasRunning && upkeep?.isDescribed && (yield* this.awaitRows(upkeep));
    if (!isDescribed) {
      this.hurryIfFirst(source);
      // Rows may have been added meanwhile, and with no records after all the history is wanted.
      if (mayRecord) await this.readHeaderAndTurns();
      if (!(yield* this.readRows(upkeep))) return;
      reader.countShares(wasRunning);
    }
    if (upkeep) upkeep.isComplete = true;
    this.sweptWith.add(source);
    await readMarkTexts(this.timeline, memory);
    await this.judgeDeadlock(wasRunning);
    memory.isFree = false;

    const leastMs = began + LEAST_SWEEP_MS - memory.restedMs;
    const restMs = this.upkeep?.isComplete ? 0 : Math.max(memory.owedMs, leastMs);
    if (wasRunning) this.refreshSeconds = (memory.restedMs + restMs - began) / 1000;
    yield this.sight();
    await memory.rest(restMs);
  }

  private hurryIfFirst(source: TasksView['source']): void {
    const hasNewRows = !this.recorder?.isOn && this.reader.unreadRows > 0;
    this.memory.isFree = this.watch.pace().isDuplex && (hasNewRows || !this.sweptWith.has(source));
  }

  private get isTableFirst(): boolean {
    const { isDuplex, restMs } = this.watch.pace();
    const unreadBytes = this.reader.unreadRows * this.layout.rowBytes;
    return !isDuplex && this.sweptWith.size === 0 && restMs(unreadBytes) > LONG_SWEEP_MS;
  }

  /** Waits for the records to describe the rows. False if they do not describe all. */
  private async *awaitRows(upkeep: RowUpkeep): AsyncGenerator<Sight, boolean> {
    const { memory } = this;
    for (let takenAtMs = memory.restedMs; ;) {
      if (upkeep.takeDescribed() > 0) takenAtMs = memory.restedMs;
      if (!upkeep.replay.described.isUnderWay) return true;
      if (memory.restedMs - takenAtMs > MOST_DESCRIBING_MS) return false;
      yield this.sight();
      await this.restUntilLook();
      await this.recorder!.attend();
      if (upkeep !== this.upkeep || !this.watch.isRunning()) return false;
    }
  }

  /** False if records begin meanwhile, since only rows that are read after that are of lasting use. */
  private async *readRows(upkeep?: RowUpkeep): AsyncGenerator<Sight, boolean> {
    const { watch, reader, recorder } = this;
    const { header, table } = reader;
    const { blockBytes } = watch.pace();
    const ids: number[] = [];
    let bytes = 0;
    for await (const batch of table.rows(header, watch.isRunning() ? blockBytes : Infinity)) {
      if (!upkeep && this.upkeep) return false;
      reader.note(batch, this.upkeep?.replay);
      ids.push(...batch.map(({ id }) => id));
      bytes += Math.min(blockBytes, batch.length * this.layout.rowBytes);
      if (!watch.isRunning() || bytes < blockBytes * (BLOCKS_BETWEEN_HEADERS - 0.5)) continue;
      bytes = 0;
      await recorder?.attend();
      if (!recorder?.isOn) await this.readHeaderAndTurns();
      yield this.sight();
    }
    reader.rows.keepOnly(ids, header);
    return true;
  }

  /** A scheduler keeps no history while it makes records, and may begin them at any tick. */
  private readHeaderAndTurns(): Promise<void> {
    const isRecorded = this.watch.isRunning() ? this.recorder?.isOn : this.upkeep !== undefined;
    return this.reader.readHeader({ withHistory: !isRecorded });
  }

  /** A look at records that come unasked costs nothing, so it need not wait for what is owed. */
  private restUntilLook(): Promise<void> {
    const owedMs = this.recorder!.isFollowed ? 0 : this.memory.owedMs;
    return this.memory.rest(Math.max(owedMs, this.watch.pace().lookMs));
  }

  private async judgeDeadlock(isRunning: boolean): Promise<void> {
    const { reader } = this;
    const rows = currentRows(reader, this.recorder);
    const settled = isRunning ? settledRows(rows, this.earlierRows) : rows;
    this.earlierRows = rows;
    const find = (): Deadlock | undefined => findDeadlock(settled, reader.header, this.layout);
    // Records do not tell that the program has begun to use interrupts.
    if (isRunning && this.upkeep && !this.deadlock && find()) await reader.readHeader();
    this.deadlock = find();
  }

  private sight(): Sight {
    const { deadlock, refreshSeconds } = this;
    return { ...sightOf(this.reader, this.recorder), deadlock, refreshSeconds };
  }
}

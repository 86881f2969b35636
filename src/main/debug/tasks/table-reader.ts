import type { Layout, Program } from '../../toolchain/ld/task-table';
import { History } from './history';
import { KnownRows } from './known-rows';
import type { PacedMemory } from './paced-memory';
import type { Replay } from './replay';
import { Shares, type Share } from './shares';
import { TaskTable, TURN_BYTES, type Header, type Row } from './table';
import type { Timeline } from './timeline';

/** Reads a program's table at the monitor's pace, and keeps what it has read. */
export class TableReader {
  readonly table: TaskTable;
  readonly rows: KnownRows;
  header: Header = { firstRow: 0, count: 0, current: 0 };
  /** By the table's own counts, as of the last time that all rows were read. */
  shares = new Map<number, Share>();
  private readonly shareCounter: Shares;
  private readonly history?: History;
  private isInBurst = false;

  constructor(
    readonly memory: PacedMemory,
    program: Program,
    readonly layout: Layout,
    readonly timeline: Timeline,
  ) {
    this.table = new TaskTable(
      (address, count) =>
        this.isInBurst ? memory.readNow(address, count) : memory.read(address, count),
      program,
      layout,
      memory.watch.pace().gapBytes,
    );
    this.rows = new KnownRows(layout.fields.next !== undefined);
    this.shareCounter = new Shares(layout);
    if (layout.history) this.history = new History(this.table, timeline);
  }

  get unreadRows(): number {
    return this.rows.unread(this.header);
  }

  /** The history follows the header with no rest, or the ring would have moved on. */
  async readHeader({ withHistory = false } = {}): Promise<void> {
    const { table, memory } = this;
    const { watch } = memory;
    await memory.rest();
    this.isInBurst = true;
    try {
      const header = (this.header = await table.header());
      if (this.layout.isIdleFirst) this.timeline.idle = table.idOf(header, 0);
      if (watch.isRunning()) this.shareCounter.sample(header.current);
      if (!withHistory || !header.firstRow) return;
      const most = watch.isRunning() ? watch.pace().blockBytes / TURN_BYTES : Infinity;
      await this.history?.update(header, Math.floor(most));
    } finally {
      this.isInBurst = false;
    }
  }

  /** `replay` is the stretch of records within which they were read, if it still goes on. */
  note(rows: Row[], replay?: Replay): void {
    for (const row of rows) {
      this.rows.set(row);
      this.timeline.names.set(row.id, row.name);
      replay?.adopt(row);
    }
  }

  /** After all rows have been read. A program that stands still gets those of its whole run. */
  countShares(isRunning: boolean): void {
    const at = isRunning ? this.memory.restedMs : undefined;
    this.shares = this.shareCounter.after(this.rows.all, at);
  }
}

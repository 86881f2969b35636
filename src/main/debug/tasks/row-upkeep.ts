import type { Replay } from './replay';
import type { Row } from './table';
import type { TableReader } from './table-reader';

/** When more rows have changed than this, all are read. */
const MOST_CHANGED_ROWS = 8;
/** The part of the pace at which rows are read again: for the shares, or for what is left untold. */
const REFRESH_PARTS = { shares: 1 / 2, untold: 1 / 32 };

/** Keeps the rows right during one stretch of records, with as few reads as will do. */
export class RowUpkeep {
  /** Every row has been read or described within the stretch. */
  isComplete = false;
  /** So many rows have changed that the records' own description of them will not do. */
  private isOutgrown = false;
  private refresh?: { batches: AsyncGenerator<Row[]>; readAtMs: number };

  constructor(
    readonly replay: Replay,
    private readonly reader: TableReader,
  ) {}

  get isDescribed(): boolean {
    return this.replay.described.promised > 0 && !this.isOutgrown;
  }

  /** Gives the number of rows that have been described since the last call. */
  takeDescribed(): number {
    const { reader, replay } = this;
    const rows = replay.described.take().map((each) => reader.table.names.remember(each));
    const count = Math.max(reader.header.count, replay.described.promised);
    reader.header = { ...reader.header, count };
    reader.note(rows, replay);
    return rows.length;
  }

  async readChanged(): Promise<void> {
    const { reader, replay } = this;
    const ids = [...replay.changed];
    if (ids.length === 0) return;
    replay.changed.clear();
    for (const id of ids) reader.table.names.forget(id);
    await reader.readHeader();
    // A row has no place in a list but the one that a sweep finds.
    if (reader.layout.fields.next || ids.length > MOST_CHANGED_ROWS) {
      [this.isComplete, this.isOutgrown] = [false, true];
      return;
    }
    for (const id of ids) {
      const row = await reader.table.row(reader.header, id);
      if (row) reader.note([row], replay);
      else reader.rows.delete(id);
    }
  }

  /** Reads the next block of rows, if one is due. The kernel's records leave nothing untold. */
  async refreshSome(wantsShares: boolean): Promise<void> {
    const { reader, replay } = this;
    const { memory, header } = reader;
    if (replay.described.promised > 0 && !wantsShares) return;
    const { blockBytes, restMs } = memory.watch.pace();
    const part = wantsShares ? REFRESH_PARTS.shares : REFRESH_PARTS.untold;
    const intervalMs = restMs(Math.min(blockBytes, header.count * reader.layout.rowBytes)) / part;
    const refresh = (this.refresh ??= {
      batches: reader.table.rows(header, blockBytes),
      readAtMs: memory.restedMs,
    });
    if (memory.restedMs - refresh.readAtMs < intervalMs) return;
    refresh.readAtMs = memory.restedMs;
    const { done, value } = await refresh.batches.next();
    if (!done) return reader.note(value, replay);
    this.refresh = undefined;
    reader.countShares(true);
  }
}

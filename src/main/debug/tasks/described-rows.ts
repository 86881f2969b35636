import { textAt } from '../../pdp11/bytes';
import type { TaskRecord } from './records';
import type { Row, UnnamedRow } from './table';

type Piece<Kind> = Extract<TaskRecord, { kind: Kind }>;

/** Puts together the rows that the kernel describes among its records. */
export class DescribedRows {
  /** How many there will be in all, as far as is known; 0 if the scheduler describes none. */
  promised = 0;
  count = 0;
  private readonly untaken: UnnamedRow[] = [];
  private readonly nameBytes: number[] = [];
  private name = '';
  private stack?: Piece<'row'>;

  get isUnderWay(): boolean {
    return this.count < this.promised;
  }

  add(piece: Piece<'rows' | 'name' | 'row'>): void {
    if (piece.kind === 'rows') this.promised = piece.count;
    else if (piece.kind === 'name') this.nameBytes.push(...piece.bytes);
    else this.stack = piece;
  }

  /** Completes the next row. One that came with no name has the last one's. */
  complete(rest: Omit<Row, 'index' | 'name'>): Row {
    const bytes = Uint8Array.from(this.nameBytes.splice(0));
    if (bytes.length > 0) this.name = textAt(bytes, 0, bytes.length);
    const { namePointer, stackBytes, stackUnused } = this.stack ?? {};
    const index = this.count++;
    const row = { ...rest, index, name: this.name || `task ${index}`, stackBytes, stackUnused };
    if (row.state !== 'free') this.untaken.push({ row, namePointer });
    return row;
  }

  /** Those that have been completed since the last call. */
  take(): UnnamedRow[] {
    return this.untaken.splice(0);
  }
}

import type { TaskView } from '../../../shared/api';
import type { Header, Row } from './table';

/** The rows that have been read, and how many more there are. */
export class KnownRows {
  private rows = new Map<number, Row>();
  /** Each row of an array below this index has been read, whether or not it is in use. */
  private scanned = 0;
  private readonly deepest = new Map<string, number>();

  constructor(private readonly isList: boolean) {}

  get all(): Row[] {
    const rows = [...this.rows.values()];
    return this.isList ? rows : rows.sort((a, b) => a.index - b.index);
  }

  has(id: number): boolean {
    return this.rows.has(id);
  }

  set(row: Row): void {
    this.rows.set(row.id, row);
    if (!this.isList) this.scanned = Math.max(this.scanned, row.index + 1);
  }

  delete(id: number): void {
    this.rows.delete(id);
  }

  /** A sweep with this header has found these tasks, in order, and no others. */
  keepOnly(ids: number[], { firstRow, count }: Header): void {
    this.rows = new Map(ids.map((id) => [id, this.rows.get(id)!]));
    if (firstRow) this.scanned = Math.max(this.scanned, count);
  }

  /** A list's length is not known until its end has been read, but there is at least one more. */
  unread({ firstRow, count }: Header): number {
    if (!firstRow) return 0;
    return this.isList ? Number(this.scanned === 0) : Math.max(0, count - this.scanned);
  }

  /** Where the table has no `stack_unused`, the stack's use is the deepest that has been seen. */
  stackUsed({ id, name, stack, stackUnused }: Row, { stackUsed }: TaskView): number | undefined {
    if (stackUsed === undefined || stackUnused !== undefined) return stackUsed;
    const key = `${id} ${name} ${stack}`;
    this.deepest.set(key, Math.max(stackUsed, this.deepest.get(key) ?? 0));
    return this.deepest.get(key);
  }
}

import { open } from 'node:fs/promises';
import { UserError } from '../../../shared/errors';
import { decodeSource } from '../../host/source-text';
import { type Column, readNumberTable } from '../../sim/rack/number-table';

const MOST_BYTES = 64 << 20;
/** The most that is read between two turns of the event loop. It is the longest line, too. */
const CHUNK_BYTES = 64 << 10;
/** About so much of the file's start is kept, since it shows how the rest is written. */
const HEAD_BYTES = 4 << 10;
/** A file that ends at a multiple of this, within a line, has the rest in its writer's buffer. */
const BUFFER_BYTES = 128;
const NOTHING: Buffer = Buffer.alloc(0);

function wholeLinesOf(chunk: Buffer, head: Buffer): Buffer {
  const end = Math.max(chunk.lastIndexOf('\n'), chunk.lastIndexOf('\r')) + 1;
  const isWide = decodeSource(head.length > 0 ? head : chunk).encoding.startsWith('utf-16');
  return chunk.subarray(0, isWide ? end + (end % 2) : end);
}

/** The numbers of a CSV file that a program may still be writing. Each line is read once. */
export class GrowingTable {
  columns: Column[] = [];
  private head = NOTHING;
  private headRows = 0;
  /** The end of the whole lines, and how many rows they have. A last line with no end may grow. */
  private offset = 0;
  private rows = 0;
  /** The last whole lines that were read: if they change, the file has been written anew. */
  private lastLines = NOTHING;
  private version = '';

  constructor(readonly path: string) {}

  /** Says whether the file has changed. */
  async catchUp(): Promise<boolean> {
    const file = await open(this.path);
    const read = async (position: number, length: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
      return buffer.subarray(0, bytesRead);
    };
    try {
      const { size, mtimeMs } = await file.stat();
      if (size > MOST_BYTES) throw new UserError(`it is over ${MOST_BYTES >> 20} MB`);
      const version = `${size} ${mtimeMs}`;
      if (version === this.version) return false;
      this.version = version;
      const { head, lastLines, offset } = this;
      const isSame =
        head.equals(await read(0, head.length)) &&
        lastLines.equals(await read(offset - lastLines.length, lastLines.length));
      if (!isSame) this.forget();
      while (this.take(await read(this.offset, CHUNK_BYTES)));
      return true;
    } finally {
      await file.close();
    }
  }

  private forget(): void {
    [this.columns, this.headRows, this.offset, this.rows] = [[], 0, 0, 0];
    this.head = this.lastLines = NOTHING;
  }

  /** Says whether there may be more. */
  private take(chunk: Buffer): boolean {
    const isInHead = this.offset < HEAD_BYTES;
    const few = isInHead ? wholeLinesOf(chunk.subarray(0, HEAD_BYTES), this.head) : NOTHING;
    const lines = few.length > 0 ? few : wholeLinesOf(chunk, this.head);
    if (lines.length === 0) {
      if (chunk.length === CHUNK_BYTES) throw new UserError('its lines are too long');
      this.add((this.offset + chunk.length) % BUFFER_BYTES === 0 ? NOTHING : chunk);
      return false;
    }
    this.rows = this.add(lines);
    if (isInHead) [this.head, this.headRows] = [Buffer.concat([this.head, lines]), this.rows];
    this.offset += lines.length;
    this.lastLines = lines;
    return true;
  }

  /** Lines are read after the head, so that they are read in the same way. Gives the rows in all. */
  private add(lines: Buffer): number {
    const table = readNumberTable(decodeSource(Buffer.concat([this.head, lines])).text);
    if (this.offset < HEAD_BYTES) this.columns = table.columns;
    else {
      this.columns.forEach(({ values }, index) => {
        values.length = this.rows;
        for (let row = this.headRows; row < table.rows; row++) {
          values.push(table.columns[index]?.values[row] ?? NaN);
        }
      });
    }
    return this.columns[0]?.values.length ?? 0;
  }
}

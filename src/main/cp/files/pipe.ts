import { CallError } from '../call-error';
import { OpenFile, READ_ONLY, WRITE_ONLY, type Access, type FileStatus } from './open-file';
import { Wakeup, type Block } from './wakeup';

/** A writer waits while this much is unread. A write that need not wait goes in whole. */
const PIPE_BYTES = 4096;

export class Pipe {
  readonly reader: PipeEnd = new PipeEnd(this, READ_ONLY);
  readonly writer: PipeEnd = new PipeEnd(this, WRITE_ONLY);
  private unread = Buffer.alloc(0);
  private broken = false;
  private readonly changed = new Wakeup();

  constructor(
    readonly id: number,
    private readonly emptyStatus: FileStatus,
  ) {}

  async read(limit: number, block: Block): Promise<Uint8Array> {
    while (this.unread.length === 0 && !this.broken) await this.changed.wait(block);
    const bytes = this.unread.subarray(0, limit);
    this.unread = this.unread.subarray(bytes.length);
    this.changed.wake();
    return bytes;
  }

  async write(bytes: Uint8Array, block: Block): Promise<number> {
    while (this.unread.length >= PIPE_BYTES && !this.broken) await this.changed.wait(block);
    if (this.broken) throw new CallError('EPIPE');
    this.unread = Buffer.concat([this.unread, bytes]);
    this.changed.wake();
    return bytes.length;
  }

  status(): FileStatus {
    return { ...this.emptyStatus, links: 0, size: this.unread.length };
  }

  /** Called when either end is closed for the last time. */
  break(): void {
    this.broken = true;
    this.changed.wake();
  }
}

export class PipeEnd extends OpenFile {
  override readonly canSeek = false;

  constructor(
    readonly pipe: Pipe,
    access: Access,
  ) {
    super(access);
  }

  read(limit: number, block: Block): Promise<Uint8Array> {
    return this.pipe.read(limit, block);
  }

  write(bytes: Uint8Array, block: Block): Promise<number> {
    return this.pipe.write(bytes, block);
  }

  status(): FileStatus {
    return this.pipe.status();
  }

  protected override close(): void {
    this.pipe.break();
  }
}

import type { Input, Output } from '../process';
import { NO_BYTES, OpenFile, type Access, type FileStatus } from './open-file';
import type { Terminal } from './terminal';
import type { Block } from './wakeup';

/** A standard stream that is no terminal. To the program it is a pipe. */
export class StreamFile extends OpenFile {
  override readonly canSeek = false;

  constructor(
    readonly ends: { input?: Input; output?: Output },
    readonly status: () => FileStatus,
  ) {
    super({ read: ends.input !== undefined, write: ends.output !== undefined });
  }

  read(limit: number, block: Block): Promise<Uint8Array> {
    return block(async (abort) => {
      const bytes = await this.ends.input!.read(limit, abort);
      if (bytes.length === 0) abort.throwIfAborted();
      return bytes;
    });
  }

  async write(bytes: Uint8Array): Promise<number> {
    await this.ends.output!.write(bytes);
    return bytes.length;
  }
}

export class TerminalFile extends OpenFile {
  constructor(
    readonly terminal: Terminal,
    access: Access,
    readonly status: () => FileStatus,
  ) {
    super(access);
  }

  read(limit: number, block: Block): Promise<Uint8Array> {
    return this.terminal.read(limit, block);
  }

  async write(bytes: Uint8Array): Promise<number> {
    await this.terminal.write(bytes);
    return bytes.length;
  }
}

export class NullFile extends OpenFile {
  constructor(
    access: Access,
    readonly status: () => FileStatus,
  ) {
    super(access);
  }

  read(): Uint8Array {
    return NO_BYTES;
  }

  write(bytes: Uint8Array): number {
    return bytes.length;
  }
}

import type { Block } from './wakeup';

export interface Access {
  read: boolean;
  write: boolean;
}

export const READ_ONLY: Access = { read: true, write: false };
export const WRITE_ONLY: Access = { read: false, write: true };
export const READ_WRITE: Access = { read: true, write: true };

export const NO_BYTES = new Uint8Array();

export interface FileStatus {
  inode: number;
  /** The type and permission bits, as the personality lays them out. */
  mode: number;
  links: number;
  size: number;
  /** Seconds since 1970. */
  accessed: number;
  modified: number;
}

/** What `open` makes. `dup` and `fork` share it, and so its offset. */
export abstract class OpenFile {
  offset = 0;
  readonly canSeek: boolean = true;
  private users = 0;

  constructor(readonly access: Access) {}

  /** An empty result is the end of the file. */
  abstract read(limit: number, block: Block): Uint8Array | Promise<Uint8Array>;
  /** Gives how many were written. */
  abstract write(bytes: Uint8Array, block: Block): number | Promise<number>;
  abstract status(): FileStatus;

  protected close(): void {}

  hold(): this {
    this.users++;
    return this;
  }

  release(): void {
    if (--this.users === 0) this.close();
  }
}

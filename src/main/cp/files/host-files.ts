import fs, { type BigIntStats } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { writeAll } from '../../host/atomic';
import { codeOf, reasonOf } from '../../host/errors';
import { CallError } from '../call-error';
import { NO_BYTES, OpenFile, READ_ONLY, type Access, type FileStatus } from './open-file';
import type { Block } from './wakeup';

const { O_RDONLY, O_WRONLY, O_RDWR, O_NONBLOCK = 0, O_NOCTTY = 0 } = fs.constants;
const DEVICE_POLL_MS = 10;

/** No file of the host may make the CP wait, or become its terminal. */
export function openFlags({ read, write }: Access): number {
  return (read && write ? O_RDWR : write ? O_WRONLY : O_RDONLY) | O_NONBLOCK | O_NOCTTY;
}

function closeQuietly(descriptor: number): void {
  try {
    fs.closeSync(descriptor);
  } catch {
    // A program's close cannot fail, and the host has let go of the descriptor all the same.
  }
}

/** Few programs look at what `write` returns, so the user is told of a full disk too. */
function explained(error: unknown): unknown {
  if (!['ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '')) return error;
  return new CallError('ENOSPC', `the program could not write to a file: ${reasonOf(error)}.`);
}

/** An ordinary file under the root folder. */
export class PlainFile extends OpenFile {
  constructor(
    private readonly descriptor: number,
    access: Access,
    private readonly statusOf: (stats: BigIntStats) => FileStatus,
  ) {
    super(access);
  }

  read(limit: number): Uint8Array {
    if (this.offset < 0) return NO_BYTES;
    const buffer = Buffer.allocUnsafe(limit);
    const count = fs.readSync(this.descriptor, buffer, 0, limit, this.offset);
    this.offset += count;
    return buffer.subarray(0, count);
  }

  write(bytes: Uint8Array): number {
    if (this.offset < 0) throw new CallError('EFBIG');
    try {
      writeAll(this.descriptor, bytes, this.offset);
    } catch (error) {
      throw explained(error);
    }
    this.offset += bytes.length;
    return bytes.length;
  }

  status(): FileStatus {
    return this.statusOf(fs.fstatSync(this.descriptor, { bigint: true }));
  }

  protected override close(): void {
    closeQuietly(this.descriptor);
  }
}

/** A peripheral that the lab offers: a device of the host, or a spool file that only grows. */
export class Peripheral extends OpenFile {
  private readonly descriptor: number;

  constructor(
    path: string,
    access: Access,
    readonly status: () => FileStatus,
  ) {
    super(access);
    const spool = access.write ? fs.constants.O_APPEND | fs.constants.O_CREAT : 0;
    this.descriptor = fs.openSync(path, openFlags(access) | spool);
  }

  async read(limit: number, block: Block): Promise<Uint8Array> {
    const buffer = Buffer.allocUnsafe(limit);
    const count = await whenReady(() => fs.readSync(this.descriptor, buffer), block);
    return buffer.subarray(0, count);
  }

  async write(bytes: Uint8Array, block: Block): Promise<number> {
    let done = 0;
    try {
      while (done < bytes.length) {
        done += await whenReady(() => fs.writeSync(this.descriptor, bytes, done), block);
      }
    } catch (error) {
      if (done === 0) throw explained(error);
    }
    return done;
  }

  protected override close(): void {
    closeQuietly(this.descriptor);
  }
}

async function whenReady(transfer: () => number, block: Block): Promise<number> {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
    }
    await block((signal) => delay(DEVICE_POLL_MS, undefined, { signal }));
  }
}

/** A folder, read as the personality's entries. It is listed again each time that it is read from the start. */
export class Directory extends OpenFile {
  private entries?: Uint8Array;

  constructor(
    private readonly list: () => Uint8Array,
    readonly status: () => FileStatus,
  ) {
    super(READ_ONLY);
  }

  read(limit: number): Uint8Array {
    if (this.offset < 0) return NO_BYTES;
    if (this.offset === 0 || !this.entries) this.entries = this.list();
    const bytes = this.entries.subarray(this.offset, this.offset + limit);
    this.offset += bytes.length;
    return bytes;
  }

  write(): never {
    throw new CallError('EISDIR');
  }
}

/** Writing that a kill or a full disk cannot leave half done: under a temporary name, then renamed. */
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf } from './errors';
import { foldedName, haveSameIdentity, realPath, statusOf } from './paths';

const STANDARD_STREAMS = [1, 2];
/** On Windows a virus scanner or an indexer may hold a file for a moment. */
const RENAME_WAITS_MS = process.platform === 'win32' ? [10, 50, 200, 500] : [];
const HELD_BY_ANOTHER = ['EPERM', 'EACCES', 'EBUSY'];

const randomSuffix = (): string => Math.random().toString(36).slice(2, 10);

function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function rename(from: string, to: string): void {
  for (const milliseconds of RENAME_WAITS_MS) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!HELD_BY_ANOTHER.includes(codeOf(error) ?? '')) throw error;
      pause(milliseconds);
    }
  }
  fs.renameSync(from, to);
}

/** Linux's FAT and Wine take a change of letter case alone for no change, so that takes two steps. */
export function moveFile(from: string | Buffer, to: string | Buffer): void {
  fs.renameSync(from, to);
  const path = String(to);
  if (foldedName(String(from)) !== foldedName(path)) return;
  if (fs.readdirSync(dirname(path)).includes(basename(path))) return;
  const between = `${path}.${randomSuffix()}`;
  rename(path, between);
  rename(between, path);
}

/** A full disk gives a short write, and an error only when the rest is tried. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? null : position + done;
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, at);
  }
}

/** The descriptor, if this is the file that standard output or error has been sent to. */
export function standardStreamAt(status: fs.BigIntStats | undefined): number | undefined {
  if (!status?.isFile()) return undefined;
  return STANDARD_STREAMS.find((descriptor) => {
    try {
      return haveSameIdentity(status, fs.fstatSync(descriptor, { bigint: true }));
    } catch {
      return false;
    }
  });
}

/** A file that takes the place of the old one only at `commit`. It throws the host's errors. */
export class AtomicFile {
  private readonly descriptor: number;
  /** Absent for a device or a pipe, which a rename would replace. */
  private readonly names?: { temporary: string; final: string };
  private needsClosing = true;

  /** With no `mode`, an old file's is kept. */
  constructor(path: string, mode?: number) {
    const old = statusOf(path);
    const stream = standardStreamAt(old);
    if (stream !== undefined) {
      [this.descriptor, this.needsClosing] = [stream, false];
    } else if (old && !old.isFile()) {
      this.descriptor = fs.openSync(path, 'w');
    } else {
      const final = old ? realPath(path) : path;
      this.names = { temporary: join(dirname(final), `.sps-${randomSuffix()}.tmp`), final };
      this.descriptor = fs.openSync(this.names.temporary, 'wx', mode);
      if (old && mode === undefined) this.copyMode(old);
    }
  }

  /** Whether `write` can go back to an earlier position. */
  get canSeek(): boolean {
    return this.names !== undefined;
  }

  write(content: Uint8Array | string, position?: number): void {
    writeAll(
      this.descriptor,
      typeof content === 'string' ? Buffer.from(content) : content,
      position,
    );
  }

  commit(): void {
    if (this.names) fs.fsyncSync(this.descriptor);
    this.close();
    if (this.names) rename(this.names.temporary, this.names.final);
  }

  /** Leaves the old file as it was. After `commit` it does nothing. */
  discard(): void {
    try {
      this.close();
    } finally {
      if (this.names) fs.rmSync(this.names.temporary, { force: true });
    }
  }

  private close(): void {
    if (!this.needsClosing) return;
    this.needsClosing = false;
    fs.closeSync(this.descriptor);
  }

  private copyMode(old: fs.BigIntStats): void {
    try {
      fs.fchmodSync(this.descriptor, Number(old.mode));
    } catch {
      // FAT has no modes to keep.
    }
  }
}

export function writeAtomically(path: string, content: Uint8Array | string, mode?: number): void {
  const file = new AtomicFile(path, mode);
  try {
    file.write(content);
    file.commit();
  } finally {
    file.discard();
  }
}

/**
 * Fills a new or empty folder. `fill` works in a folder of its own, whose name shows what it is if a
 * kill leaves it behind. A folder that exists is not replaced, since a shell may be in it.
 */
export function fillFolderAtomically(folder: string, fill: (folder: string) => void): void {
  const exists = statusOf(folder) !== undefined;
  const temporary = join(exists ? folder : dirname(folder), `sps-unfinished-${randomSuffix()}`);
  fs.mkdirSync(temporary, { recursive: true });
  try {
    fill(temporary);
    if (!exists) return rename(temporary, folder);
    for (const name of fs.readdirSync(temporary)) rename(join(temporary, name), join(folder, name));
  } finally {
    fs.rmSync(temporary, { recursive: true, force: true });
  }
}

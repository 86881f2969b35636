import type { BigIntStats } from 'node:fs';
import { wordBytes } from '../../pdp11/bytes';
import type { FileStatus } from '../files/open-file';
import { BLOCK_BYTES, LARGEST_FILE, longWords, MODE, ROOT_INODE } from './structures';

/**
 * The user and the group of every process and file: V6's `bin`, an ordinary user whom every
 * password file has. V6's `mail` loops for ever if the user is not in that file.
 */
export const USER_ID = 3;

const LARGEST_SMALL_FILE = 8 * BLOCK_BYTES;
const MOST_LINKS = 127;
const LAST_INODE = 0xffff;
const ANYONE_READS_AND_WRITES = 0o666;
export const ANYONE_EXECUTES = 0o111;

/** Windows has no permission to execute a file or search a folder, so there everyone may. */
export function permissionsOf({ mode }: BigIntStats): number {
  return (Number(mode) & MODE.permissions) | (process.platform === 'win32' ? ANYONE_EXECUTES : 0);
}

export function now(): number {
  return Math.floor(Date.now() / 1000);
}

/** The 18 words that `stat` gives. */
export function encodeStatus(status: FileStatus): Uint8Array {
  const size = Math.min(status.size, LARGEST_FILE);
  const device = 0;
  return wordBytes([
    device,
    status.inode,
    MODE.allocated | status.mode | (size > LARGEST_SMALL_FILE ? MODE.large : 0),
    Math.min(status.links, MOST_LINKS) | (USER_ID << 8),
    USER_ID | ((size >> 16) << 8),
    size,
    ...new Array<number>(8).fill(0),
    ...longWords(status.accessed),
    ...longWords(status.modified),
  ]);
}

/** Gives files 16-bit numbers, in the order in which a job meets them. */
export class Inodes {
  private readonly numbers = new Map<string, number>();

  constructor(root: BigIntStats) {
    this.numbers.set(keyOf(root), ROOT_INODE);
  }

  ofHostFile(stats: BigIntStats): FileStatus {
    const type = stats.isFile() ? 0 : stats.isDirectory() ? MODE.directory : MODE.character;
    return {
      inode: this.numberOf(keyOf(stats)),
      mode: type | permissionsOf(stats),
      links: Number(stats.nlink),
      size: Number(stats.size),
      accessed: Number(stats.atimeMs / 1000n),
      modified: Number(stats.mtimeMs / 1000n),
    };
  }

  /** For a device, a pipe or a stream, which `key` tells from the others. */
  ofSpecialFile(key: string, type: number): FileStatus {
    const mode = type | ANYONE_READS_AND_WRITES;
    return { inode: this.numberOf(key), mode, links: 1, size: 0, accessed: now(), modified: now() };
  }

  private numberOf(key: string): number {
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = ROOT_INODE + 1 + ((this.numbers.size - 1) % (LAST_INODE - ROOT_INODE));
      this.numbers.set(key, number);
    }
    return number;
  }
}

function keyOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

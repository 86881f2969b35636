import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { textAt, wordAt, wordsOf } from '../../pdp11/bytes';
import { BLOCK_BYTES, ENTRY_BYTES, INODE, MODE, ROOT_INODE } from './structures';

const SUPER_BLOCK = 1;
const FIRST_INODE_BLOCK = 2;
const INODES_PER_BLOCK = BLOCK_BYTES / INODE.bytes;
const ADDRESSES_PER_BLOCK = BLOCK_BYTES / 2;
const INDIRECT_ADDRESSES = 7;
const DEEPEST_FOLDER = 50;
/** Four times the largest file system, which leaves room for files with holes. */
const MOST_BYTES = 128 << 20;

export const LARGEST_IMAGE = 0x10000 * BLOCK_BYTES;

export interface DiskEntry {
  /** The names from the root down. A folder comes before what is in it. */
  path: string[];
  kind: 'folder' | 'file' | 'device';
  inode: number;
  permissions: number;
  /** Seconds since 1970. */
  modified: number;
  content: Uint8Array;
}

type Inode = Omit<DiskEntry, 'path'>;

/** Everything in a V6 file system. `name` is the image's, for messages. */
export function readDiskImage(image: Uint8Array, name: string): DiskEntry[] {
  return new DiskReader(image, name).entries;
}

class DiskReader {
  readonly entries: DiskEntry[] = [];
  private readonly inodes = new Map<number, Inode>();
  private readonly inodeBlocks: number;
  private readonly allBlocks: number;
  private bytesLeft = MOST_BYTES;

  constructor(
    private readonly image: Uint8Array,
    private readonly name: string,
  ) {
    this.inodeBlocks = wordAt(image, SUPER_BLOCK * BLOCK_BYTES);
    this.allBlocks = wordAt(image, SUPER_BLOCK * BLOCK_BYTES + 2);
    const rootMode = wordAt(image, FIRST_INODE_BLOCK * BLOCK_BYTES);
    const isV6 =
      this.inodeBlocks > 0 &&
      FIRST_INODE_BLOCK + this.inodeBlocks < this.allBlocks &&
      (rootMode & (MODE.allocated | MODE.type)) === (MODE.allocated | MODE.directory);
    if (!isV6) {
      throw new UserError(
        `${name} holds no Sixth Edition file system. Give a plain, uncompressed disk image.`,
        EXIT_BAD_USAGE,
      );
    }
    this.readFolder([], this.inode(ROOT_INODE, []));
  }

  private damage(path: string[], fault: string): UserError {
    return new UserError(
      `${this.name} is damaged: /${printable(path.join('/'))} ${fault}. ` +
        `Nothing was written. Get another copy, or repair it with V6's icheck and dcheck.`,
      EXIT_BAD_USAGE,
    );
  }

  private readFolder(path: string[], { content }: Inode): void {
    if (path.length > DEEPEST_FOLDER) {
      throw this.damage(path, `is more than ${DEEPEST_FOLDER} folders deep`);
    }
    const names = new Set<string>();
    for (let at = 0; at + ENTRY_BYTES <= content.length; at += ENTRY_BYTES) {
      const number = wordAt(content, at);
      const name = textAt(content, at + 2, at + ENTRY_BYTES);
      if (number === 0 || name === '.' || name === '..') continue;
      if (name === '' || /[/\\]/.test(name) || names.has(name)) {
        throw this.damage(path, `has an impossible entry, "${printable(name)}"`);
      }
      names.add(name);
      const inside = [...path, name];
      const known = this.inodes.get(number);
      if (known?.kind === 'folder') throw this.damage(inside, 'is a folder with two names');
      const inode = known ?? this.inode(number, inside);
      this.entries.push({ path: inside, ...inode });
      if (inode.kind === 'folder') this.readFolder(inside, inode);
    }
  }

  private inode(number: number, path: string[]): Inode {
    if (number > this.inodeBlocks * INODES_PER_BLOCK) {
      throw this.damage(path, `has inode ${number}, which is past the last`);
    }
    const start = FIRST_INODE_BLOCK * BLOCK_BYTES + (number - 1) * INODE.bytes;
    const raw = this.slice(start, INODE.bytes, path);
    const mode = wordAt(raw, INODE.mode);
    if (!(mode & MODE.allocated)) throw this.damage(path, `has inode ${number}, which is free`);
    const type = mode & MODE.type;
    const kind = type === 0 ? 'file' : type === MODE.directory ? 'folder' : 'device';
    const inode: Inode = {
      kind,
      inode: number,
      permissions: mode & MODE.permissions,
      modified: wordAt(raw, INODE.modified) * 0x10000 + wordAt(raw, INODE.modified + 2),
      content: kind === 'device' ? new Uint8Array() : this.content(raw, path),
    };
    this.inodes.set(number, inode);
    return inode;
  }

  private content(raw: Uint8Array, path: string[]): Uint8Array {
    const size = (raw[INODE.sizeHigh] << 16) | wordAt(raw, INODE.sizeLow);
    this.bytesLeft -= size;
    if (this.bytesLeft < 0) throw this.damage(path, `takes the files past ${MOST_BYTES >> 20} MB`);
    const addresses = wordsOf(raw.subarray(INODE.addresses, INODE.accessed));
    const isLarge = (wordAt(raw, INODE.mode) & MODE.large) !== 0;
    if (!isLarge && size > addresses.length * BLOCK_BYTES) {
      throw this.damage(path, 'is longer than its blocks');
    }
    const content = new Uint8Array(size);
    for (let at = 0; at < size; at += BLOCK_BYTES) {
      const index = at / BLOCK_BYTES;
      const number = isLarge ? this.largeFileBlock(addresses, index, path) : addresses[index];
      content.set(this.block(number, path).subarray(0, size - at), at);
    }
    return content;
  }

  /** Seven addresses lead to blocks of addresses; the eighth leads to a block of such blocks. */
  private largeFileBlock(addresses: number[], index: number, path: string[]): number {
    const follow = (block: number, slot: number): number =>
      wordAt(this.block(block, path), 2 * slot);
    const outer = Math.floor(index / ADDRESSES_PER_BLOCK);
    const indirect =
      outer < INDIRECT_ADDRESSES
        ? addresses[outer]
        : follow(addresses[INDIRECT_ADDRESSES], outer - INDIRECT_ADDRESSES);
    return follow(indirect, index % ADDRESSES_PER_BLOCK);
  }

  private block(number: number, path: string[]): Uint8Array {
    if (number === 0) return new Uint8Array(BLOCK_BYTES);
    if (number < FIRST_INODE_BLOCK + this.inodeBlocks || number >= this.allBlocks) {
      throw this.damage(path, `uses block ${number}, which is outside the file system's data`);
    }
    return this.slice(number * BLOCK_BYTES, BLOCK_BYTES, path);
  }

  private slice(start: number, count: number, path: string[]): Uint8Array {
    if (start + count > this.image.length)
      throw this.damage(path, 'lies past the end of the image');
    return this.image.subarray(start, start + count);
  }
}

import { UserError } from '../../shared/errors';
import { ADDRESS_SPACE, wordAt } from '../pdp11/bytes';
import { disassemble, type Disassembly } from '../pdp11/disassemble';
import { instructionLength } from '../pdp11/instructions';
import { IO_PAGE, octal } from './machine';
import type { Symbols } from './program/symbols';

/** A read costs 26 bytes on the line besides its data, so less than this is seldom worth asking for. */
const BLOCK_BYTES = 32;

/** A live program, a core file, or an executable alone. */
export interface MemorySource {
  /** How many bytes there are from `address` on. */
  readable(address: number): number;
  read(address: number, count: number): Promise<Uint8Array>;
  write(address: number, bytes: Uint8Array): Promise<void>;
}

export class Unreadable extends UserError {
  constructor(readonly address: number) {
    super(`There is no memory of the program's at ${octal(address)}.`);
  }
}

/** A cache of a stopped program's memory, so that reading it again costs nothing on the link. */
export class Memory {
  private readonly bytes = new Uint8Array(ADDRESS_SPACE);
  private readonly fetches = new Map<number, Promise<void>>();

  constructor(
    private readonly source: MemorySource,
    private readonly symbols: Symbols,
  ) {}

  readable(address: number): number {
    return address >= 0 && address < ADDRESS_SPACE ? this.source.readable(address) : 0;
  }

  has(address: number, count: number): boolean {
    return this.readable(address) >= count;
  }

  /** A V6 program has memory of its own at those addresses, and cannot reach the devices. */
  isDevice(address: number): boolean {
    return address >= IO_PAGE && this.symbols.executable.hasTrapHandler;
  }

  /** The program has run, so all must be read again. */
  forget(): void {
    this.fetches.clear();
  }

  async read(address: number, count: number): Promise<Uint8Array> {
    if (!this.has(address, count)) throw new Unreadable(address + this.readable(address));
    const blocks: number[] = [];
    for (let at = address & -BLOCK_BYTES; at < address + count; at += BLOCK_BYTES) blocks.push(at);
    const missing = blocks.filter((block) => !this.fetches.has(block));
    if (missing.length > 0) {
      const fetch = this.fetch(missing[0], missing.at(-1)! + BLOCK_BYTES, address);
      for (const block of missing) this.fetches.set(block, fetch);
    }
    await Promise.all(blocks.map((block) => this.fetches.get(block)));
    return this.bytes.slice(address, address + count);
  }

  /** `undefined` for an odd address, or one outside memory. */
  async word(address: number): Promise<number | undefined> {
    const isThere = address % 2 === 0 && this.has(address, 2);
    return isThere ? wordAt(await this.read(address, 2), 0) : undefined;
  }

  async code(address: number): Promise<number | undefined> {
    return (
      (address % 2 === 0 ? this.symbols.fixedCodeAt(address) : undefined) ?? this.word(address)
    );
  }

  async instruction(address: number): Promise<Disassembly | undefined> {
    const first = await this.code(address);
    if (first === undefined) return undefined;
    const words = [first];
    while (2 * words.length < instructionLength(first)) {
      const next = await this.code(address + 2 * words.length);
      if (next === undefined) break;
      words.push(next);
    }
    const nameOf = (at: number): string | undefined => this.symbols.nameOf(at);
    return disassemble(address, (at) => words[(at - address) / 2], { nameOf });
  }

  async write(address: number, bytes: Uint8Array): Promise<void> {
    if (!this.has(address, bytes.length)) throw new Unreadable(address);
    await this.source.write(address, bytes);
    this.bytes.set(bytes, address);
  }

  /** Reads the part of `from` to `to` that is contiguous with the address `inside`. */
  private async fetch(from: number, to: number, inside: number): Promise<void> {
    let start = from;
    while (start < inside && this.source.readable(start) <= inside - start) start++;
    const count = Math.min(to - start, this.source.readable(start));
    this.bytes.set(await this.source.read(start, count), start);
  }
}

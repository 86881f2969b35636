/** Physical addresses have 18 bits; the devices answer in the top 8K bytes. */
export const PHYSICAL_SIZE = 0o1000000;
export const IO_PAGE = 0o760000;
export const VIRTUAL_SIZE = 0o200000;
/** Where a 16-bit address meets the I/O page while memory management is off. */
export const UNMAPPED_IO_PAGE = 0o160000;

/** Each byte address has a guard. A clear bit means that such an access is to plain memory. */
export const GUARD = {
  readByte: 1,
  readWord: 2,
  writeByte: 4,
  writeWord: 8,
  /** The word is translated code, so a write must be noticed. */
  code: 16,
  /** Only memory management reaches it: as a 16-bit address, this is in the I/O page. */
  underIoPage: 32,
  /** Only the system's code may write it unexamined. */
  system: 64,
  /** No write goes unexamined. */
  watched: 128,
} as const;
/** The guards that come and go while code runs. They concern writes alone. */
export const CHANGING_GUARDS = GUARD.code | GUARD.system | GUARD.watched;
const GUARD_WRITES = GUARD.writeByte | GUARD.writeWord;
const GUARD_WORDS = GUARD.readWord | GUARD.writeWord;
const GUARD_ALL = GUARD_WRITES | GUARD.readByte | GUARD.readWord;

/** Memory management relocates blocks of 64 bytes. */
export const BLOCK_SHIFT = 6;
export const BLOCKS_PER_SPACE = VIRTUAL_SIZE >> BLOCK_SHIFT;
/** Instruction and data space for each of four modes, then the unmapped space. */
export const SPACES = 9;

/** Byte offsets in the one buffer that the interpreter and translated code share. */
export const LAYOUT = (() => {
  let end = 0;
  const take = (bytes: number): number => (end += bytes) - bytes;
  return {
    memory: take(PHYSICAL_SIZE),
    /**
     * One `GUARD` byte for each address, and more past the end, where the maps send refused
     * accesses.
     */
    guards: take(PHYSICAL_SIZE + VIRTUAL_SIZE),
    readMap: take(4 * SPACES * BLOCKS_PER_SPACE),
    writeMap: take(4 * SPACES * BLOCKS_PER_SPACE),
    accumulators: take(8 * 6),
    registers: take(4 * 8),
    handover: take(4 * 8),
    entries: take(2 * SPACES * VIRTUAL_SIZE),
    end,
  };
})();

/** Main memory, by physical address. */
export class Memory {
  readonly bytes: Uint8Array;
  readonly words: Uint16Array;
  readonly guards: Uint8Array;
  /** Told before a word that is guarded as code changes. */
  onCodeChange?: (address: number) => void;
  /** Told before a watched byte changes. */
  onWatchedChange?: (address: number) => void;

  /** `size` is in bytes. Without a translator the buffer need not include `LAYOUT.entries`. */
  constructor(
    readonly size: number,
    readonly buffer: ArrayBuffer = new ArrayBuffer(LAYOUT.entries),
  ) {
    this.bytes = new Uint8Array(buffer, LAYOUT.memory, PHYSICAL_SIZE);
    this.words = new Uint16Array(buffer, LAYOUT.memory, PHYSICAL_SIZE / 2);
    this.guards = new Uint8Array(buffer, LAYOUT.guards, PHYSICAL_SIZE + VIRTUAL_SIZE);
    this.guards.fill(GUARD_ALL);
    new Uint16Array(this.buffer, LAYOUT.guards, size / 2).fill(GUARD_WORDS << 8);
    for (let at = UNMAPPED_IO_PAGE; at < VIRTUAL_SIZE; at++) this.guards[at] |= GUARD.underIoPage;
  }

  guardAsCode(wordAddress: number, isCode: boolean): void {
    this.setGuard(GUARD.code, wordAddress, wordAddress + 2, isCode);
  }

  /** Sets or clears one of the `CHANGING_GUARDS`, from `start` up to `end`. */
  setGuard(guard: number, start: number, end: number, isSet: boolean): void {
    const { guards } = this;
    for (let at = start; at < end; at++)
      guards[at] = isSet ? guards[at] | guard : guards[at] & ~guard;
  }

  /** Puts bytes in place, in ROM too. */
  load(address: number, bytes: Uint8Array): void {
    if (address + bytes.length > this.size) throw new RangeError('The image does not fit memory.');
    for (let offset = 0; offset < bytes.length; offset++)
      this.change(address + offset, bytes[offset]);
  }

  makeReadOnly(address: number, length: number): void {
    for (let at = address; at < address + length; at++) this.guards[at] |= GUARD_WRITES;
  }

  writeByte(address: number, byte: number): void {
    if (!(this.guards[address] & GUARD.writeByte)) this.change(address, byte & 0o377);
  }

  private change(address: number, byte: number): void {
    if (this.bytes[address] === byte) return;
    if (this.guards[address] & GUARD.code) this.onCodeChange?.(address & ~1);
    if (this.guards[address] & GUARD.watched) this.onWatchedChange?.(address);
    this.bytes[address] = byte;
  }
}

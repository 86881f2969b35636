import type { MemoryRegion, MemoryWindow } from '../../../shared/api';

/** All that 18-bit addresses reach. */
const WORDS = 0o400000;
const UNKNOWN = -1;
const HIGHLIGHT_MS = 1200;

/** What the viewer has seen of memory. It keeps showing that while a slow line catches up. */
export class KnownMemory {
  regions = $state.raw<MemoryRegion[]>([]);
  /** The arrays are not reactive, so each getter reads this counter to be run again on a change. */
  private version = $state(0);
  private readonly words = new Int32Array(WORDS).fill(UNKNOWN);
  private readonly litUntil = new Float64Array(WORDS);
  private readonly instructions: (string | undefined)[] = [];
  private last = { start: 0, end: 0 };
  private fade?: ReturnType<typeof setTimeout>;

  take({ address, bytes, regions, instructions }: MemoryWindow): void {
    const end = address + bytes.length;
    for (let at = address; at < end; at += 2) {
      const word = bytes[at - address] | (bytes[at - address + 1] << 8);
      // Only what was in sight counts as changing: the rest may be long out of date.
      const changed = at >= this.last.start && at < this.last.end && this.words[at / 2] !== word;
      if (changed) this.litUntil[at / 2] = performance.now() + HIGHLIGHT_MS;
      this.words[at / 2] = word;
      if (instructions) this.instructions[at / 2] = undefined;
    }
    for (const { address: at, text } of instructions ?? []) this.instructions[at / 2] = text;
    this.last = { start: address, end };
    this.regions = regions;
    this.version++;
    clearTimeout(this.fade);
    this.fade = setTimeout(() => this.version++, HIGHLIGHT_MS + 50);
  }

  wordAt(address: number): number | undefined {
    void this.version;
    const word = this.words[address / 2];
    return word === UNKNOWN ? undefined : word;
  }

  hasChanged(address: number): boolean {
    void this.version;
    return this.litUntil[address / 2] > performance.now();
  }

  instructionAt(address: number): string | undefined {
    void this.version;
    return this.instructions[address / 2];
  }

  regionAt(address: number): MemoryRegion | undefined {
    return this.regions.find(({ start, end }) => address >= start && address < end);
  }
}

/**
 * Keeps the compiled regions, and drops each as soon as it may no longer match the code.
 *
 * Each region has a slot in a WebAssembly table, and `entries` maps the address of each of its
 * blocks to that slot and block. A region is dropped when:
 * - a word that it was made from changes. Such words have `GUARD.code`, so translated code leaves a
 *   write to one to the interpreter, and `Memory` calls `forgetWord` before any change to it;
 * - memory management moves its code, which `followMapping` checks before every entry;
 * - its slot is needed again;
 * - its code is barred from translation, or the guard has changed its mind about whom to trust.
 *
 * Regions reach each other only through `entries`, so there are no links to undo. They may overlap,
 * so after a drop the others write their entries again.
 */
import { SPACE_SHIFT } from '../cpu/mmu';
import type { Processor } from '../cpu/processor';
import { BLOCK_SHIFT, GUARD, LAYOUT, type Memory, SPACES, VIRTUAL_SIZE } from '../memory';
import { SECOND } from '../timeline';
import type { Block } from './discover';
import { FP11_ROUTINES } from './fp11-routines';
import { type DeviceAccess, entryValue, IMPORTS } from './frame';
import { dispatcherFunction, regionFunction } from './region';
import { createTable, instantiate, type WasmFunction, type WasmMemory } from './wasm';

/** Slot 0 stays empty, so that an entry of 0 means none. With all in use, the oldest makes way. */
const SLOTS = 1024;
/** After changes to a word drop young regions so often, it is interpreted until the next reset. */
const MOST_REWRITES = 2;
/** How long a region is young. A later change is likely a breakpoint, or the next program. */
const YOUTH = SECOND;

export const PLACES = (SPACES * VIRTUAL_SIZE) / 2;

/**
 * The index of a virtual address in the tables of code: its "place". It includes the current data
 * space, since a translation is right only for the one that it was made under.
 */
export const placeOf = (cpu: Processor, address: number): number => (cpu.dataSpace | address) >> 1;

interface Region {
  slot: number;
  madeAt: number;
  places: number[];
  /** The places of its blocks. */
  starts: number[];
  /** The physical address of each word that it was made from. */
  words: Set<number>;
  /** Where memory management had put those words: the read map's values, by index. */
  mapping: Map<number, number>;
}

export class RegionCache {
  readonly entries: Int32Array;
  /** How many regions hold the instruction at each place. */
  readonly coverage = new Uint16Array(PLACES);
  /** Runs translated code, given the offset of the current space's entries. */
  readonly dispatch: WasmFunction;
  /** How many regions have been dropped. */
  dropped = 0;

  private readonly memory: Memory;
  private readonly table = createTable(SLOTS);
  private readonly imports: { memory: WasmMemory; device: DeviceAccess };
  private readonly regions = new Map<number, Region>();
  private readonly rewrites = new Map<number, number>();
  /** By virtual address: the words that must be interpreted. */
  private readonly barred = new Uint8Array(VIRTUAL_SIZE / 2);
  private lastSlot = 0;
  private generation = 0;

  constructor(
    private readonly cpu: Processor,
    shared: WasmMemory,
    device: DeviceAccess,
  ) {
    this.memory = cpu.bus.memory;
    this.entries = new Int32Array(shared.buffer, LAYOUT.entries, PLACES);
    this.dispatch = instantiate([dispatcherFunction()], [], {
      memory: shared,
      table: this.table,
    }).dispatch;
    this.imports = {
      memory: shared,
      device,
      ...instantiate(FP11_ROUTINES, [], { memory: shared }),
    };
    this.memory.onCodeChange = (address) => this.forgetWord(address);
    cpu.bus.initialized.on(() => this.rewrites.clear());
  }

  get currentEntries(): number {
    return LAYOUT.entries + 2 * VIRTUAL_SIZE * (this.cpu.dataSpace >> SPACE_SHIFT);
  }

  /** A word of code, if it is one that can be translated. */
  wordAt(address: number): number | undefined {
    if (address >= VIRTUAL_SIZE || this.barred[address >> 1]) return undefined;
    const physical = address + this.cpu.mmu.readMap[this.mapIndexOf(address)];
    const isRestless = (this.rewrites.get(physical) ?? 0) >= MOST_REWRITES;
    if (this.memory.guards[physical] & GUARD.readWord || isRestless) return undefined;
    return this.memory.words[physical >> 1];
  }

  /** Compiles blocks of the current space. Their entries take over from those of older regions. */
  add(blocks: Block[]): void {
    const { cpu, memory } = this;
    const slot = (this.lastSlot = (this.lastSlot % (SLOTS - 1)) + 1);
    this.dropWhere((region) => region.slot === slot);
    const definition = regionFunction(blocks, slot, this.currentEntries);
    this.table.set(slot, instantiate([definition], IMPORTS, this.imports).region);

    const starts = blocks.map(([{ address }]) => placeOf(cpu, address));
    const region: Region = {
      slot,
      madeAt: cpu.timeline.now,
      starts,
      places: [],
      words: new Set(),
      mapping: new Map(),
    };
    for (const { address, words } of blocks.flat()) {
      cpu.recorder?.noteTranslated(address);
      region.places.push(placeOf(cpu, address));
      for (let at = address; at < address + 2 * words.length; at += 2) {
        const displacement = cpu.mmu.readMap[this.mapIndexOf(at)];
        region.mapping.set(this.mapIndexOf(at), displacement);
        region.words.add(at + displacement);
      }
    }
    for (const place of region.places) this.coverage[place]++;
    for (const address of region.words) memory.guardAsCode(address, true);
    this.regions.set(slot, region);
    this.open(region);
  }

  /** Drops the regions whose code memory management has moved. */
  followMapping(): void {
    const { generation, readMap } = this.cpu.mmu;
    if (generation === this.generation) return;
    this.generation = generation;
    this.dropWhere(({ mapping }) => {
      for (const [index, value] of mapping) if (readMap[index] !== value) return true;
      return false;
    });
  }

  /** Leaves just this code to the interpreter. */
  bar(ranges: readonly { start: number; end: number }[]): void {
    const { barred } = this;
    barred.fill(0);
    for (const { start, end } of ranges) barred.fill(1, start >> 1, (end + 1) >> 1);
    this.dropWhere(({ places }) => places.some((place) => barred[place % barred.length]));
  }

  dropAll(): void {
    this.dropWhere(() => true);
  }

  private open({ slot, starts }: Region): void {
    starts.forEach((place, index) => (this.entries[place] = entryValue(slot, index + 1)));
  }

  private mapIndexOf(address: number): number {
    return (this.cpu.instructionSpace | address) >> BLOCK_SHIFT;
  }

  private forgetWord(address: number): void {
    this.memory.guardAsCode(address, false);
    const undone = this.dropWhere(({ words }) => words.has(address));
    if (undone.some(({ madeAt }) => this.cpu.timeline.now - madeAt < YOUTH)) {
      this.rewrites.set(address, (this.rewrites.get(address) ?? 0) + 1);
    }
  }

  /** A dropped region's words stay guarded until next written, as others may share them. */
  private dropWhere(isStale: (region: Region) => boolean): Region[] {
    const stale = [...this.regions.values()].filter(isStale);
    for (const { slot, places, starts } of stale) {
      for (const place of places) this.coverage[place]--;
      for (const place of starts) this.entries[place] = 0;
      this.table.set(slot, null);
      this.regions.delete(slot);
    }
    this.dropped += stale.length;
    if (stale.length > 0) this.regions.forEach((region) => this.open(region));
    return stale;
  }
}

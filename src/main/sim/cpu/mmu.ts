import { type Bus, type DeviceRegister, merge } from '../bus';
import {
  BLOCK_SHIFT,
  BLOCKS_PER_SPACE,
  IO_PAGE,
  LAYOUT,
  PHYSICAL_SIZE,
  SPACES,
  UNMAPPED_IO_PAGE,
} from '../memory';
import { KERNEL, SUPERVISOR, TRAP, USER } from './architecture';
import type { Processor } from './processor';

/** An address carries its space above its 16 bits: twice the mode, plus one for data space. */
export const SPACE_SHIFT = 16;
export const UNMAPPED_SPACE = (SPACES - 1) << SPACE_SHIFT;

const PAGE_SHIFT = 13;
const BLOCKS_PER_PAGE = 1 << (PAGE_SHIFT - BLOCK_SHIFT);
const PAGES = 8 * (SPACES - 1);

const MMR0 = 0o177572;
const MMR3 = 0o172516;
/** Each mode has 8 descriptors for instructions and 8 for data, then as many page addresses. */
const PAGE_REGISTERS = { [KERNEL]: 0o172300, [SUPERVISOR]: 0o172200, [USER]: 0o177600 };
const DATA_SPACE_ENABLE = [0o4, 0o2, 0, 0o1];

// MMR0
const NOT_RESIDENT = 0o100000;
const TOO_LONG = 0o40000;
const READ_ONLY = 0o20000;
const ABORTS = NOT_RESIDENT | TOO_LONG | READ_ONLY;
const TRAPPED = 0o10000;
const TRAP_ENABLE = 0o1000;
const MAINTENANCE = 0o400;
const FAULTY_PAGE = 0o176;
const ENABLE = 0o1;

// A page descriptor
const LENGTH = 0o77400;
const ACCESSED = 0o200;
const WRITTEN = 0o100;
const EXPANDS_DOWN = 0o10;
const ACCESS = 0o7;
const PAGE_ADDRESS = 0o7777;

/** By access control field: allowed (0), allowed with a trap afterwards, or the abort. */
const ON_READ = [NOT_RESIDENT, TRAPPED, 0, NOT_RESIDENT, TRAPPED, 0, 0, NOT_RESIDENT];
const ON_WRITE = [
  NOT_RESIDENT,
  READ_ONLY,
  READ_ONLY,
  NOT_RESIDENT,
  TRAPPED,
  TRAPPED,
  0,
  NOT_RESIDENT,
];

/**
 * The map entry for a block that needs `relocate`: it leads past all memory, to guards that are
 * set.
 */
const REFUSED = PHYSICAL_SIZE;

export interface MmuState {
  registers: [mmr0: number, mmr3: number, frozenChanges: number, frozenAddress: number];
  descriptors: Uint16Array;
  pageAddresses: Uint16Array;
}

/** Memory management: the 11/45's KT11-C, the 11/40's smaller KT11-D, or none. */
export class MemoryManagement {
  /** For each 64-byte block of each space, physical address less virtual address, or `REFUSED`. */
  readonly readMap: Int32Array;
  readonly writeMap: Int32Array;
  /** Counts changes to where pages lie and to which can be read. */
  generation = 0;

  private mmr0 = 0;
  private mmr3 = 0;
  private frozenChanges = 0;
  private frozenAddress = 0;
  private readonly descriptors = new Uint16Array(PAGES);
  private readonly pageAddresses = new Uint16Array(PAGES);
  private readonly isFull: boolean;

  constructor(
    private readonly cpu: Processor,
    bus: Bus,
  ) {
    const { buffer } = bus.memory;
    this.readMap = new Int32Array(buffer, LAYOUT.readMap, SPACES * BLOCKS_PER_SPACE);
    this.writeMap = new Int32Array(buffer, LAYOUT.writeMap, SPACES * BLOCKS_PER_SPACE);
    for (const map of [this.readMap, this.writeMap]) {
      map.fill(REFUSED, 0, UNMAPPED_SPACE >> BLOCK_SHIFT);
      map.fill(IO_PAGE - UNMAPPED_IO_PAGE, (UNMAPPED_SPACE + UNMAPPED_IO_PAGE) >> BLOCK_SHIFT);
    }
    this.isFull = cpu.traits.memoryManagement === 'KT11-C';
    if (cpu.traits.memoryManagement) this.attachTo(bus);
  }

  save(): MmuState {
    return {
      registers: [this.mmr0, this.mmr3, this.frozenChanges, this.frozenAddress],
      descriptors: this.descriptors.slice(),
      pageAddresses: this.pageAddresses.slice(),
    };
  }

  restore({ registers, descriptors, pageAddresses }: MmuState): void {
    [this.mmr0, this.mmr3, this.frozenChanges, this.frozenAddress] = registers;
    for (let page = 0; page < PAGES; page++) {
      const isSame =
        this.descriptors[page] === descriptors[page] &&
        this.pageAddresses[page] === pageAddresses[page];
      if (isSame) continue;
      [this.descriptors[page], this.pageAddresses[page]] = [descriptors[page], pageAddresses[page]];
      this.mapPage(page);
      this.generation++;
    }
    this.cpu.selectSpaces();
  }

  /** Where an address lies, with none of an access's effects; `undefined` if it cannot be read. */
  physicalOf(address: number): number | undefined {
    const displacement = this.readMap[address >> BLOCK_SHIFT];
    return displacement === REFUSED ? undefined : (address & 0o177777) + displacement;
  }

  spaceOf(mode: number, data: boolean): number {
    if (!(this.mmr0 & ENABLE)) return UNMAPPED_SPACE;
    return (2 * mode + (data && this.mmr3 & DATA_SPACE_ENABLE[mode] ? 1 : 0)) << SPACE_SHIFT;
  }

  /** The physical address of an access, with all its effects: it may abort or ask for a trap. */
  relocate(address: number, writing: boolean): number {
    const offset = address & 0o177777;
    if (address >= UNMAPPED_SPACE) return offset + this.readMap[address >> BLOCK_SHIFT];

    const page = address >> PAGE_SHIFT;
    const block = (address >> BLOCK_SHIFT) % BLOCKS_PER_PAGE;
    const descriptor = this.descriptors[page];
    const control = (writing ? ON_WRITE : ON_READ)[descriptor & ACCESS];
    const verdict = control === TRAPPED && !this.isFull ? NOT_RESIDENT : control;
    const [first, last] = blocksOf(descriptor);
    const errors = (verdict & ABORTS) | (block < first || block > last ? TOO_LONG : 0);
    if (verdict === TRAPPED) this.noteTrappedAccess(page);
    if (errors) {
      this.report(page, errors);
      this.cpu.abort(TRAP.memoryManagement);
    }
    if (writing && !(descriptor & WRITTEN)) {
      this.descriptors[page] |= WRITTEN;
      this.mapPage(page);
    }
    return (
      ((this.pageAddresses[page] << BLOCK_SHIFT) + (offset % (1 << PAGE_SHIFT))) % PHYSICAL_SIZE
    );
  }

  private noteTrappedAccess(page: number): void {
    this.descriptors[page] |= ACCESSED;
    if (!(this.mmr0 & TRAP_ENABLE) || this.mmr0 & TRAPPED) return;
    this.cpu.request(TRAP.memoryManagement);
    this.mmr0 |= TRAPPED;
  }

  /** The first abort freezes the status registers until the program clears it. */
  private report(page: number, errors: number): void {
    if (!(this.mmr0 & ABORTS)) this.setMmr0(merge(this.mmr0, page << 1, FAULTY_PAGE) | errors);
  }

  private setMmr0(value: number): void {
    if (!(this.mmr0 & ABORTS)) {
      this.frozenChanges = this.cpu.registerChanges;
      this.frozenAddress = this.cpu.instructionAddress;
    }
    this.mmr0 = value;
    this.cpu.selectSpaces();
  }

  private mapPage(page: number): void {
    const descriptor = this.descriptors[page];
    const start = page * BLOCKS_PER_PAGE;
    const [first, last] = blocksOf(descriptor);
    const displacement = (this.pageAddresses[page] << BLOCK_SHIFT) - ((page % 8) << PAGE_SHIFT);
    const fill = (map: Int32Array, allowed: boolean): void => {
      map.fill(REFUSED, start, start + BLOCKS_PER_PAGE);
      if (allowed) map.fill(displacement, start + first, start + last + 1);
    };
    fill(this.readMap, ON_READ[descriptor & ACCESS] === 0);
    fill(this.writeMap, ON_WRITE[descriptor & ACCESS] === 0 && (descriptor & WRITTEN) !== 0);
  }

  private pageRegister(values: Uint16Array, page: number, writable: number): DeviceRegister {
    return {
      kind: 'processor',
      read: () => values[page],
      write: (value, lanes) => {
        const old = values[page];
        values[page] = merge(old, value, lanes & writable);
        if (values[page] !== old) this.generation++;
        this.descriptors[page] &= ~(ACCESSED | WRITTEN);
        this.mapPage(page);
      },
    };
  }

  private attachTo(bus: Bus): void {
    const { cpu, isFull } = this;
    const descriptorBits = LENGTH | EXPANDS_DOWN | (isFull ? ACCESS : ACCESS & ~1);
    for (const mode of isFull ? [KERNEL, SUPERVISOR, USER] : [KERNEL, USER]) {
      const base = PAGE_REGISTERS[mode as keyof typeof PAGE_REGISTERS];
      for (let index = 0; index < (isFull ? 16 : 8); index++) {
        const page = 16 * mode + index;
        bus.attach(base + 2 * index, this.pageRegister(this.descriptors, page, descriptorBits));
        bus.attach(
          base + 0o40 + 2 * index,
          this.pageRegister(this.pageAddresses, page, PAGE_ADDRESS),
        );
      }
    }

    const writable = ABORTS | MAINTENANCE | ENABLE | (isFull ? TRAPPED | TRAP_ENABLE : 0);
    const changes = (): number => (this.mmr0 & ABORTS ? this.frozenChanges : cpu.registerChanges);
    const address = (): number =>
      this.mmr0 & ABORTS ? this.frozenAddress : cpu.instructionAddress;
    bus.attach(
      MMR0,
      {
        kind: 'processor',
        read: () => this.mmr0,
        write: (value, lanes) => this.setMmr0(merge(this.mmr0, value, lanes & writable)),
      },
      { kind: 'processor', read: isFull ? changes : () => 0 },
      { kind: 'processor', read: address },
    );
    if (isFull) {
      bus.attach(MMR3, {
        kind: 'processor',
        read: () => this.mmr3,
        write: (value, lanes) => {
          this.mmr3 = merge(this.mmr3, value, lanes & 0o7);
          cpu.selectSpaces();
        },
      });
    }
    bus.initialized.on(() => {
      this.mmr3 = 0;
      this.setMmr0(0);
    });
  }
}

/** The first and last block of a page that exist. */
function blocksOf(descriptor: number): [number, number] {
  const length = (descriptor & LENGTH) >> 8;
  return descriptor & EXPANDS_DOWN ? [length, BLOCKS_PER_PAGE - 1] : [0, length];
}

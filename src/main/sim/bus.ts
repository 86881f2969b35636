import { Emitter } from '../../shared/emitter';
import { IO_PAGE, type Memory, PHYSICAL_SIZE } from './memory';
import type { Timeline } from './timeline';

export const WHOLE_WORD = 0o177777;
export const LOW_BYTE = 0o377;
export const HIGH_BYTE = 0o177400;

/** The two bits that nearly every control and status register has. */
export const DONE = 0o200;
export const INTERRUPT_ENABLE = 0o100;

/** What a read gives where nothing answers. */
export const NO_ANSWER = -1;

/** One word of the I/O page. */
export interface DeviceRegister {
  /**
   * For idle detection. Reading a `status` register changes nothing, and its value changes only by
   * a write, a timed event or input from outside. A `processor` register is the processor's own
   * state. Any other is `data`.
   */
  kind: 'status' | 'data' | 'processor';
  read(): number;
  /** `lanes` has the bits that are written: the word, or one of its bytes. */
  write?(value: number, lanes: number): void;
}

/** A register's new value after a write to some of its bits. */
export function merge(old: number, value: number, bits: number): number {
  return (old & ~bits) | (value & bits);
}

/** A device's line to the processor. The request drops by itself when it is granted. */
export interface InterruptLine {
  request(wanted: boolean): void;
}

interface Interrupter {
  level: number;
  vector: number;
  requesting: boolean;
  onGrant?: () => void;
}

const LEVELS = 8;

const slotOf = (address: number): number => (address & 0o17777) >> 1;

/** The UNIBUS or Q-bus: all that a device sees of the machine. Addresses are physical. */
export class Bus {
  /** The INIT signal: power-up, the START switch and the `reset` instruction. */
  readonly initialized = new Emitter();
  /** The highest level at which an interrupt is requested; 0 with none. */
  requestLevel = 0;
  /** Status reads since a device last did any work. */
  polls = 0;
  /** When `polls` reaches this, the processor stops, and idle.ts looks for a polling loop. */
  pollLimit = Infinity;
  onRequest?: () => void;
  /** Told of each write that is not the processor's. */
  onOutsideWrite?: (address: number, value: number, lanes: number) => void;

  private readonly registers = new Array<DeviceRegister | undefined>(slotOf(-1) + 1).fill(
    undefined,
  );
  private readonly interrupters: Interrupter[] = [];
  /** How many lines are requesting, by level. */
  private readonly requests = new Int32Array(LEVELS);

  constructor(
    readonly memory: Memory,
    readonly timeline: Timeline,
  ) {}

  /** Puts registers in consecutive words of the I/O page, from a 16-bit or 18-bit address. */
  attach(address: number, ...registers: DeviceRegister[]): void {
    registers.forEach((register, index) => {
      const slot = slotOf(address) + index;
      if (this.registers[slot]) {
        throw new Error(`Two devices answer at ${(address + 2 * index).toString(8)}.`);
      }
      this.registers[slot] = register;
    });
  }

  /** Within a level, the line that was made first is nearest to the processor, and wins. */
  interruptLine(level: number, vector: number, onGrant?: () => void): InterruptLine {
    const interrupter = { level, vector, requesting: false, onGrant };
    this.interrupters.push(interrupter);
    this.interrupters.sort((a, b) => b.level - a.level);
    return { request: (wanted) => this.setRequest(interrupter, wanted) };
  }

  /** Grants the most urgent request, of which there must be one, and gives its vector. */
  grantInterrupt(): number {
    const granted = this.interrupters.find(({ requesting }) => requesting)!;
    this.setRequest(granted, false);
    granted.onGrant?.();
    return granted.vector;
  }

  /** The word that holds `address`, or `NO_ANSWER`. Devices use this for DMA. */
  read(address: number): number {
    if (address < this.memory.size) return this.memory.words[address >> 1];
    const register = this.registerAt(address);
    if (!register) return NO_ANSWER;
    if (register.kind === 'data') this.polls = 0;
    else if (register.kind === 'status' && ++this.polls >= this.pollLimit) {
      this.timeline.endStretch();
    }
    return register.read();
  }

  /** Like `store`, for a device or the console. */
  write(address: number, value: number, lanes: number = WHOLE_WORD): boolean {
    this.onOutsideWrite?.(address, value, lanes);
    return this.store(address, value, lanes);
  }

  /** Writes `lanes` of the word that holds `address`, and says whether anything answered. */
  store(address: number, value: number, lanes: number): boolean {
    if (address < this.memory.size) {
      if (lanes & LOW_BYTE) this.memory.writeByte(address & ~1, value);
      if (lanes & HIGH_BYTE) this.memory.writeByte(address | 1, value >> 8);
      return true;
    }
    const register = this.registerAt(address);
    if (!register) return false;
    if (register.kind !== 'processor') this.polls = 0;
    register.write?.(value, lanes);
    return true;
  }

  registerAt(address: number): DeviceRegister | undefined {
    return address >= IO_PAGE && address < PHYSICAL_SIZE
      ? this.registers[slotOf(address)]
      : undefined;
  }

  private setRequest(interrupter: Interrupter, wanted: boolean): void {
    if (interrupter.requesting === wanted) return;
    interrupter.requesting = wanted;
    this.requests[interrupter.level] += wanted ? 1 : -1;
    let level = Math.max(this.requestLevel, interrupter.level);
    while (level > 0 && this.requests[level] === 0) level--;
    this.requestLevel = level;
    if (wanted) this.onRequest?.();
  }
}

import type { Events } from './emitter';
import type { Guard, Sighting } from './guard';
import type { History } from './history';

export const MODELS = ['11/20', '11/40', '11/45', 'lsi-11'] as const;
export type Model = (typeof MODELS)[number];

export const LINKS = ['dl11', 'dh11', 'loop', 'dr11c', 'dma', 'console'] as const;
export type LinkKind = (typeof LINKS)[number];

/** How a satellite with no ROM gets its communication package. */
export const BOOT_METHODS = ['odt', 'm9312', 'toggled'] as const;
export type BootMethod = (typeof BOOT_METHODS)[number];
export type ConsoleKind = Exclude<BootMethod, 'toggled'>;

export const SPEEDS = ['full', 'period'] as const;
export type Speed = (typeof SPEEDS)[number];

export type SatelliteState = 'terminal' | 'loading' | 'running' | 'paused' | 'halted' | 'line down';

/** One end of a stream of bytes. */
export interface BytePort {
  write(bytes: Uint8Array): void;
  readonly received: Events<Uint8Array>;
}

/** The central processor's end of a link. */
export interface Line extends BytePort {
  /** `Infinity` on a simulated line at full speed. */
  readonly bytesPerSecond: number;
  /**
   * How much later than usual an answer may come: adapters, networks, threads. The usual delay is
   * measured, unless this is 0, which means that the line has none.
   */
  readonly latencyMs: number;
  /** A timer in the line's own time, which is simulated on a simulated line. Returns its cancel. */
  after(milliseconds: number, callback: () => void): () => void;
  /** That time, in milliseconds, where a line with a delay does not keep to the wall clock. */
  now?(): number;
  /** Only where the rate is ours to set: a serial port, or a server that speaks RFC 2217. */
  setBaud?(baud: number): Promise<void>;
  /** Only on a serial or telnet line. BREAK halts an LSI-11 that is jumpered for it. */
  sendBreak?(): Promise<void>;
  close(): Promise<void>;
}

export interface PanelLamps {
  running: boolean;
  /** How much of the time each lamp was lit since the last look, from 0 to 1; bit 0 first. */
  address: number[];
  data: number[];
  switches: number;
  /** The last word that was written to the display register, and how many have been. */
  display: { word: number; writes: number };
}

/** The operator's console. Running and debugging a program never need it. */
export interface OperatorConsole {
  halt(): Promise<void>;
  continue(): Promise<void>;
  /** Executes one instruction of a halted processor. */
  step(): Promise<void>;
  /** Resets the bus and runs from `address`. */
  start(address: number): Promise<void>;
  /**
   * `undefined` where nothing answers. 160000 to 177777 are the I/O page, with the general registers
   * from 177700, unless `isPhysical` asks for the memory that has those 18-bit addresses.
   */
  examine(address: number, isPhysical?: boolean): Promise<number | undefined>;
  deposit(address: number, word: number, isPhysical?: boolean): Promise<boolean>;
  setSwitches(word: number): Promise<void>;
  lamps(): Promise<PanelLamps>;
  /** The processor has halted, with this PC. */
  readonly halted: Events<number>;
}

/** What only a simulator's console can offer besides. */
export interface SimulatorConsole extends OperatorConsole {
  readonly guard: Guard;
  readonly history: History;
  sight(): Promise<Sighting>;
  /** Memory from address 0, whatever the processor is doing. */
  dump(count: number): Promise<Uint8Array>;
}

export interface LinkStatistics {
  bytesToSp: number;
  bytesFromSp: number;
  loadBytes: number;
  retries: number;
  syscalls: number;
  instructions?: number;
  simulatedSeconds?: number;
}

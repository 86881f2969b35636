import type {
  BytePort,
  ConsoleKind,
  Line,
  LinkKind,
  Model,
  SimulatorConsole,
  Speed,
} from '../../shared/satellite';
import type { LoopStation } from './loop';
import type { FittedDevice } from './rack/device';
import type { RemoteRack } from './rack/remote-rack';

export interface MemoryImage {
  address: number;
  bytes: Uint8Array;
}

/** Plain data, so that it can cross to a worker thread. */
export interface SimulatedOptions {
  model: Model;
  /** All of memory, the ROM included. */
  memoryWords: number;
  /** `console` has the console as its only serial line; `dl11` has a second, at 176500, vector 300. */
  link: LinkKind;
  /** Where the link's device is, if not in its usual place. */
  csr?: number;
  vector?: number;
  /** Its place on the serial I/O loop, which `startSimulated` fills in. */
  loop?: LoopStation;
  baud: number;
  speed: Speed;
  /** Laid over the top of memory, where writes then do nothing. Power-up runs its first word. */
  rom?: MemoryImage;
  /** The same, but in ordinary memory, as if an operator had put it there. */
  preloaded?: MemoryImage;
  /** With no `rom` or `preloaded`, power-up enters this console, whose port is the link. */
  console?: ConsoleKind;
  /** The 60 Hz line clock is fitted unless this is false. */
  clock?: boolean;
  /** Programs are guarded unless this is false. */
  guard?: boolean;
  /** `startSimulated` fills these in. */
  devices?: FittedDevice[];
  lineErrors?: { chance: number; seed: number };
  /** Nothing waits for the wall clock, and runs repeat exactly. */
  virtualTime?: boolean;
}

export interface SimulatedCounters {
  instructions: number;
  simulatedSeconds: number;
}

export interface SimulatedSatellite {
  /** Closing the line stops the satellite. */
  readonly line: Line;
  /** The terminal on the satellite's console port; absent when that port is the link. */
  readonly terminal?: BytePort;
  readonly console: SimulatorConsole;
  /** Absent when the lab file gives it none. */
  readonly devices?: RemoteRack;
  counters(): Promise<SimulatedCounters>;
  /** Pulls the link's cable or plugs it back; bytes sent meanwhile are lost. */
  setPlugged(plugged: boolean): void;
}

/** The interface between the rack and a file in `devices/`. docs/devices.md has an example. */
import type { z } from 'zod';
import type { Picture } from '../../../shared/devices';
import type { DeviceRegister } from '../bus';
import type { Timeline } from '../timeline';
import type { Bench } from './bench';

/** Where a device answers, unless its entry has a `csr` or a `vector`. */
export interface BusAddresses {
  csr: number;
  words: number;
  vector?: number;
  /** The number of consecutive vectors. Default: 1. */
  vectors?: number;
}

/** What a device is given when it is attached to one satellite. */
export interface Slot<Settings> {
  readonly name: string;
  readonly settings: Settings;
  readonly timeline: Timeline;
  /** False at full speed, where a device should skip mechanical delays such as seeks. */
  readonly isPeriod: boolean;
  readonly bench: Bench;
  /** Puts these in consecutive words, from the device's address. */
  registers(...registers: DeviceRegister[]): void;
  /** Gives a function to call whenever the interrupt condition may change. A rise interrupts. */
  interrupt(vectorIndex: number): (condition: boolean) => void;
  /** Sends sound to whoever listens. */
  play(samples: Int16Array): void;
}

export interface Device<Loaded = unknown> {
  /** What the Devices panel shows, by legend. Looking must change nothing. */
  show(): Record<string, string>;
  /** The bus's INIT: at power-up, at `reset`, and so after every program. */
  initialize?(): void;
  /** A program is about to be loaded; here is what `load` gave. */
  begin?(loaded: Loaded): void;
  picture?(): Picture;
  /** A device that makes sound plays all that is due by now. */
  flushSound?(): void;
}

/** Gives the host's path of a file that the lab file names, or throws if it is out of bounds. */
export type Locate = (file: string) => string;

type SettingsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

export interface DeviceKind<Shape extends z.ZodRawShape = z.ZodRawShape, Loaded = unknown> {
  title: string;
  /** Absent for apparatus, such as the oven, which is not on the bus. */
  addresses?: BusAddresses;
  /** Its connectors, which another entry's `to` and `from` name as `NAME.CONNECTOR`. */
  inputs?: string[];
  outputs?: string[];
  /** Zod is handed in, so that the threads that simulate need not load it. */
  settings?(zod: typeof z): Shape;
  /**
   * Reads or checks its files before each program, on the central processor's thread, and gives
   * plain data. `locate` is the only way to a file: it keeps to what the user has allowed.
   */
  load?(settings: SettingsOf<Shape>, locate: Locate): Loaded;
  /** Tells the user how its files were read. */
  remark?(settings: SettingsOf<Shape>, loaded: Loaded): string;
  attach(slot: Slot<SettingsOf<Shape>>): Device<Loaded>;
}

export function defineDevice<Shape extends z.ZodRawShape, Loaded = undefined>(
  kind: DeviceKind<Shape, Loaded>,
): DeviceKind<Shape, Loaded> {
  return kind;
}

/** `ch0`, `ch1` and so on. */
export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}

/** One entry of the lab file, checked and with its defaults. Plain data. */
export interface FittedDevice {
  type: string;
  name: string;
  csr?: number;
  vector?: number;
  settings: Record<string, unknown>;
}

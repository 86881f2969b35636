import type { DeviceEntry, SatelliteEntry } from '../../../shared/lab-file';
import type { BootMethod, LinkKind, Model, Speed } from '../../../shared/satellite';
import { USUAL_BAUD } from '../../link/baud';

/** How to make a simulated satellite, or reach an outside one. */
export interface SatelliteSpec {
  /** `serial:PATH`, `tcp://HOST:PORT` or `telnet://HOST:PORT`; absent for a simulated satellite. */
  address?: string;
  model?: Model;
  memoryWords?: number;
  link?: LinkKind;
  /** Where the link's device is, if not in its usual place. */
  csr?: number;
  vector?: number;
  /** For a satellite with no ROM. A simulated one then powers up in that console or loader. */
  boot?: BootMethod;
  /** Leaves all of a simulated satellite's memory writable, as DEC's programs expect. */
  packageInRam?: boolean;
  baud?: number;
  speed?: Speed;
  clock?: boolean;
  guard?: boolean;
  /** False leaves the link to the ROM, and all of memory to the program. */
  duplex?: boolean;
  /** The most data in one block while a program runs, which is how long its interrupts wait. */
  blockBytes?: number;
  lineErrors?: { chance: number; seed: number };
  /** As the lab file lists them, and the folder that their files are named from. */
  devices?: { entries: DeviceEntry[]; folder: string };
  virtualTime?: boolean;
  /** Simulates in a worker thread. A command with one satellite is quicker without. */
  offThread?: boolean;
}

export const SPEC_DEFAULTS = {
  model: '11/45',
  memoryWords: 28 * 1024,
  link: 'dl11',
  baud: USUAL_BAUD,
  speed: 'full',
} as const satisfies SatelliteSpec;

/** These get more memory by default, for V6's programs, which any program may `exec`. */
const MAPPED_MODELS = ['11/40', '11/45'];
const MAPPED_WORDS = 72 * 1024;

/** How much memory a simulated satellite is given. */
export function simulatedWords({
  model = SPEC_DEFAULTS.model,
  memoryWords,
}: SatelliteSpec): number {
  return memoryWords ?? (MAPPED_MODELS.includes(model) ? MAPPED_WORDS : SPEC_DEFAULTS.memoryWords);
}

/** What a lab file says of a satellite. `folder` is the lab file's. */
export function specOf(entry: SatelliteEntry, folder: string = '.'): SatelliteSpec {
  const { address, model, memory, link, baud, speed, clock, blockBytes, lineErrors } = entry;
  const memoryWords = memory === undefined ? undefined : parseInt(memory, 10) * 1024;
  const spec = { address, model, memoryWords, link, baud, speed, clock, blockBytes, lineErrors };
  const [csr, vector] = [entry.csr, entry.vector].map(
    (text) => text && parseInt(text, 8) & 0o177777,
  );
  const devices = entry.devices?.length ? { entries: entry.devices, folder } : undefined;
  const { boot, guard, duplex } = entry;
  const all = { ...spec, devices, csr, vector, boot, guard, duplex };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** Programs on paper tape, which have the satellite to themselves and know no central processor. */
import { Emitter } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import type { BytePort, Line, LinkStatistics } from '../../../shared/satellite';
import { ConsoleWatch } from '../../cp/targets/pdp11/consoles/console-watch';
import type { Progress } from '../../cp/targets/pdp11/link-target';
import { Loader, type LoadHistory } from '../../cp/targets/pdp11/loader';
import { findPackage, type PackageTable } from '../../cp/targets/pdp11/package';
import { stepBytes } from '../../cp/targets/pdp11/steps';
import { Station } from '../../link/station';
import { octalWord, wordBytes, wordsOf } from '../../pdp11/bytes';
import type { Segment, Tape } from '../../pdp11/paper-tape';
import { CLOCK_VECTOR } from '../../pdp11/vectors';
import type { SimulatedSatellite } from '../../sim/satellite';
import { placeFirmware } from '../../toolchain/firmware';
import { linkSymbols } from '../../toolchain/rom';
import { bootIfAsked, explained, reach } from '../satellite/connect';
import { linkChoiceOf } from '../satellite/power-up';
import { SPEC_DEFAULTS, type SatelliteSpec } from '../satellite/spec';

const TIME_LIMIT_MS = 5000;
// On many an LSI-11 nothing turns the clock off. Its vector leads to its own second word, an `rti`.
const IGNORE_CLOCK = wordBytes([CLOCK_VECTOR + 2, 0o2]);
/** A tape's program changes the memory at will, so nothing is left to copy from. */
const NO_HISTORY: LoadHistory = { recall: () => undefined, remember() {} };
/** Where the package's table has the address of the link's first register. */
const TABLE_CSR = 0o12;
/** Two bytes of ten bits may still be in the console's transmitter, and a third makes sure. */
const DRAIN_BITS = 30;

type TapeProgress = (progress: Progress, bytesPerSecond: number) => void;

export interface TapeRun {
  /** What the user should be told of the devices' files. */
  remarks: string[];
  /** The satellite's console, unless that is out of our reach. */
  terminal?: BytePort;
  /** Settles when a simulated satellite has halted and all its output has come. */
  halted?: Promise<void>;
  /** Lets the loaded program go. */
  start(): void;
  statistics(): Promise<LinkStatistics>;
  close(): Promise<void>;
}

/** The same line, but closing it only stops listening. */
function borrow(line: Line): Line {
  const received = new Emitter<Uint8Array>();
  const stopListening = line.received.on((bytes) => received.emit(bytes));
  return {
    received,
    bytesPerSecond: line.bytesPerSecond,
    latencyMs: line.latencyMs,
    write: (bytes) => line.write(bytes),
    after: (milliseconds, callback) => line.after(milliseconds, callback),
    close: async () => stopListening(),
  };
}

/** Blocks that follow one another, joined so that each costs no exchange of its own. */
function joined(segments: readonly Segment[], enoughBytes: number): Segment[] {
  const chunks: Segment[] = [];
  for (const { address, bytes } of segments) {
    const last = chunks.at(-1);
    const follows = last && last.address + last.bytes.length === address;
    if (follows && last.bytes.length < enoughBytes) last.bytes = Buffer.concat([last.bytes, bytes]);
    else chunks.push({ address, bytes });
  }
  return chunks;
}

/** Leaves the package in control. */
export async function loadSegments(
  station: Station,
  rom: PackageTable,
  { segments }: Tape,
  progress: TapeProgress = () => {},
): Promise<void> {
  const end = segments.reduce((most, each) => Math.max(most, each.address + each.bytes.length), 0);
  if (end > rom.memoryTop) {
    throw new UserError(
      `the tape loads up to ${octalWord(end)}, but this satellite has room only below ` +
        `${octalWord(rom.memoryTop)}, where the communication package begins.`,
    );
  }
  const report = (doneBytes: number, totalBytes: number): void =>
    progress({ what: 'load', doneBytes, totalBytes }, station.bytesPerSecond);
  await station.write(CLOCK_VECTOR, IGNORE_CLOCK);
  const totalBytes = segments.reduce((total, { bytes }) => total + bytes.length, 0);
  // A stand-alone program is one image from address 0, which can travel packed.
  const [image, ...others] = totalBytes === end ? joined(segments, Infinity) : [];
  if (image && others.length === 0 && end % 2 === 0) {
    return new Loader(station, rom, image.bytes, report).load(NO_HISTORY);
  }
  const step = stepBytes(station.bytesPerSecond, station.roundTripMs);
  let doneBytes = 0;
  for (const { address, bytes } of joined(segments, step)) {
    report(doneBytes, totalBytes);
    await station.write(address, bytes);
    doneBytes += bytes.length;
  }
  report(doneBytes, totalBytes);
}

/** The package knows where its device is; the kind of link gives the data register's place. */
async function prepareLaunch(
  station: Station,
  rom: PackageTable,
  spec: SatelliteSpec,
  entry: number,
): Promise<void> {
  const [csr] = wordsOf(await station.read(rom.address + TABLE_CSR, 2));
  const usual = linkSymbols({ link: linkChoiceOf(spec).link });
  const registers = { 'link.rs': csr, 'link.rd': csr + usual['link.rd'] - usual['link.rs'] };
  const symbols = { ...registers, rom: rom.address, entry };
  const { address, bytes } = placeFirmware('launch.o', rom.memoryTop, symbols);
  await station.transfer(address, 'program', { writes: [[address, bytes]] });
}

function haltOf({ console: panel, line }: SimulatedSatellite, baud: number): Promise<void> {
  return new Promise((resolve) =>
    panel.halted.on(() => line.after((1000 * DRAIN_BITS) / baud, resolve)),
  );
}

/** Loads a tape over the link. One with no start address leaves the package in control. */
export async function loadTape(
  spec: SatelliteSpec,
  tape: Tape,
  progress: TapeProgress = () => {},
): Promise<TapeRun> {
  const { line, simulated } = await reach({ ...spec, packageInRam: true });
  await bootIfAsked(spec, line);
  const watch = new ConsoleWatch(borrow(line));
  const station = new Station(watch, spec);
  station.setTimeLimit(TIME_LIMIT_MS);
  try {
    const remarks = simulated?.devices?.begin() ?? [];
    const rom = await findPackage(station);
    const sentBefore = station.counts.bytesToSp;
    await loadSegments(station, rom, tape, progress);
    if (tape.start % 2 === 0) await prepareLaunch(station, rom, spec, tape.start);
    await station.close();
    const { bytesToSp, bytesFromSp, retries } = station.counts;
    const counts = { bytesToSp, bytesFromSp, loadBytes: bytesToSp - sentBefore, retries };
    return {
      remarks,
      terminal: rom.keyStatus === 0 ? line : simulated?.terminal,
      halted: simulated && haltOf(simulated, spec.baud ?? SPEC_DEFAULTS.baud),
      start: () => line.write(new Uint8Array(1)),
      statistics: async () => ({ ...counts, syscalls: 0, ...(await simulated?.counters()) }),
      close: () => line.close(),
    };
  } catch (error) {
    await station.close();
    await line.close();
    throw watch.diagnosis ?? explained(error, spec);
  }
}

/** What the central processor knows of resources/firmware/duplex/; see docs/duplex.md. */
import { FLOATING_POINT_VECTOR } from '../../../../shared/link-devices';
import type { LinkKind } from '../../../../shared/satellite';
import type { DuplexEntries } from '../../../link/duplex/station';
import { Fletcher } from '../../../link/fletcher';
import type { Station } from '../../../link/station';
import { wordsOf } from '../../../pdp11/bytes';
import { CLOCK_VECTOR, VECTORS_END } from '../../../pdp11/vectors';
import { placeFirmware, type PlacedFirmware } from '../../../toolchain/firmware';
import type { Processor } from '../../target';
import { callHelper, type PackageTable } from './package';
import { returnFromTrap } from './trap-handler';

const SERIAL_LINKS: readonly LinkKind[] = ['dl11', 'dh11', 'console'];
/** Faster than this, an interrupt for each byte would take most of the processor. */
const FASTEST_BYTES_PER_SECOND: Record<Processor['model'], number> = {
  '11/20': 3840,
  'lsi-11': 3840,
  '11/40': 11_520,
  '11/45': 11_520,
};
/** The trap handler keeps its samples and a stack just above the program's memory. */
const HANDLER_BYTES = 0o100;
/** With less than this left for a program, the package is not worth its room. */
const LEAST_PROGRAM_BYTES = 6 * 1024;
/** Output may wait behind a whole frame, and then takes as long in its own. */
const BACKLOG = { seconds: 0.042, least: 8, most: 42 };
const ACK_TICKS = 2;
const FITTING_MS = 40;
const FITTING_BYTES = 6;

export interface DuplexOptions {
  link?: LinkKind;
  /** False leaves every program to the ROM. */
  duplex?: boolean;
}

/** The duplex package as it is placed on one satellite, below the ROM's RAM. */
export class DuplexPackage {
  /** The ROM's table as a program that runs with the package must see it. */
  readonly table: PackageTable;
  readonly entries: DuplexEntries;
  private readonly code: PlacedFirmware;

  private constructor(
    private readonly station: Station,
    private readonly rom: PackageTable,
    processor: Processor,
  ) {
    const backlog = Math.floor(station.bytesPerSecond * BACKLOG.seconds);
    const placeAt = (address: number): PlacedFirmware =>
      placeFirmware('duplex.o', address, {
        ...this.linkSymbols,
        'rom.serve': rom.serve,
        top: address - HANDLER_BYTES,
        tty: rom.keyStatus,
        RTT: returnFromTrap(processor),
        BACKLOG: Math.max(BACKLOG.least, Math.min(BACKLOG.most, backlog)),
        'ACK.TICKS': processor.hasClock ? ACK_TICKS : 0,
      });
    const size = placeAt(VECTORS_END).symbols.get('stack')! - VECTORS_END;
    this.code = placeAt(rom.memoryTop - size);
    const at = (name: string): number => this.addressOf(name);
    const memoryTop = this.code.address - HANDLER_BYTES;
    this.table = { ...rom, serve: at('serve'), report: at('report'), memoryTop };
    this.entries = {
      install: at('install'),
      reclaim: at('reclaim'),
      finish: at('finish'),
      strangers: at('strangers'),
      held: at('held'),
      piece: at('piece'),
      sent: at('sent'),
      copied: at('copied'),
    };
  }

  /** Loads it, if this satellite and its line can use it. There must be no program. */
  static async fit(
    station: Station,
    rom: PackageTable,
    processor: Processor,
    { link = 'dl11', duplex = true }: DuplexOptions,
  ): Promise<DuplexPackage | undefined> {
    const isTaken = [CLOCK_VECTOR, FLOATING_POINT_VECTOR, VECTORS_END].includes(rom.linkVector + 4);
    const isSlow = station.bytesPerSecond <= FASTEST_BYTES_PER_SECOND[processor.model];
    if (!duplex || !SERIAL_LINKS.includes(link) || isTaken || !isSlow) return undefined;
    const fitted = new DuplexPackage(station, rom, processor);
    return fitted.table.memoryTop >= LEAST_PROGRAM_BYTES && (await fitted.load())
      ? fitted
      : undefined;
  }

  addressOf(name: string): number {
    return this.code.symbols.get(name)!;
  }

  /** Sends the code, unless it is there already. False if the transmitter cannot interrupt. */
  async load(): Promise<boolean> {
    const { station, code } = this;
    const codeEnd = code.address + code.bytes.length;
    const symbols = { ...this.linkSymbols, code: code.address, 'code.end': codeEnd };
    const helper = placeFirmware('fitting.o', codeEnd, symbols);
    const results = await callHelper(station, {
      entry: helper.address,
      writes: [[helper.address, helper.bytes]],
      busyMs: FITTING_MS,
      result: { address: helper.symbols.get('results')!, count: FITTING_BYTES },
    });
    const [interrupts, first, second] = wordsOf(results);
    if (!interrupts) return false;
    const sums = new Fletcher().addBytes(code.bytes);
    if (first !== sums.first || second !== sums.second)
      await station.write(code.address, code.bytes);
    return true;
  }

  private get linkSymbols(): Record<string, number> {
    const { address, linkStatus, linkVector } = this.rom;
    return { rom: address, link: linkStatus, 'link.vec': linkVector };
  }
}

import type { HeldMemory, Station } from '../../../link/station';
import { wordBytes } from '../../../pdp11/bytes';

const MMR0 = 0o177572;
const ENABLE = 0o1;
const MMR3 = 0o172516;
const KERNEL_DATA_SPACE = 0o4;
/** The kernel's eight page descriptors. Its eight page addresses lie further on. */
const DESCRIPTORS = { instructions: 0o172300, data: 0o172320 };
const TO_ADDRESSES = 0o40;
/** A descriptor: 8K bytes, to read and write. */
const WHOLE_PAGE = 0o77406;

const PAGE_BYTES = 0o20000;
const CLICK_BYTES = 0o100;
const WINDOW_PAGE = 1;
/** The vectors' page and the package's stay in place; a program may have moved those between. */
const MOVABLE = { start: PAGE_BYTES, end: 6 * PAGE_BYTES };
const UNMAPPED_END = 0o160000;
const IO_PAGE = 0o760000;
const PAGES_IN_PLACE = [0, 1, 2, 3, 4, 5, 6].map((page) => page * PAGE_BYTES).concat(IO_PAGE);

/** The most that is moved while the program is held once. */
const BLOCK_BYTES = 256;
/** What goes over the line, both ways, to move the window and put it back. */
const WINDOW_COST_BYTES = 480;

type Setting = [address: number, bytes: Uint8Array];

export interface Installed {
  /** What 16-bit addresses reach, up to the end of the package. */
  unmappedBytes: number;
  /** All that is fitted, if that is known. */
  bytes?: number;
  hasMemoryManagement: boolean;
  hasDataSpace: boolean;
}

/**
 * All of a satellite's memory, by 18-bit address. The link knows only the kernel's addresses, so for
 * each block the program is held, a kernel page is moved there, and its registers are put back.
 */
export class PhysicalMemory {
  readonly bytes: number;
  private readonly canMap: boolean;
  private wasMapped = false;

  constructor(
    private readonly station: Station,
    private readonly installed: Installed,
  ) {
    const { unmappedBytes, bytes = 0, hasMemoryManagement } = installed;
    this.canMap = hasMemoryManagement && unmappedBytes === UNMAPPED_END;
    this.bytes = Math.max(unmappedBytes, this.canMap ? Math.min(bytes, IO_PAGE) : 0);
  }

  /** About how many bytes a read puts on the line. */
  costOf(address: number, count: number): number {
    const isWindowed =
      address + count > this.installed.unmappedBytes ||
      (this.wasMapped && this.mayBeMoved(address, count));
    return count + (isWindowed ? Math.ceil(count / BLOCK_BYTES) * WINDOW_COST_BYTES : 0);
  }

  async read(address: number, count: number): Promise<Uint8Array> {
    if (!(await this.needsWindow(address, count))) return this.station.read(address, count);
    const bytes = new Uint8Array(count);
    for (let done = 0; done < count; done += BLOCK_BYTES) {
      await this.throughWindow(address + done, async (held, at) =>
        bytes.set(await held.read(at, Math.min(BLOCK_BYTES, count - done)), done),
      );
    }
    return bytes;
  }

  async write(address: number, bytes: Uint8Array): Promise<void> {
    if (!(await this.needsWindow(address, bytes.length))) return this.station.write(address, bytes);
    for (let done = 0; done < bytes.length; done += BLOCK_BYTES) {
      await this.throughWindow(address + done, (held, at) =>
        held.write([[at, bytes.subarray(done, done + BLOCK_BYTES)]]),
      );
    }
  }

  private async needsWindow(address: number, count: number): Promise<boolean> {
    const end = address + count;
    if (end > this.bytes) throw new RangeError(`Memory ends at ${this.bytes.toString(8)}.`);
    if (end > this.installed.unmappedBytes) return true;
    if (!this.mayBeMoved(address, count)) return false;
    const [mmr0] = await this.station.read(MMR0, 1);
    return (this.wasMapped = (mmr0 & ENABLE) !== 0);
  }

  private mayBeMoved(address: number, count: number): boolean {
    const isMovable = address + count > MOVABLE.start && address < MOVABLE.end;
    return isMovable && this.canMap && this.station.hasProgram;
  }

  /** `use` is given the kernel's address that stands for `address`. */
  private throughWindow(
    address: number,
    use: (held: HeldMemory, at: number) => Promise<void>,
  ): Promise<void> {
    return this.station.whileHeld(async (held) => {
      const [mmr0] = await held.read(MMR0, 1);
      const [mmr3] = this.installed.hasDataSpace ? await held.read(MMR3, 1) : [0];
      const dataPages = DESCRIPTORS[mmr3 & KERNEL_DATA_SPACE ? 'data' : 'instructions'];
      const isMapped = (mmr0 & ENABLE) !== 0;
      const settings = isMapped
        ? pageSettings(dataPages + 2 * WINDOW_PAGE, [address])
        : [...new Set([DESCRIPTORS.instructions, dataPages])].flatMap((first) =>
            pageSettings(first, PAGES_IN_PLACE.with(WINDOW_PAGE, address)),
          );
      const saved: Setting[] = [];
      for (const [at, { length }] of settings) saved.push([at, await held.read(at, length)]);
      if (!isMapped) {
        settings.push([MMR0, Uint8Array.of(mmr0 | ENABLE)]);
        saved.unshift([MMR0, Uint8Array.of(mmr0)]);
      }
      await held.write(settings);
      await use(held, WINDOW_PAGE * PAGE_BYTES + (address % CLICK_BYTES));
      await held.write(saved);
    });
  }
}

/** Puts whole pages, from the one with this descriptor on, at these physical addresses. */
function pageSettings(descriptor: number, addresses: number[]): Setting[] {
  return [
    [descriptor, wordBytes(addresses.map(() => WHOLE_PAGE))],
    [descriptor + TO_ADDRESSES, wordBytes(addresses.map((at) => Math.floor(at / CLICK_BYTES)))],
  ];
}

import { linkDeviceOf, type LinkChoice } from '../../shared/link-devices';
import type { LinkKind } from '../../shared/satellite';
import { placeFirmware, type PlacedFirmware } from './firmware';

/** The communication package has the last 512 words of memory, and the 64 words of RAM below. */
export const ROM_BYTES = 0o2000;
export const PATCH_BYTES = 0o200;
/** Memory beyond this is reached only through memory management. */
const IO_PAGE = 0o160000;

/** The other links differ only in their addresses. */
const VARIANTS: Partial<Record<LinkKind, string>> = { console: 'rom-console.o', dma: 'rom-dma.o' };

export interface RomOptions extends LinkChoice {
  memoryWords: number;
}

/** The names by which firmware reaches the link's device. */
export function linkSymbols(choice: LinkChoice): Record<string, number> {
  const { csr, vector, registers } = linkDeviceOf(choice);
  const [rs, rd, ts, td] = registers.map((offset) => csr + offset);
  return { 'link.rs': rs, 'link.rd': rd, 'link.ts': ts, 'link.td': td, 'link.vec': vector };
}

export function romAddress(memoryWords: number): number {
  return Math.min(2 * memoryWords, IO_PAGE) - ROM_BYTES;
}

export function buildRom(options: RomOptions): PlacedFirmware {
  return placeFirmware(
    VARIANTS[options.link] ?? 'rom.o',
    romAddress(options.memoryWords),
    linkSymbols(options),
  );
}

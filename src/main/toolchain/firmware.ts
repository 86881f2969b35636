import { readFileSync } from 'node:fs';
import { UserError } from '../../shared/errors';
import { advice } from '../../shared/remedies';
import { libraryPath } from '../host/installation';
import { decodeObject } from '../pdp11/object-file';
import { linkRaw } from './ld/raw';

interface FirmwareVariant {
  /** Relative to `resources/firmware`. */
  source: string;
  output: string;
  symbols: Record<string, number>;
}

/** The firmware that is placed at an address when it is used, not linked into programs. */
export const FIRMWARE_VARIANTS: FirmwareVariant[] = [
  { source: 'rom/package.s', output: 'rom.o', symbols: { LOCALTTY: 1, DMA: 0 } },
  { source: 'rom/package.s', output: 'rom-dma.o', symbols: { LOCALTTY: 1, DMA: 1 } },
  { source: 'rom/package.s', output: 'rom-console.o', symbols: { LOCALTTY: 0, DMA: 0 } },
  { source: 'duplex/duplex.s', output: 'duplex.o', symbols: {} },
  { source: 'boot/loader.s', output: 'loader.o', symbols: {} },
  { source: 'boot/installer.s', output: 'installer.o', symbols: {} },
  { source: 'boot/eprom.s', output: 'eprom.o', symbols: {} },
  { source: 'helpers/launch.s', output: 'launch.o', symbols: {} },
  { source: 'helpers/probe.s', output: 'probe.o', symbols: {} },
  { source: 'helpers/fitting.s', output: 'fitting.o', symbols: {} },
  { source: 'helpers/unpack.s', output: 'unpack.o', symbols: {} },
  { source: 'helpers/watch.s', output: 'watch.o', symbols: {} },
  { source: 'helpers/floats.s', output: 'floats.o', symbols: {} },
  { source: 'helpers/call.s', output: 'call.o', symbols: {} },
  { source: 'helpers/device.s', output: 'device.o', symbols: {} },
  { source: 'kernel/kernel.s', output: 'kernel.o', symbols: {} },
];

export interface PlacedFirmware {
  address: number;
  bytes: Uint8Array;
  symbols: Map<string, number>;
}

export function placeFirmware(
  name: string,
  address: number,
  symbols: Record<string, number>,
): PlacedFirmware {
  let stored: Uint8Array;
  try {
    stored = readFileSync(libraryPath(name));
  } catch {
    throw new UserError(`the firmware file ${name} is missing. ${advice('rebuildSps')}.`);
  }
  return { address, ...linkRaw([decodeObject(stored)], { origin: address, symbols }) };
}

/**
 * An RX01 image as SIMH has it: the sectors in their order on each track. The file is opened for
 * each sector, so that others see every write at once, and may change it between runs.
 */
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { writeAll } from '../../host/atomic';
import { wouldDestroy } from '../../host/output';

export const TRACKS = 77;
export const SECTORS = 26;
export const SECTOR_BYTES = 128;
const IMAGE_BYTES = TRACKS * SECTORS * SECTOR_BYTES;

function faultOf(path: string, readOnly: boolean): string | undefined {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  if (!status && readOnly)
    return 'there is no such file. Without "readOnly" it is a blank diskette';
  if (!status) return fs.existsSync(dirname(path)) ? undefined : 'its folder is not there';
  if (!status.isFile()) return 'it is not an ordinary file';
  // SIMH leaves out the sectors after the last that it wrote.
  if (status.size > IMAGE_BYTES || status.size % SECTOR_BYTES !== 0)
    return `it has ${status.size} bytes, and an RX01 image has ${IMAGE_BYTES}. Name another file`;
  const isText = !readOnly && wouldDestroy({ path, kind: 'diskette' });
  return isText ? 'it is a text file. Name another' : undefined;
}

/** Gives `path` back. Nothing is made or changed until a program writes. */
export function checkImage(path: string, drive: { image: string; readOnly?: boolean }): string {
  const fault = faultOf(path, drive.readOnly ?? false);
  if (fault) throw new UserError(`${drive.image} cannot be a diskette: ${fault}.`, EXIT_BAD_USAGE);
  return path;
}

function withImage(path: string, flags: number, use: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function readSector(path: string, index: number, into: Uint8Array): void {
  into.fill(0);
  if (!fs.existsSync(path)) return;
  withImage(path, fs.constants.O_RDONLY, (image) =>
    fs.readSync(image, into, 0, SECTOR_BYTES, index * SECTOR_BYTES),
  );
}

export function writeSector(path: string, index: number, bytes: Uint8Array): void {
  withImage(path, fs.constants.O_RDWR | fs.constants.O_CREAT, (image) => {
    if (fs.fstatSync(image).size < IMAGE_BYTES) fs.ftruncateSync(image, IMAGE_BYTES);
    writeAll(image, bytes, index * SECTOR_BYTES);
  });
}

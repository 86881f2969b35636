import fs from 'node:fs';
import { join } from 'node:path';
import { EXIT_BAD_USAGE, messageOf, UserError } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { fillFolderAtomically } from '../../host/atomic';
import { reasonOf } from '../../host/errors';
import { linkOrCopy } from '../files/links';
import { LARGEST_IMAGE, readDiskImage, type DiskEntry } from './disk-image';

/** The user owns every file, whoever owned it in V6. */
const OWNER_OF_FOLDER = 0o700;
const OWNER_OF_FILE = 0o600;

export type ExtractedCounts = Record<DiskEntry['kind'], number>;

/** Unpacks a V6 disk image into a new or empty folder. Devices are counted, not made. */
export function extractDiskImage(imagePath: string, folder: string): ExtractedCounts {
  const entries = readDiskImage(readImage(imagePath), imagePath);
  try {
    // An empty folder has no symbolic link that could lead out of it.
    if (fs.existsSync(folder) && fs.readdirSync(folder).length > 0) {
      throw new UserError(`${folder} is not empty. Name a new or empty folder.`, EXIT_BAD_USAGE);
    }
    fillFolderAtomically(folder, (into) => writeEntries(entries, into));
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      `Cannot unpack into ${folder}: ${reasonOf(error) ?? printable(messageOf(error))}`,
    );
  }
  const counts = { folder: 0, file: 0, device: 0 };
  for (const { kind } of entries) counts[kind]++;
  return counts;
}

/** A disk may go on past the largest file system; that part is never needed. */
function readImage(path: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, 'r');
    const image = Buffer.alloc(LARGEST_IMAGE);
    let length = 0;
    for (let count = 1; count > 0; length += count) {
      count = fs.readSync(descriptor, image, length, image.length - length, null);
    }
    return image.subarray(0, length);
  } catch (error) {
    throw new UserError(`Cannot read ${path}: ${messageOf(error)}`, EXIT_BAD_USAGE);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function writeEntries(entries: DiskEntry[], folder: string): void {
  const written = new Map<number, string>();
  for (const { path, kind, inode, permissions, modified, content } of entries) {
    const file = join(folder, ...path);
    const firstName = written.get(inode);
    if (kind === 'folder') {
      fs.mkdirSync(file, { mode: permissions | OWNER_OF_FOLDER });
    } else if (firstName) {
      linkOrCopy(firstName, file);
    } else if (kind === 'file') {
      fs.writeFileSync(file, content, { flag: 'wx', mode: permissions | OWNER_OF_FILE });
      fs.utimesSync(file, modified, modified);
      written.set(inode, file);
    }
  }
}

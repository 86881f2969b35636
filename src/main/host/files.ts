import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { buildError } from '../../shared/diagnostic';
import { failureOf } from './errors';

const MEGABYTE = 1024 * 1024;
const LARGEST_INPUT = 16 * MEGABYTE;

/** The bytes of a source, object or archive. A failure is a BuildError about the file `name`. */
export function readInputFile(path: string, name = path): Uint8Array {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new Error('it is a folder');
    // A device or a pipe may never end.
    if (!stats.isFile()) throw new Error('it is not an ordinary file');
    if (stats.size > LARGEST_INPUT) {
      throw new Error(`it is larger than the limit of ${LARGEST_INPUT / MEGABYTE} MB`);
    }
    return readFileSync(path);
  } catch (error) {
    throw buildError(`cannot read it: ${failureOf(error)}`, name);
  }
}

/** Up to `count` of a file's first bytes, with a character for each. */
export function readHead(path: string, count: number): string {
  const descriptor = openSync(path, 'r');
  try {
    const head = Buffer.alloc(count);
    return head.toString('latin1', 0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}

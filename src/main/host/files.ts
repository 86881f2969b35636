import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import type { Stats } from 'node:fs';
import { buildError } from '../../shared/diagnostic';
import { messageOf } from '../../shared/errors';
import { reasonOf } from './errors';

const MEGABYTE = 1024 * 1024;
const LARGEST_INPUT = 16 * MEGABYTE;

function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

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
    throw buildError(`cannot read it: ${reasonOf(error) ?? messageOf(error)}`, name);
  }
}

/** Refuses an output that is one of the inputs, by whatever name or link. */
export function refuseToOverwrite(output: string, inputs: readonly string[]): void {
  const target = statIfPresent(output);
  if (!target?.isFile()) return;
  for (const input of inputs) {
    const source = statIfPresent(input);
    if (source?.dev === target.dev && source.ino === target.ino) {
      throw buildError('the output would overwrite this input; name another with -o', input);
    }
  }
}

/** Writes the whole file or leaves the old one as it was. With no `mode`, an old file's is kept. */
export function writeOutputFile(path: string, content: Uint8Array | string, mode?: number): void {
  const existing = statIfPresent(path);
  const target = existing?.isFile() ? realpathSync(path) : path;
  const temporary = `${target}.${randomBytes(4).toString('hex')}.tmp`;
  try {
    // Renaming onto a device such as /dev/null would replace it.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    writeFileSync(temporary, content, { mode, flush: true });
    if (existing && mode === undefined) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (statIfPresent(temporary)) rmSync(temporary);
    throw buildError(`cannot write it: ${reasonOf(error) ?? messageOf(error)}`, path);
  }
}

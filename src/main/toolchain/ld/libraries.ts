import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildError } from '../../../shared/diagnostic';
import { UserError } from '../../../shared/errors';
import { advice } from '../../../shared/remedies';
import { libraryPath } from '../../host/installation';
import { readLinkInput, type LinkInput } from './inputs';

/** Parts of libc that other systems keep apart, so that Makefiles name them. */
const WITHIN_LIBC = ['c', 'm'];

const loaded = new Map<string, { modified: number; input: LinkInput }>();

/** A file of the built library. It stays in memory between the builds of a long-lived process. */
export function bundledInput(file: string): LinkInput {
  const path = libraryPath(file);
  const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  if (modified === undefined) {
    throw new UserError(
      `${file} is missing from SPS's library. ${advice('rebuildSps')} to make it.`,
    );
  }
  const known = loaded.get(file);
  if (known?.modified === modified) return known.input;
  const input = readLinkInput(path, basename(file));
  loaded.set(file, { modified, input });
  return input;
}

/** The path of the archive that `-lNAME` means; `undefined` if libc, which is always linked, has it. */
export function findLibrary(name: string, folders: readonly string[]): string | undefined {
  const file = `lib${name}.a`;
  const found = folders.map((folder) => join(folder, file)).find((path) => existsSync(path));
  if (found !== undefined || WITHIN_LIBC.includes(name)) return found;
  throw buildError(`cannot find ${file} ${advice('libraryFolder', name)}`);
}

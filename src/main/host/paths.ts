/** When two paths name one file: through links, in another letter case, or by a short name. */
import { lstatSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

const isNetworkPath = (path: string): boolean => path.startsWith('\\\\');

/** Only the host's own call gives the letter case that is on the disk. Throws if there is no file. */
export function realPath(path: string): string {
  try {
    const real = realpathSync.native(path);
    // Windows would turn a mapped drive into its server's path, where cmd.exe cannot work.
    if (!isNetworkPath(real) || isNetworkPath(resolve(path))) return real;
  } catch {
    // Some of Windows's virtual drives refuse that call.
  }
  return realpathSync(path).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** The real path, of which the last parts need not exist yet. Throws for a link to nothing. */
export function futureRealPath(path: string): string {
  const full = resolve(path);
  if (dirname(full) === full || lstatSync(full, { throwIfNoEntry: false })) return realPath(full);
  return join(futureRealPath(dirname(full)), basename(full));
}

/** One spelling for all the paths of a file, as far as the disk can be asked. */
export function canonicalPath(path: string): string {
  try {
    return futureRealPath(path);
  } catch {
    return resolve(path);
  }
}

/** The same for a name in a folder: a symbolic link at the end is not followed. */
export const canonicalEntry = (path: string): string =>
  join(canonicalPath(dirname(path)), basename(path));

/** The way from `folder` to `path`, by their spelling alone; `undefined` if it leads outside. */
export function pathWithin(folder: string, path: string): string | undefined {
  const inside = relative(folder, resolve(folder, path));
  return inside.split(sep)[0] === '..' || isAbsolute(inside) ? undefined : inside;
}

export const isWithin = (folder: string, path: string): boolean =>
  pathWithin(folder, path) !== undefined;

/** With `bigint`, since NTFS's file numbers have more digits than a double. */
export function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Some network disks number every file 0, which tells nothing. */
export function haveSameIdentity(one?: BigIntStats, other?: BigIntStats): boolean {
  return !!one?.ino && one.ino === other?.ino && one.dev === other.dev;
}

/** Equal for all the names of one file, whether or not it exists yet. */
export function identityOf(path: string): string {
  const status = statusOf(path);
  return status?.ino ? `${status.dev}:${status.ino}` : canonicalPath(path);
}

export const isSameFile = (one: string, other: string): boolean =>
  one === other || identityOf(one) === identityOf(other);

/** A Mac's and Windows's disks take `Main.c` for `main.c`, and a Mac's an accent in either form. */
export function foldedName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

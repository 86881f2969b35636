import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { PACKAGE_ROOT } from '../../host/installation';
import { foldedName, isSameFile } from '../../host/paths';

export interface SourceName {
  path: string;
  /** One of ours: the C library, or the trap handler. */
  isLibrary: boolean;
}

/** The code from `start` up to `end` comes from this line. */
export interface LineRange extends SourceName {
  start: number;
  end: number;
  line: number;
}

const LIBRARY_SOURCE = /^resources[\\/](libc|firmware|include)[\\/]/;

/** Finds the sources of a program that was linked in `linkedIn`, and may since have moved to `foundIn`. */
export function sourceFinder(linkedIn: string, foundIn: string): (file: string) => SourceName {
  const known = new Map<string, SourceName>();
  function find(file: string): SourceName {
    if (LIBRARY_SOURCE.test(file)) return { path: join(PACKAGE_ROOT, file), isLibrary: true };
    const path = resolve(linkedIn, file);
    const moved = resolve(foundIn, relative(linkedIn, path));
    return { path: !existsSync(path) && existsSync(moved) ? moved : path, isLibrary: false };
  }
  return (file) => known.get(file) ?? known.set(file, find(file)).get(file)!;
}

/** The last of some ranges, in order of address, that starts at or below an address. */
export function rangeAt<Range extends { start: number; end: number }>(
  ranges: readonly Range[],
  address: number,
): Range | undefined {
  const range = ranges.findLast(({ start }) => start <= address);
  return range && address < range.end ? range : undefined;
}

export const isSameLine = (a: LineRange | undefined, b: LineRange): boolean =>
  a?.line === b.line && a.path === b.path;

/** A full path stands for its file however it is spelled, and a name for every file whose path ends with it. */
export function isNamed(path: string, name: string): boolean {
  const wanted = join(name);
  if (isAbsolute(wanted)) return isSameFile(path, wanted);
  if (!foldedName(path).endsWith(sep + foldedName(wanted))) return false;
  // Only the disk knows whether it tells letter cases apart.
  const ups = wanted.split(sep).map(() => '..');
  return path.endsWith(sep + wanted) || isSameFile(path, join(path, ...ups, wanted));
}

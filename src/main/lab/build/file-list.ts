/** The lab file's `files`: names, patterns such as `src/*.c`, and after a `!` what is left out. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix, resolve } from 'node:path';
import type Picomatch from 'picomatch';
import { sourceLanguageOf } from '../../../shared/languages';
import { FolderIndex, nameIn } from './folder-index';

/** Loaded only for a pattern, so that `sps run` starts quickly. */
const picomatch = (): typeof Picomatch => createRequire(import.meta.url)('picomatch');

const WILDCARD = /[*?[{]/;
const NAMES_OBJECTS = /\.[oa]$/;

export interface FileList {
  /** Full paths, in the order of the entries. */
  files: string[];
  /** Those of them that only a pattern has brought in. */
  matched: string[];
}

/** An entry as the tree would spell it. */
export const plainEntry = (entry: string): string =>
  posix.normalize(entry.replaceAll('\\', '/')).replace(/\/$/, '');

/** A file may really be called `a[1].c` or `!old.c`. */
export const isPattern = (entry: string, folder: string): boolean =>
  WILDCARD.test(entry) && !existsSync(resolve(folder, entry));
export const isExclusion = (entry: string, folder: string): boolean =>
  entry.startsWith('!') && !existsSync(resolve(folder, entry));

/** Without any of these, Run finds the sources itself. */
export const inclusions = (entries: readonly string[], folder: string): string[] =>
  entries.filter((entry) => !isExclusion(entry, folder));

function matcherOf(entry: string, folder: string): (name: string) => boolean {
  const plain = plainEntry(entry);
  if (!isPattern(entry, folder)) return (name) => `${name}/`.startsWith(`${plain}/`);
  // Brackets of this kind are common in names, and picomatch would take them for a group.
  return picomatch()(plain.replace(/[()]/g, '\\$&'), { nonegate: true });
}

/** Tells whether a `!` entry leaves out a path. It may name a file or a folder, or be a pattern. */
export function exclusionTest(
  entries: readonly string[],
  folder: string,
): (path: string) => boolean {
  const matchers = entries
    .filter((entry) => isExclusion(entry, folder))
    .map((entry) => matcherOf(entry.slice(1), folder));
  return (path) => matchers.some((matches) => matches(nameIn(folder, path)));
}

/** Sources only, unless the pattern asks for objects or archives by their extension. */
function expand(pattern: string, folder: string): string[] {
  const parts = plainEntry(pattern).split('/');
  const fixed = parts.findIndex((part) => WILDCARD.test(part));
  const base = resolve(folder, parts.slice(0, fixed).join('/'));
  const rest = parts.slice(fixed);
  const matches = matcherOf(rest.join('/'), base);
  const depth = pattern.includes('**') ? Infinity : rest.length;
  return new FolderIndex(base, undefined, depth).files
    .filter((path) => sourceLanguageOf(path) ?? NAMES_OBJECTS.test(pattern))
    .filter((path) => matches(nameIn(base, path)));
}

/** A file that is named stays, whatever a `!` entry says. */
export function listFiles(entries: readonly string[], folder: string): FileList {
  const isExcluded = exclusionTest(entries, folder);
  const named = new Set<string>();
  const all = inclusions(entries, folder).flatMap((entry) => {
    if (isPattern(entry, folder)) return expand(entry, folder).filter((path) => !isExcluded(path));
    named.add(resolve(folder, entry));
    return resolve(folder, entry);
  });
  const files = [...new Set(all)];
  return { files, matched: files.filter((path) => !named.has(path)) };
}

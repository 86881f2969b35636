/**
 * Finds the folders that a source needs for its headers. Each `#include` is followed as the compiler
 * would follow it. Where that finds nothing, the project is searched for a file whose path ends in
 * the name, and that file's folder is added. Of several, the first choice is one above the source,
 * then the one that its program's main source includes, then the nearest. So a library that is shared
 * by two ports gets the `config.h` of the port that is being built.
 */
import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import { resourcePath } from '../../host/installation';
import { statusOf } from '../../host/paths';
import { findHeader, type HeaderName } from '../../toolchain/cc/preprocess/includes';
import { distance, type FolderIndex } from './folder-index';
import { skimFile, type Skim } from './skim';

const HEADER_FOLDER = /^(include|includes|inc|h|hdr|headers)$/i;

export interface Headers {
  /** To be searched after those that the flags name. */
  folders: string[];
  /** The full paths of the project's headers that it seems to include, at any depth. */
  files: string[];
  /** Each header that was taken for no better reason than its name's order, with its rival. */
  guesses: [taken: string, other: string][];
}

export interface HeaderSearch {
  index: FolderIndex;
  /** The folders that the flags name. */
  given: readonly string[];
  /** The headers of the program's main source. */
  preferred?: readonly string[];
}

const isFile = (path: string): boolean => statusOf(path)?.isFile() === true;

/** A folder such as `include` counts as the one that holds it. */
const homeOf = (folder: string): string =>
  HEADER_FOLDER.test(basename(folder)) ? dirname(folder) : folder;

/** A folder from which a header's name leads to a file. The lower its rank, the better. */
interface Candidate {
  folder: string;
  rank: number;
  isAbove: boolean;
}

function candidatesFor(
  name: string,
  source: string,
  { index, preferred = [] }: HeaderSearch,
): Candidate[] {
  const ending = sep + join(name);
  return index
    .withStem(parse(name).name)
    .filter((path) => path.endsWith(ending) && path.length - ending.length >= index.folder.length)
    .map((path) => {
      const folder = path.slice(0, -ending.length);
      const isAbove = source.startsWith(homeOf(folder) + sep);
      const tier = isAbove ? 0 : preferred.includes(path) ? 1 : 2;
      return { folder, isAbove, rank: 1e6 * tier + distance(dirname(source), homeOf(folder)) };
    })
    .sort((a, b) => a.rank - b.rank);
}

/** `skim` stands in for the file's contents. */
export function findHeaders(
  source: string,
  search: HeaderSearch,
  skim: Skim = skimFile(source),
): Headers {
  const { index, given } = search;
  const guesses: Headers['guesses'] = [];
  const library = resourcePath('include');
  const folders: string[] = [];
  const fromLibrary = new Set<string>();
  const skims = new Map([[source, skim]]);

  function locate(header: HeaderName, includer: string): string | undefined {
    const { name, quoted } = header;
    const named = findHeader(header, includer, given, index.folder);
    if (named) return resolve(index.folder, named);
    const isInLibrary = isFile(join(library, name));
    if (!isInLibrary || quoted) {
      const known = folders.map((folder) => join(folder, name)).find(isFile);
      if (known) return known;
      // A stray "stdio.h" of some other system must not take the place of the library's.
      const [best, next] = candidatesFor(name, source, search).filter(
        ({ isAbove }) => isAbove || !isInLibrary,
      );
      if (best) {
        folders.push(best.folder);
        if (next?.rank === best.rank)
          guesses.push([join(best.folder, name), join(next.folder, name)]);
        return join(best.folder, name);
      }
    }
    if (isInLibrary) fromLibrary.add(name);
    return undefined;
  }

  for (const [includer, { includes }] of skims) {
    for (const header of includes) {
      const path = locate(header, includer);
      if (path !== undefined && !skims.has(path)) skims.set(path, skimFile(path));
    }
  }
  const hidesLibrary = folders.some((folder) =>
    [...fromLibrary].some((name) => isFile(join(folder, name))),
  );
  return {
    folders: hidesLibrary ? [library, ...folders] : folders,
    files: [...skims.keys()].slice(1),
    guesses,
  };
}

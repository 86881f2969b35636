/**
 * Finds the folders that a source needs for its headers. Each `#include` is followed as the compiler
 * would follow it. Where that finds nothing, the project is searched for a file whose path ends in
 * the name, and the folder of the nearest is added.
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
}

const isFile = (path: string): boolean => statusOf(path)?.isFile() === true;

/** A folder such as `include` counts as the one that holds it. */
const homeOf = (folder: string): string =>
  HEADER_FOLDER.test(basename(folder)) ? dirname(folder) : folder;

/** The folders from which `name` leads to one of the project's files, the nearest to `source` first. */
function foldersWith(name: string, source: string, index: FolderIndex): string[] {
  const ending = sep + join(name);
  const away = (folder: string): number => distance(dirname(source), homeOf(folder));
  return index
    .withStem(parse(name).name)
    .filter((path) => path.endsWith(ending))
    .map((path) => path.slice(0, -ending.length))
    .filter((folder) => folder.length >= index.folder.length)
    .sort((a, b) => away(a) - away(b));
}

/** `given` are the folders that the flags name. `skim` stands in for the file's contents. */
export function findHeaders(
  source: string,
  given: readonly string[],
  index: FolderIndex,
  skim: Skim = skimFile(source),
): Headers {
  const library = resourcePath('include');
  const folders: string[] = [];
  const fromLibrary = new Set<string>();
  const skims = new Map([[source, skim]]);

  function locate(header: HeaderName, includer: string): string | undefined {
    const { name, quoted } = header;
    const named = findHeader(header, includer, given, index.folder);
    if (named) return resolve(index.folder, named);
    const isInLibrary = isFile(join(library, name));
    const found = isInLibrary && !quoted ? [] : [...folders, ...foldersWith(name, source, index)];
    // A stray "stdio.h" of some other system must not take the place of the library's.
    const isOwn = (folder: string): boolean => (source + sep).startsWith(homeOf(folder) + sep);
    const folder = found.find((each) => isFile(join(each, name)) && (!isInLibrary || isOwn(each)));
    if (folder === undefined && isInLibrary) fromLibrary.add(name);
    if (folder !== undefined && !folders.includes(folder)) folders.push(folder);
    return folder && join(folder, name);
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
  };
}

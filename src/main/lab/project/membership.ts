/** The changes to the lab file's `files` by which a file or a folder joins the project, or leaves it. */
import { resolve } from 'node:path';
import { SOURCE_EXTENSIONS } from '../../../shared/languages';
import { pathWithin, statusOf } from '../../host/paths';
import { exclusionTest, inclusions, listFiles, plainEntry } from '../build/file-list';

const isWithin = (path: string, entry: string): boolean =>
  `${plainEntry(entry)}/`.startsWith(`${path}/`);

const listsAnyOf = (entries: string[], folder: string, path: string): boolean =>
  listFiles(entries, folder).files.some(
    (file) => pathWithin(resolve(folder, path), file) !== undefined,
  );

/** `found` are the sources that Run finds by itself. A first entry would otherwise put them out. */
export function joined(entries: string[], folder: string, path: string, found: string[]): string[] {
  const rest = entries.filter((entry) => !entry.startsWith('!') || !isWithin(path, entry.slice(1)));
  const isFinding = inclusions(entries, folder).length === 0;
  // To take back a `!` is enough while Run finds the sources.
  if (
    isFinding &&
    rest.length < entries.length &&
    !exclusionTest(rest, folder)(resolve(folder, path))
  )
    return rest;
  const start = isFinding ? [...found, ...rest] : rest;
  if (!statusOf(resolve(folder, path))?.isDirectory())
    return listsAnyOf(start, folder, path) ? start : [...start, path];
  const patterns = SOURCE_EXTENSIONS.map((extension) => `${path}/**/*${extension}`);
  return [
    ...new Set([...start, ...patterns.filter((pattern) => listsAnyOf([pattern], folder, path))]),
  ];
}

export function left(entries: string[], folder: string, path: string): string[] {
  const rest = entries.filter((entry) => !isWithin(path, entry));
  const mayComeBack = inclusions(rest, folder).length === 0 || listsAnyOf(rest, folder, path);
  return mayComeBack ? [...new Set([...rest, `!${path}`])] : rest;
}

/** The entries after a file or folder is renamed. */
export function renamed(entries: string[], from: string, to: string): string[] {
  return entries.map((entry) => {
    const [mark, name] = entry.startsWith('!') ? ['!', entry.slice(1)] : ['', entry];
    return isWithin(from, name) ? mark + to + plainEntry(name).slice(from.length) : entry;
  });
}

/** The host's folders, for a dialog that chooses a project. It gives no file's contents. */
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FolderListing } from '../../../shared/api';
import { LAB_FILE_NAME } from '../../../shared/lab-file-name';
import { sourceLanguageOf } from '../../../shared/languages';
import { statusOf } from '../../host/paths';
import { checkFolder } from './projects';

const MOST_FOLDERS = 1000;

/** Windows has no folder above its drives, so each drive lists the others. */
function otherDrives(folder: string): string[] {
  if (process.platform !== 'win32' || dirname(folder) !== folder) return [];
  const drives = [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `${letter}:\\`);
  return drives.filter((drive) => drive !== folder && existsSync(drive));
}

export function browse(asked: string): FolderListing {
  const folder = checkFolder(asked);
  const entries = readdirSync(folder, { withFileTypes: true }).filter(
    ({ name }) => name[0] !== '.',
  );
  const names = entries
    .filter(
      (entry) =>
        entry.isDirectory() ||
        (entry.isSymbolicLink() && statusOf(join(folder, entry.name))?.isDirectory()),
    )
    .map(({ name }) => name)
    .sort((a, b) => a.localeCompare(b));
  const inside = names.slice(0, MOST_FOLDERS).map((name) => {
    const path = join(folder, name);
    return { name, path, isProject: existsSync(join(path, LAB_FILE_NAME)) };
  });
  return {
    folder,
    parent: dirname(folder) === folder ? undefined : dirname(folder),
    folders: [
      ...otherDrives(folder).map((path) => ({ name: path, path, isProject: false })),
      ...inside,
    ],
    unlisted: names.length - inside.length,
    sources: entries.filter(({ name }) => sourceLanguageOf(name)).length,
  };
}

/** Files through which a satellite's program could have the host run code of its choosing. */
import { join, sep } from 'node:path';
import { LAB_FILE_NAME } from '../../shared/lab-file-name';
import {
  canonicalEntry,
  canonicalPath,
  foldedName,
  haveSameIdentity,
  isWithin,
  statusOf,
} from './paths';
import { projectStoresFolder } from './user-folder';

/** Their hooks and settings name commands. FAT and NTFS also know `.git` as `GIT~1`. */
const VERSION_CONTROL =
  /^(\.(git|hg|svn|bzr|jj|sl|pijul|fslckout)|_darcs|_fossil_|(git|hg|svn)~\d)$/;
const SHORT_LAB_FILE_NAME = /^sps~\d\.jso$/;
/** Those that people replace with a symbolic link to somewhere in the project. */
const OFTEN_LINKED = [LAB_FILE_NAME, '.git', join('.git', 'hooks')];

/** Windows and FAT drop final dots and spaces, and a Mac's HFS+ drops invisible characters. */
const asDisksSeeIt = (name: string): string =>
  foldedName(name)
    .replace(/\p{Cf}/gu, '')
    .replace(/[. ]+$/, '');

function hasGuardedName(path: string): boolean {
  const names = path.split(sep).map(asDisksSeeIt);
  return names.some(
    (name) =>
      VERSION_CONTROL.test(name) || name === LAB_FILE_NAME || SHORT_LAB_FILE_NAME.test(name),
  );
}

export const GUARDED_REASON = "version control's files and the lab file are read-only to programs";

/** Version control folders and lab files at any depth, and the user's record of what is trusted. */
export class GuardedFiles {
  private linkTargets?: string[];

  /** Links are followed from the guarded names in these folders. */
  constructor(private readonly folders: string[]) {}

  /** With `isLink`, the last name is a symbolic link that is itself to be changed. */
  includes(path: string, isLink = false): boolean {
    const real = isLink ? canonicalEntry(path) : canonicalPath(path);
    if (hasGuardedName(path) || hasGuardedName(real)) return true;
    if (isWithin(canonicalPath(projectStoresFolder()), real)) return true;
    // A folder on the way to a link's target could be exchanged for another.
    if (this.targets().some((target) => isWithin(target, real) || isWithin(real, target)))
      return true;
    const status = isLink ? undefined : statusOf(real);
    return this.folders.some((folder) =>
      haveSameIdentity(status, statusOf(join(folder, LAB_FILE_NAME))),
    );
  }

  private targets(): string[] {
    return (this.linkTargets ??= this.folders
      .flatMap((folder) => OFTEN_LINKED.map((name) => canonicalPath(join(folder, name))))
      .filter((target) => !hasGuardedName(target)));
  }
}

import fs, { type BigIntStats } from 'node:fs';
import { join, sep } from 'node:path';
import { printable } from '../../../shared/printable';
import { GUARDED_REASON, GuardedFiles } from '../../host/guarded-files';
import { pathWithin } from '../../host/paths';
import { CallError } from '../call-error';

/**
 * The names from the root down. A name is bytes, which need not be UTF-8, so each character of
 * these strings stands for one byte.
 */
export type RootedPath = readonly string[];

export const asBytes = (text: string): string => Buffer.from(text).toString('latin1');
export const asText = (name: string): string => Buffer.from(name, 'latin1').toString();

/**
 * Why a path is looked up. For `create`, the last name is never taken as the short form of a longer
 * one. For `remove`, a symbolic link at the end is not followed. For `replace`, both hold.
 */
export type Intent = 'use' | 'create' | 'remove' | 'replace';

export interface Found {
  names: RootedPath;
  /** Absent if the folder has no such name. */
  stats?: BigIntStats;
}

/** Names that Windows would take for a path, a stream or a device. */
const WINDOWS_SPECIAL = /[\\:]|[. ]$|^(con|conin\$|conout\$|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

export const DEVICE_FOLDER = 'dev';

/** Turns a program's path names into files under one folder of the host, and never outside. */
export class RootFolder {
  private readonly root: string;
  private readonly guarded: GuardedFiles;

  /** `nameBytes` is the longest name that the personality's folders can list. `project` has the lab file. */
  constructor(
    folder: string,
    private readonly nameBytes: number,
    project: string,
  ) {
    this.root = realPath(Buffer.from(folder));
    this.guarded = new GuardedFiles([folder, project]);
  }

  hostPath(names: RootedPath): Buffer {
    return Buffer.from(join(this.root, ...names), 'latin1');
  }

  /** The host's path of a name that is to be made, changed or removed, if a program may do that. */
  changeablePath({ names, stats }: Found): Buffer {
    const path = this.hostPath(names);
    this.refuseIfGuarded(path.toString(), asText(`/${names.join('/')}`), stats?.isSymbolicLink());
    return path;
  }

  /** `name` is what the program calls the file. */
  refuseIfGuarded(hostPath: string, name: string, isLink?: boolean): void {
    if (!this.guarded.includes(hostPath, isLink)) return;
    throw new CallError(
      'EACCES',
      `the program may not change ${printable(name)}: ${GUARDED_REASON}.`,
    );
  }

  /** `undefined` if the path leads outside. */
  rootedPathOf(hostPath: Buffer): RootedPath | undefined {
    return pathWithin(this.root, realPath(hostPath))?.split(sep).filter(Boolean);
  }

  /** Walks from the root every time, since a folder on the way to `current` may have changed. */
  find(path: string, current: RootedPath, intent: Intent): Found {
    const steps = [...(path.startsWith('/') ? [] : current), ...path.split('/')].filter(Boolean);
    let found = this.look([]);
    steps.forEach((name, index) => {
      if (!isFolder(found)) throw new CallError(found.stats ? 'ENOTDIR' : 'ENOENT');
      if (name === '..') found = this.look(found.names.slice(0, -1));
      else if (name !== '.') {
        found = this.step(found.names, name, index === steps.length - 1 ? intent : 'use');
      }
    });
    return found;
  }

  look(names: RootedPath): Found {
    const stats = fs.lstatSync(this.hostPath(names), { bigint: true, throwIfNoEntry: false });
    return { names, stats };
  }

  /** The host's names in a folder, by the names of at most `nameBytes` that a program sees. */
  shortNames(folder: RootedPath): Map<string, string> {
    if (!this.look(folder).stats) return new Map();
    const names = fs.readdirSync(this.hostPath(folder), 'latin1').sort();
    const isShort = (name: string): boolean => name.length <= this.nameBytes;
    const short = new Map(names.filter(isShort).map((name) => [name, name]));
    const twins = new Map<string, number>();
    for (const name of names.filter((name) => !isShort(name))) {
      const stem = name.slice(0, this.nameBytes);
      let alias = stem;
      while (short.has(alias)) {
        twins.set(stem, (twins.get(stem) ?? 0) + 1);
        const suffix = `~${twins.get(stem)}`;
        alias = stem.slice(0, -suffix.length) + suffix;
      }
      short.set(alias, name);
    }
    return short;
  }

  private step(folder: RootedPath, name: string, intent: Intent): Found {
    if (process.platform === 'win32' && WINDOWS_SPECIAL.test(name)) throw new CallError('ENOENT');
    let found = this.look([...folder, name]);
    const mayBeShort = intent === 'use' || intent === 'remove';
    if (!found.stats && mayBeShort && name.length === this.nameBytes) {
      found = this.look([...folder, this.shortNames(folder).get(name) ?? name]);
    }
    if (!found.stats?.isSymbolicLink() || intent === 'remove' || intent === 'replace') return found;
    const names = this.rootedPathOf(this.hostPath(found.names));
    if (!names) throw new CallError('EACCES');
    return this.look(names);
  }
}

/** `/dev` is a folder even where the host has none. */
export function isFolder({ names, stats }: Found): boolean {
  return stats ? stats.isDirectory() : isDeviceFolder(names);
}

export function isDeviceFolder(names: RootedPath): boolean {
  return names.length === 1 && names[0] === DEVICE_FOLDER;
}

function realPath(path: Buffer): string {
  return fs.realpathSync.native(path, 'latin1');
}

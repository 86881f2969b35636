import * as fs from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { FileContent, FolderEntry, SaveResult } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import { moveFile, writeAtomically } from '../../host/atomic';
import { reasonOf } from '../../host/errors';
import {
  canonicalEntry,
  canonicalPath,
  foldedName,
  futureRealPath,
  isSameFile,
  pathWithin,
} from '../../host/paths';
import {
  decodeSource,
  encodeSource,
  type SourceFormat,
  type SourceText,
} from '../../host/source-text';
import { digest } from './user-store';

export const MAX_TEXT_BYTES = 2 << 20;
const NEW_FILE: SourceFormat = { encoding: 'utf-8', byteOrderMark: false, lineEnding: '\n' };
const LINE_END_NAMES = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

function explaining<T>(action: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const reason = reasonOf(error);
    throw reason ? new UserError(`Cannot ${action}: ${reason}.`) : error;
  }
}

function formatName({ encoding, byteOrderMark, lineEnding }: SourceFormat): string {
  const name = encoding === 'latin1' ? 'Latin-1' : encoding.toUpperCase();
  return `${name}${byteOrderMark ? ' with BOM' : ''}, ${LINE_END_NAMES[lineEnding]}`;
}

/** The files of one project. No path leads out of its folder, not even through a symbolic link. */
export class ProjectFiles {
  /** `folder` is a real path. */
  constructor(readonly folder: string) {}

  /** The project's one name for a file, however it is spelled, if it lies inside. */
  nameOf(hostPath: string): string | undefined {
    const full = resolve(this.folder, hostPath);
    const name = pathWithin(this.folder, canonicalPath(full)) ?? pathWithin(this.folder, full);
    return name?.replaceAll(sep, '/');
  }

  /** A symbolic link at the end is kept, so that it can be renamed or deleted. */
  hostPath(path: string): string {
    const full = resolve(this.folder, path);
    const name = path.includes('\0')
      ? undefined
      : (pathWithin(this.folder, full) ?? pathWithin(this.folder, canonicalEntry(full)));
    const host = join(this.folder, name ?? '');
    const real = explaining(`find ${path}`, () => futureRealPath(host));
    if (name !== undefined && pathWithin(this.folder, real) !== undefined) return host;
    throw new UserError(`${path} is outside the project folder.`);
  }

  list(path: string): FolderEntry[] {
    const folder = this.hostPath(path);
    return explaining(`list ${path}`, () => fs.readdirSync(folder, { withFileTypes: true }))
      .filter(({ name }) => name !== '.git')
      .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }))
      .sort((a, b) => +b.isFolder - +a.isFolder || a.name.localeCompare(b.name));
  }

  read(path: string): FileContent {
    const { revision, source } = this.load(path);
    return { text: source.text, revision, format: formatName(source), path: this.nameOf(path) };
  }

  readText(path: string): string {
    return this.load(path).source.text;
  }

  /** Keeps the file's encoding and line ends. With a `revision`, saves only over that one. */
  write(path: string, text: string, revision?: string): SaveResult {
    const old = fs.existsSync(this.hostPath(path)) ? this.load(path) : undefined;
    if (old && revision !== undefined && old.revision !== revision) return { saved: false };
    const bytes = encodeSource(text, old?.source ?? NEW_FILE);
    explaining(`save ${path}`, () => {
      const host = this.withFolders(path);
      // A rename would replace even a file that is read-only.
      if (old) fs.accessSync(host, fs.constants.W_OK);
      writeAtomically(host, bytes);
    });
    return { saved: true, revision: digest(bytes) };
  }

  create(path: string, isFolder: boolean): void {
    explaining(`create ${path}`, () => {
      if (isFolder) fs.mkdirSync(this.withFolders(path));
      else fs.writeFileSync(this.withFolders(path), '', { flag: 'wx' });
    });
  }

  rename(path: string, to: string): void {
    const from = this.hostPath(path);
    const taken = fs.lstatSync(this.hostPath(to), { throwIfNoEntry: false });
    explaining(`rename ${path}`, () => {
      // Where names ignore case, a file may take another spelling of its own name.
      const isRespelt = foldedName(path) === foldedName(to) && isSameFile(from, this.hostPath(to));
      if (taken && !isRespelt) {
        throw new UserError(`Cannot rename ${path}: ${to} exists.`);
      }
      moveFile(from, this.withFolders(to));
    });
  }

  /** Removes a file, or an empty folder. */
  remove(path: string): void {
    const host = this.hostPath(path);
    if (host === this.folder) throw new UserError('Cannot delete the project folder itself.');
    explaining(`delete ${path}`, () =>
      fs.lstatSync(host).isDirectory() ? fs.rmdirSync(host) : fs.unlinkSync(host),
    );
  }

  private withFolders(path: string): string {
    const host = this.hostPath(path);
    fs.mkdirSync(dirname(host), { recursive: true });
    return host;
  }

  private load(path: string): { revision: string; source: SourceText } {
    const host = this.hostPath(path);
    const bytes = explaining(`open ${path}`, () => {
      const status = fs.statSync(host);
      if (status.isFile() && status.size <= MAX_TEXT_BYTES) return fs.readFileSync(host);
      throw new UserError(`Cannot open ${path}: the editor takes plain files of up to 2 MB.`);
    });
    const source = decodeSource(bytes);
    if (source.text.includes('\0')) throw new UserError(`Cannot open ${path}: it is not text.`);
    return { revision: digest(bytes), source };
  }
}

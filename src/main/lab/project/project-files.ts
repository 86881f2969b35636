import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { FileContent, FolderEntry, SaveResult, SearchHit } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import { reasonOf } from '../../host/errors';
import { writeOutputFile } from '../../host/files';
import {
  decodeSource,
  encodeSource,
  type SourceFormat,
  type SourceText,
} from '../../host/source-text';
import { digest } from './user-store';

const MAX_TEXT_BYTES = 2 << 20;
const MAX_FILES = 5000;
const MAX_HITS = 200;
const UNSEARCHED = /^(\..*|node_modules)$/;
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

/** The real path, of which the last parts need not exist yet. */
function realPathOf(path: string): string {
  if (fs.lstatSync(path, { throwIfNoEntry: false })) return fs.realpathSync(path);
  return join(realPathOf(dirname(path)), basename(path));
}

/** The files of one project. No path leads out of its folder, not even through a symbolic link. */
export class ProjectFiles {
  /** `folder` is a real path. */
  constructor(readonly folder: string) {}

  /** The project's name for a host path, if it lies inside. */
  nameOf(hostPath: string): string | undefined {
    const name = relative(this.folder, resolve(this.folder, hostPath));
    const outside = name.split(sep)[0] === '..' || isAbsolute(name);
    return outside ? undefined : name.replaceAll(sep, '/');
  }

  hostPath(path: string): string {
    const name = path.includes('\0') ? undefined : this.nameOf(path);
    const host = join(this.folder, name ?? '');
    const real = explaining(`find ${path}`, () => realPathOf(host));
    if (name !== undefined && this.nameOf(real) !== undefined) return host;
    throw new UserError(`${path} is outside the project folder.`);
  }

  list(path: string): FolderEntry[] {
    const folder = this.hostPath(path);
    return explaining(`list ${path}`, () => fs.readdirSync(folder, { withFileTypes: true }))
      .filter(({ name }) => name !== '.git')
      .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }))
      .sort((a, b) => +b.isFolder - +a.isFolder || a.name.localeCompare(b.name));
  }

  /** Up to `MAX_FILES` paths, the shallowest first. */
  all(): string[] {
    const [folders, files]: string[][] = [[''], []];
    for (const folder of folders) {
      if (files.length + folders.length > MAX_FILES) break;
      for (const { name, isFolder } of this.listIfReadable(folder)) {
        if (!isFolder) files.push(folder + name);
        else if (!UNSEARCHED.test(name)) folders.push(`${folder}${name}/`);
      }
    }
    return files.slice(0, MAX_FILES);
  }

  /** Lines that hold `query`, in either case. */
  async search(query: string): Promise<SearchHit[]> {
    const hits: SearchHit[] = [];
    const wanted = query.toLowerCase();
    for (const path of this.all()) {
      for (const [index, text] of this.linesIfText(path).entries()) {
        const column = text.toLowerCase().indexOf(wanted) + 1;
        if (column) hits.push({ path, line: index + 1, column, text: text.trim().slice(0, 200) });
        if (hits.length === MAX_HITS) return hits;
      }
      // Yields, so that terminals keep echoing while a large project is searched.
      await new Promise(setImmediate);
    }
    return hits;
  }

  read(path: string): FileContent {
    const { revision, source } = this.load(path);
    return { text: source.text, revision, format: formatName(source) };
  }

  /** Keeps the file's encoding and line ends. With a `revision`, saves only over that one. */
  write(path: string, text: string, revision?: string): SaveResult {
    const old = fs.existsSync(this.hostPath(path)) ? this.load(path) : undefined;
    if (old && revision !== undefined && old.revision !== revision) return { saved: false };
    const bytes = encodeSource(text, old?.source ?? NEW_FILE);
    this.writeBytes(path, bytes);
    return { saved: true, revision: digest(bytes) };
  }

  /** Writes the whole file, or leaves the old one as it was. */
  writeBytes(path: string, bytes: string | Uint8Array, mode?: number): void {
    explaining(`save ${path}`, () => {
      const host = this.withFolders(path);
      // A rename would replace even a file that is read-only.
      if (fs.existsSync(host)) fs.accessSync(host, fs.constants.W_OK);
      writeOutputFile(host, bytes, mode);
    });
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
      if (taken && taken.ino !== fs.lstatSync(from).ino) {
        throw new UserError(`Cannot rename ${path}: ${to} exists.`);
      }
      fs.renameSync(from, this.withFolders(to));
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

  private listIfReadable(path: string): FolderEntry[] {
    try {
      return this.list(path);
    } catch {
      return [];
    }
  }

  private linesIfText(path: string): string[] {
    try {
      return this.load(path).source.text.split('\n');
    } catch {
      return [];
    }
  }
}

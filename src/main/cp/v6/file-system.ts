import fs, { type BigIntStats } from 'node:fs';
import { moveFile } from '../../host/atomic';
import { CallError } from '../call-error';
import { Directory, openFlags, Peripheral, PlainFile } from '../files/host-files';
import { linkOrCopy } from '../files/links';
import { WRITE_ONLY, type Access, type FileStatus, type OpenFile } from '../files/open-file';
import {
  asBytes,
  DEVICE_FOLDER,
  isDeviceFolder,
  isFolder,
  type RootFolder,
  type Found,
  type Intent,
  type RootedPath,
} from '../files/root-folder';
import { NullFile, TerminalFile } from '../files/streams';
import type { Terminal } from '../files/terminal';
import { ANYONE_EXECUTES, Inodes, permissionsOf } from './inodes';
import { ENTRY_BYTES, MODE } from './structures';

const { O_CREAT, O_TRUNC, O_NOFOLLOW = 0 } = fs.constants;
const DOTS = ['.', '..'];
/** V6's programs find their terminal as the first `ttyN` in /dev that has its inode. */
const CONSOLE = 'tty8';
const TMP = ['tmp'];

type Device = (access: Access, status: () => FileStatus) => OpenFile;

function lastName(path: string): string {
  return path.split('/').findLast(Boolean) ?? '';
}

/** The files that a job sees: the root folder, with the CP's devices laid over its `/dev`. */
export class FileSystem {
  readonly inodes: Inodes;
  private readonly devices = new Map<string, Device>();
  private hasMadeTmp = false;

  constructor(
    readonly root: RootFolder,
    terminal: Terminal | undefined,
    peripherals: Record<string, string>,
  ) {
    const { stats } = this.root.look([]);
    if (!stats?.isDirectory()) throw new CallError('ENOTDIR');
    this.inodes = new Inodes(stats);
    for (const [name, path] of Object.entries(peripherals)) {
      this.devices.set(asBytes(name), (access, status) => {
        if (access.write) root.refuseIfGuarded(path, `/dev/${name}`);
        return new Peripheral(path, access, status);
      });
    }
    this.devices.set('null', (access, status) => new NullFile(access, status));
    const onTerminal: Device = (access, status) => {
      if (!terminal) throw new CallError('ENXIO');
      return new TerminalFile(terminal, access, status);
    };
    if (terminal) this.devices.set(CONSOLE, onTerminal);
    this.devices.set('tty', onTerminal);
  }

  open(path: string, current: RootedPath, access: Access): OpenFile {
    return this.openFound(this.root.find(path, current, 'use'), access, 0, 0);
  }

  openDevice(name: string, access: Access): OpenFile {
    return this.openFound({ names: [DEVICE_FOLDER, name] }, access, 0, 0);
  }

  create(path: string, current: RootedPath, mode: number): OpenFile {
    const found = this.findToCreate(path, current);
    return this.openFound(found, WRITE_ONLY, O_CREAT | O_TRUNC, mode & MODE.permissions);
  }

  /** The host's path for an output of ours, unless something else than a file has that name. */
  outputPath(name: string, current: RootedPath): string | undefined {
    const found = this.root.find(name, current, 'replace');
    if (this.deviceAt(found) || (found.stats && !found.stats.isFile())) return undefined;
    return this.root.changeablePath(found).toString();
  }

  status(path: string, current: RootedPath): FileStatus {
    return this.statusOf(this.root.find(path, current, 'use'));
  }

  folder(path: string, current: RootedPath): RootedPath {
    const found = this.root.find(path, current, 'use');
    if (!isFolder(found)) throw new CallError(this.exists(found) ? 'ENOTDIR' : 'ENOENT');
    if (found.stats) fs.accessSync(this.root.hostPath(found.names), fs.constants.X_OK);
    return found.names;
  }

  /** The host's path of a file that may be executed. */
  executable(path: string, current: RootedPath): string {
    const { names, stats } = this.hostFile(this.root.find(path, current, 'use'), 'EACCES');
    if (!stats.isFile() || !(permissionsOf(stats) & ANYONE_EXECUTES)) throw new CallError('EACCES');
    return this.root.hostPath(names).toString();
  }

  /** The set-user-ID bits are dropped: on the host they would give away the user's rights. */
  changeMode(path: string, current: RootedPath, mode: number): void {
    const found = this.hostFile(this.root.find(path, current, 'use'), 'EPERM');
    fs.chmodSync(this.root.changeablePath(found), mode & MODE.permissions);
  }

  makeFolder(path: string, current: RootedPath, mode: number): void {
    fs.mkdirSync(this.newName(path, current), mode & MODE.permissions);
  }

  link(path: string, newPath: string, current: RootedPath): void {
    const { names, stats } = this.hostFile(this.root.find(path, current, 'use'), 'EXDEV');
    // A second name would be a way to change a guarded file.
    if (stats.isFile())
      return linkOrCopy(this.root.changeablePath({ names }), this.newName(newPath, current));
    // V6's mkdir goes on to link `.` and `..`, which the host's folder already has.
    const isDot = DOTS.includes(lastName(newPath));
    if (!isDot || this.folder(newPath, current).join('/') !== names.join('/')) {
      throw new CallError('EPERM');
    }
  }

  renameIfFolder(path: string, newPath: string, current: RootedPath): boolean {
    const { names, stats } = this.root.find(path, current, 'use');
    if (!stats?.isDirectory() || names.length === 0 || DOTS.includes(lastName(newPath)))
      return false;
    fs.renameSync(this.root.changeablePath({ names }), this.newName(newPath, current));
    return true;
  }

  /** In one step, so that a file which is replaced is never absent. */
  rename(path: string, newPath: string, current: RootedPath): void {
    const from = this.hostFile(this.root.find(path, current, 'remove'), 'EXDEV');
    const to = this.findToCreate(newPath, current, 'replace');
    const namesDot = [path, newPath].some((each) => DOTS.includes(lastName(each)));
    if (namesDot || from.names.length === 0) throw new CallError('EINVAL');
    if (this.deviceAt(to) || isDeviceFolder(to.names)) throw new CallError('EXDEV');
    moveFile(this.root.changeablePath(from), this.root.changeablePath(to));
  }

  unlink(path: string, current: RootedPath): void {
    const { names, stats } = this.hostFile(this.root.find(path, current, 'remove'), 'EPERM');
    if (!stats.isDirectory()) return fs.unlinkSync(this.root.changeablePath({ names, stats }));
    // V6's rmdir first unlinks `..` and `.`, which go with the host's folder.
    if (DOTS.includes(lastName(path))) return;
    if (names.length === 0) throw new CallError('EPERM');
    fs.rmdirSync(this.root.changeablePath({ names }));
  }

  /** Removes the `/tmp` that was made for this job, unless something has been left in it. */
  close(): void {
    try {
      if (this.hasMadeTmp) fs.rmdirSync(this.root.hostPath(TMP));
    } catch {
      // It is not empty.
    }
  }

  /** Programs count on a `/tmp`, and a project seldom has one. */
  private findToCreate(path: string, current: RootedPath, intent: Intent = 'create'): Found {
    if (/^\/+tmp\/+[^/]/.test(path) && !this.root.look(TMP).stats) {
      fs.mkdirSync(this.root.changeablePath({ names: TMP }));
      this.hasMadeTmp = true;
    }
    return this.root.find(path, current, intent);
  }

  private newName(path: string, current: RootedPath): Buffer {
    const found = this.findToCreate(path, current);
    if (this.exists(found)) throw new CallError('EEXIST');
    return this.root.changeablePath(found);
  }

  private deviceAt({ names }: Found): Device | undefined {
    return isDeviceFolder(names.slice(0, -1)) ? this.devices.get(names[1]) : undefined;
  }

  private exists(found: Found): boolean {
    return found.stats !== undefined || isFolder(found) || this.deviceAt(found) !== undefined;
  }

  private hostFile(
    found: Found,
    refusal: 'EACCES' | 'EPERM' | 'EXDEV',
  ): { names: RootedPath; stats: BigIntStats } {
    if (!this.exists(found)) throw new CallError('ENOENT');
    if (!found.stats || this.deviceAt(found)) throw new CallError(refusal);
    return { names: found.names, stats: found.stats };
  }

  private openFound(found: Found, access: Access, flags: number, mode: number): OpenFile {
    const device = this.deviceAt(found);
    if (device) return device(access, () => this.statusOf(found));
    if (isFolder(found)) {
      if (access.write) throw new CallError('EISDIR');
      const status = (): FileStatus => this.statusOf(this.root.look(found.names));
      return new Directory(() => this.entries(found.names), status);
    }
    if (found.stats && !found.stats.isFile()) throw new CallError('ENXIO');
    const path = access.write ? this.root.changeablePath(found) : this.root.hostPath(found.names);
    const descriptor = fs.openSync(path, openFlags(access) | flags | O_NOFOLLOW, mode);
    return new PlainFile(descriptor, access, (stats) => this.inodes.ofHostFile(stats));
  }

  private statusOf(found: Found): FileStatus {
    const status = this.statusWithoutListing(found);
    if (!isFolder(found)) return status;
    return { ...status, size: ENTRY_BYTES * this.countEntries(found.names) };
  }

  private statusWithoutListing(found: Found): FileStatus {
    const key = found.names.join('/');
    if (this.deviceAt(found)) {
      return this.inodes.ofSpecialFile(key.replace(`/${CONSOLE}`, '/tty'), MODE.character);
    }
    if (found.stats) return this.inodes.ofHostFile(found.stats);
    if (!isFolder(found)) throw new CallError('ENOENT');
    return this.inodes.ofSpecialFile(key, MODE.directory | ANYONE_EXECUTES);
  }

  private countEntries(folder: RootedPath): number {
    try {
      return this.names(folder).size;
    } catch {
      // A folder that may not be read still has a status.
      return DOTS.length;
    }
  }

  private names(folder: RootedPath): Map<string, string> {
    const ours = [...DOTS, ...(isDeviceFolder(folder) ? this.devices.keys() : [])];
    return new Map([...ours.map((name) => [name, name] as const), ...this.root.shortNames(folder)]);
  }

  private entries(folder: RootedPath): Uint8Array {
    const names = [...this.names(folder)];
    const entries = Buffer.alloc(names.length * ENTRY_BYTES);
    names.forEach(([shortName, name], index) => {
      entries.writeUInt16LE(this.inodeOfEntry(folder, name), index * ENTRY_BYTES);
      entries.write(shortName, index * ENTRY_BYTES + 2, ENTRY_BYTES - 2, 'latin1');
    });
    return entries;
  }

  private inodeOfEntry(folder: RootedPath, name: string): number {
    try {
      return this.statusWithoutListing(this.root.find(name, folder, 'use')).inode;
    } catch {
      // A symbolic link that leads outside or nowhere is listed all the same.
      return this.inodes.ofSpecialFile([...folder, name].join('/'), 0).inode;
    }
  }
}

/**
 * Step one of a run: what to build, where to run it and what the program sees. Every face lays its
 * options over the lab file here, so that the same settings mean the same run.
 */
import { existsSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import type { LabFile, SatelliteEntry } from '../../../shared/lab-file';
import { LAB_FILE_NAME, LAB_FILE_VERSION } from '../../../shared/lab-file-name';
import { stringsIn } from '../../../shared/strings-in';
import { mergeSettings } from '../build/cc-flags';
import { projectOf, type Project } from '../build/project';
import type { PoolOptions } from '../satellite/pool';
import { specOf, type SatelliteSpec } from '../satellite/spec';
import { specFromOptions, type RunOptions, type SatelliteOptions } from './options';
import type { RunRequest } from './run';

/** A run but for its executable and its streams. */
export type Environment = Pick<RunRequest, 'root' | 'cwd' | 'devices' | 'pool'>;

const NO_LAB_FILE: LabFile = { version: LAB_FILE_VERSION };

const isAddress = (sp: string): boolean => sp.includes(':');

export class RunSettings {
  /** `folder` is the lab file's, and where relative names start. */
  constructor(
    readonly folder: string,
    readonly labFile: LabFile,
    readonly options: RunOptions = {},
  ) {}

  /** With the lab file of a folder. Its reader is loaded only if there is one. */
  static async read(folder: string, options: RunOptions): Promise<RunSettings> {
    const labFile = existsSync(join(folder, LAB_FILE_NAME))
      ? (await import('../project/lab-file')).readLabFile(folder)
      : NO_LAB_FILE;
    return new RunSettings(resolve(folder), labFile, options);
  }

  /** For what needs only a satellite. The current folder's lab file is read if `sp` is a name. */
  static async specFor(options: SatelliteOptions): Promise<SatelliteSpec> {
    const isNamed = options.sp !== undefined && !isAddress(options.sp);
    const settings = isNamed
      ? await RunSettings.read('.', options)
      : new RunSettings(resolve('.'), NO_LAB_FILE, options);
    return settings.spec();
  }

  /** The named files, or else the project; in both cases with the project's flags. */
  project(): Project {
    const { options, folder, labFile } = this;
    const listed = projectOf(labFile, folder, options.files);
    const wantsChecks =
      (options.debug && labFile.project?.checks !== false) || listed.settings.checks;
    return {
      ...listed,
      settings: mergeSettings(listed.settings, {
        toolchain: options.toolchain,
        optimise: options.debug ? false : undefined,
        checks: wantsChecks === true && options.checks !== false,
        profile: options.profile,
        defines: options.define,
        includeDirs: options.include?.map((path) => resolve(folder, path)),
        libraries: options.library,
      }),
      // Files that are named on a command line are compiled as `cc` would compile them.
      findsHeaders: options.files === undefined,
      open: options.main === undefined ? undefined : resolve(folder, options.main),
    };
  }

  /** The program's name, which is that of the first named file unless a build says otherwise; then its arguments. */
  args(name = parse(this.options.files?.[0] ?? 'a.out').name): string[] {
    return [name, ...(this.options.args ?? this.labFile.project?.arguments ?? [])];
  }

  /** Where the project runs unless it is told otherwise. */
  projectSatellite(): string | undefined {
    return this.labFile.project?.satellite ?? Object.keys(this.labFile.satellites ?? {})[0];
  }

  /** The options laid over the satellite that `sp` names, or else over the one called `usual`. */
  spec(usual?: string): SatelliteSpec {
    const { sp = usual } = this.options;
    if (sp === undefined) return specFromOptions({}, this.options);
    const named = isAddress(sp) ? { address: sp } : specOf(this.satellite(sp), this.folder);
    return specFromOptions(named, this.options);
  }

  satellite(name: string): SatelliteEntry {
    const { satellites = {} } = this.labFile;
    if (Object.hasOwn(satellites, name)) return satellites[name];
    const names = Object.keys(satellites).join(', ');
    throw new UserError(
      `there is no satellite "${name}" in ${LAB_FILE_NAME}${names && ` (it has ${names})`}. ` +
        'Add it there, or give serial:PATH, tcp://HOST:PORT or telnet://HOST:PORT.',
      EXIT_BAD_USAGE,
    );
  }

  /** What the lab file's devices and peripherals read and write. */
  deviceFiles(): string[] {
    const { satellites = {}, peripherals = {} } = this.labFile;
    const settings = [Object.values(satellites).map(({ devices }) => devices), peripherals];
    return stringsIn(settings).map((name) => resolve(this.folder, name));
  }

  /** The program's `/`. */
  root(): string {
    const { root = '.' } = this.options;
    const path = resolve(this.folder, root);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
    throw new UserError(`--root ${root}: there is no such folder.`, EXIT_BAD_USAGE);
  }

  /** `ownAddress` is the line that the program runs on, which `fork` must not open again. */
  environment(ownAddress?: string): Environment {
    const { folder } = this;
    const peripherals = Object.entries(this.labFile.peripherals ?? {});
    return {
      root: this.root(),
      cwd: folder,
      devices: Object.fromEntries(peripherals.map(([name, path]) => [name, resolve(folder, path)])),
      pool: this.pool(ownAddress),
    };
  }

  private pool(ownAddress: string | undefined): PoolOptions {
    const marked = Object.entries(this.labFile.satellites ?? {})
      .filter(([, { pool, address }]) => pool && (!address || address !== ownAddress))
      .map(([name, entry]) => ({ name, spec: specOf(entry, this.folder) }));
    return { size: this.options.pool, marked: () => marked };
  }
}

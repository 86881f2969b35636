import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { z } from 'zod';
import type * as api from '../../shared/api';
import type { Signature } from '../../shared/api/define';
import { FEEDS, METHODS } from '../../shared/api/table';
import type { Diagnostic } from '../../shared/diagnostic';
import { Emitter, type Unsubscribe } from '../../shared/emitter';
import { EXIT_BAD_USAGE, messageOf, UserError } from '../../shared/errors';
import {
  LAB_FILE_NAME,
  LAB_FILE_VERSION,
  type LabFile,
  type SatelliteEntry,
} from '../../shared/lab-file';
import { FEED_HANDLERS, METHOD_HANDLERS } from './api';
import { Builder } from './build/builder';
import { Exports } from './project/exports';
import { FolderWatch } from './project/folder-watch';
import { changeLabFile, readLabFile, type LabFileChange } from './project/lab-file';
import { LabFileError } from './project/lab-file-errors';
import { ProjectFiles } from './project/project-files';
import { checkFolder } from './project/projects';
import { requestsOf, Trust } from './project/trust';
import { adoptStore } from './project/user-store';
import type { ConnectedSatellite } from './satellite/connected-satellite';
import { LabSatellite } from './satellite/lab-satellite';
import type { MarkedSatellite } from './satellite/pool';

/** The lab of a folder whose lab file names no satellites. */
const DEFAULT_SATELLITES: Record<string, SatelliteEntry> = { sp1: { model: '11/45' } };

/** What the program around the lab offers it. */
export interface LabHost {
  /** Where commands in a satellite's shell reach this lab. */
  address?: string;
  chooseFolder?(): Promise<string | undefined>;
}

function checked(table: Record<string, Signature>, name: string, params: unknown): never {
  if (!Object.hasOwn(table, name)) throw new UserError(`The lab has no "${name}".`, EXIT_BAD_USAGE);
  const result = table[name].params.safeParse(params);
  if (result.success) return result.data as never;
  const { path, message }: z.core.$ZodIssue = result.error.issues[0];
  const field = path.findLast((part) => typeof part === 'string') ?? 'request';
  throw new UserError(`Check the ${field}: ${message}.`, EXIT_BAD_USAGE);
}

/** One project folder with its satellites, behind the API that the window and scripts use. */
export class Lab implements api.LabApi {
  readonly folder: string;
  readonly files: ProjectFiles;
  readonly exports: Exports;
  readonly folderWatch: FolderWatch;
  readonly trust: Trust;
  readonly builder = new Builder();
  /** A private folder for what the lab makes for itself, removed when it closes. */
  readonly scratch: string;
  /** Something in `state` has changed. */
  readonly changed = new Emitter();
  /** The user wants another project. Whoever opened this lab opens that one. */
  readonly leaving = new Emitter<string>();
  /** The last good reading of the lab file. */
  file: LabFile = { version: LAB_FILE_VERSION };
  private problem?: Diagnostic;
  private satellites = new Map<string, LabSatellite>();
  private readonly feeds = new Set<Unsubscribe>();

  /** Starts the simulated satellites, and nothing that needs the user's trust. */
  constructor(
    folder: string,
    readonly host: LabHost = {},
  ) {
    this.folder = checkFolder(folder);
    adoptStore(realpathSync(folder), this.folder);
    this.scratch = mkdtempSync(join(tmpdir(), 'sps-lab-'));
    this.files = new ProjectFiles(this.folder);
    this.exports = new Exports(this.files);
    this.trust = new Trust(this.folder);
    this.folderWatch = new FolderWatch(this.folder);
    this.folderWatch.include('');
    this.folderWatch.changed.on((folders) => folders.includes('') && this.reload());
    this.reload();
  }

  async call<Name extends api.MethodName>(
    name: Name,
    params: api.Params<Name>,
  ): Promise<api.Result<Name>> {
    const valid = checked(METHODS, name, params);
    return METHOD_HANDLERS[name](this, valid);
  }

  watch<Name extends api.FeedName>(
    name: Name,
    params: api.FeedParams<Name>,
    listener: api.FeedListener<api.FeedValue<Name>>,
    onError?: (error: Error) => void,
  ): Unsubscribe {
    const watching = new AbortController();
    const stopped = watching.signal;
    const stop = (): void => {
      this.feeds.delete(stop);
      watching.abort();
    };
    const send = async (value: api.FeedValue<Name>): Promise<void> => {
      if (!stopped.aborted) await listener(value);
    };
    const run = async (): Promise<void> => {
      const valid = checked(FEEDS, name, params);
      await FEED_HANDLERS[name](this, valid, { send, stopped });
    };
    this.feeds.add(stop);
    run().catch((error) => {
      if (!stopped.aborted) onError?.(error);
      stop();
    });
    return stop;
  }

  state(): api.LabState {
    return {
      folder: this.folder,
      name: basename(this.folder),
      satellites: [...this.satellites.values()].map((satellite) => satellite.summary()),
      project: this.file.project ?? {},
      labFileProblem: this.problem,
      untrusted: this.trust.missing(requestsOf(this.file, this.folder)),
      hasFolderDialog: this.host.chooseFolder !== undefined,
    };
  }

  satellite(name: string): LabSatellite {
    const satellite = this.satellites.get(name);
    if (!satellite) throw new UserError(`This lab has no satellite "${name}".`, EXIT_BAD_USAGE);
    return satellite;
  }

  /** Waits for a satellite that is still connecting. */
  connected(name: string): Promise<ConnectedSatellite> {
    return this.satellite(name).connected();
  }

  /** The connected satellites that `fork` may use. */
  pool(): MarkedSatellite[] {
    return [...this.satellites.values()].flatMap(({ name, entry, connection }) =>
      entry.pool && connection ? { name, session: connection.session } : [],
    );
  }

  /** Changes the lab file. What the change asks for is trusted, since the user has made it. */
  change(changes: LabFileChange[]): void {
    const before = readLabFile(this.folder);
    const addsSatellites = !before.satellites && changes.some(([[key]]) => key === 'satellites');
    const defaults: LabFileChange[] = addsSatellites ? [[['satellites'], DEFAULT_SATELLITES]] : [];
    const after = changeLabFile(this.folder, [...defaults, ...changes]);
    const old = requestsOf(before, this.folder);
    this.trust.grant(requestsOf(after, this.folder).filter((request) => !old.includes(request)));
    this.reload();
  }

  /** Reads the lab file again. Only satellites that it has changed are restarted. */
  reload(): void {
    try {
      this.file = readLabFile(this.folder);
      this.problem = undefined;
    } catch (error) {
      this.problem =
        error instanceof LabFileError
          ? error.diagnostic
          : {
              severity: 'error',
              message: messageOf(error),
              file: LAB_FILE_NAME,
              line: 1,
              column: 1,
            };
    }
    const old = this.satellites;
    this.satellites = new Map();
    for (const [name, entry] of Object.entries(this.file.satellites ?? DEFAULT_SATELLITES)) {
      const satellite = old.get(name) ?? new LabSatellite(this, name);
      old.delete(name);
      this.satellites.set(name, satellite);
      satellite.configure(entry);
    }
    for (const satellite of old.values()) void satellite.close();
    this.changed.emit();
  }

  async close(): Promise<void> {
    for (const stop of this.feeds) stop();
    this.folderWatch.close();
    await Promise.all([...this.satellites.values(), this.builder].map((part) => part.close()));
    rmSync(this.scratch, { recursive: true, force: true });
  }
}

import { isDeepStrictEqual } from 'node:util';
import type { SatelliteSummary } from '../../../shared/api';
import { Emitter } from '../../../shared/emitter';
import { messageOf, UserError } from '../../../shared/errors';
import type { SatelliteEntry } from '../../../shared/lab-file';
import { remedyIn } from '../../../shared/remedies';
import type { Line } from '../../../shared/satellite';
import { Scrollback } from '../instruments/scrollback';
import { TapeTerminal } from '../instruments/tape-terminal';
import type { Lab } from '../lab';
import { satelliteRequests } from '../project/trust';
import type { TapeRun } from '../run/tape';
import { attach, connect } from './connect';
import { ConnectedSatellite } from './connected-satellite';
import { specOf, type SatelliteSpec } from './spec';
import { TrialLine } from './trial-line';

const NOT_ALLOWED =
  'The lab file has not been allowed to use this satellite. Review it at the top of the window.';

/** A satellite of the lab file, whether or not it can be reached. */
export class LabSatellite {
  /** Kept here, so that the terminal's text outlives a restart. */
  readonly scrollback = new Scrollback();
  /** A run's remark or ending for which the window has a button. */
  readonly advised = new Emitter<string>();
  entry: SatelliteEntry = {};
  /** What the connection was made from. A change to it restarts the satellite. */
  private settings?: unknown;
  /** Absent while it is connecting, and if that has failed. */
  connection?: ConnectedSatellite;
  /** A paper tape has it, until it is restarted. */
  hasTape = false;
  /** That tape, if it has the line too, and so there is no `connection`. */
  tapeOnLine?: { run: TapeRun; terminal: TapeTerminal };
  private failure?: string;
  /** It has given up its line for a trial, and has been neither closed nor restarted since. */
  private isAside = false;
  /** Connecting and closing, one after another. */
  private work: Promise<void> = Promise.resolve();

  constructor(
    private readonly lab: Lab,
    readonly name: string,
  ) {}

  configure(entry: SatelliteEntry): void {
    this.entry = entry;
    const settings = { ...entry, pool: undefined, isAllowed: this.isAllowed(entry) };
    if (!isDeepStrictEqual(settings, this.settings)) void this.restart();
    this.settings = settings;
  }

  restart(): Promise<void> {
    const { entry } = this;
    // Claimed at once, before the trial that has it open can close it.
    const tried = this.isAllowed(entry) ? TrialLine.of(this.lab).take(entry) : undefined;
    return (this.work = this.close().then(async () => this.open(entry, await tried)));
  }

  standAside(): Promise<void> {
    const closed = this.close();
    this.isAside = true;
    return closed;
  }

  async comeBack(): Promise<void> {
    if (this.isAside) await this.restart();
  }

  /** With the communication package in RAM, where a tape may overwrite it, as on a machine with no ROM. */
  restartForTape(): Promise<void> {
    return (this.work = this.close().then(async () => {
      await this.open(this.entry, undefined, { packageInRam: true, duplex: false });
      this.hasTape = true;
    }));
  }

  /** Disconnects, so that `load` can open the line for a tape. */
  lendLine(tapeName: string, load: () => Promise<TapeRun>): Promise<TapeRun> {
    const loaded = this.close().then(async () => {
      const run = await load();
      this.tapeOnLine = { run, terminal: new TapeTerminal(run.terminal, this.scrollback) };
      this.hasTape = true;
      this.failure = `${this.name} is running the tape ${tapeName}. Stop that first.`;
      this.lab.changed.emit();
      return run;
    });
    this.work = loaded.then(
      () => {},
      () => {},
    );
    return loaded;
  }

  close(): Promise<void> {
    this.isAside = false;
    return (this.work = this.work.then(async () => {
      const connection = this.connection ?? this.tapeOnLine?.run;
      [this.hasTape, this.tapeOnLine] = [false, undefined];
      [this.connection, this.failure] = [undefined, undefined];
      this.lab.changed.emit();
      await connection?.close().catch(() => {});
    }));
  }

  async connected(): Promise<ConnectedSatellite> {
    await this.work;
    if (this.connection) return this.connection;
    throw new UserError(this.failure ?? `${this.name} is not connected.`);
  }

  summary(): SatelliteSummary {
    const { name, entry } = this;
    return {
      name,
      entry,
      state: this.tapeOnLine ? 'running' : 'line down',
      detail: this.failure,
      connection: 0,
      building: false,
      model: entry.model,
      memoryWords: specOf(entry).memoryWords,
      link: entry.link ?? (entry.boot && entry.boot !== 'toggled' ? 'console' : 'dl11'),
      hasConsole: false,
      hasSwitchRegister: this.connection?.session.processor.hasSwitchRegister,
      waitsForInput: this.connection?.terminal.inputWait.isWaiting || undefined,
      ...this.connection?.summary(),
    };
  }

  private isAllowed(entry: SatelliteEntry): boolean {
    return this.lab.trust.missing(satelliteRequests(entry)).length === 0;
  }

  private async open(entry: SatelliteEntry, tried?: Line, changes?: SatelliteSpec): Promise<void> {
    try {
      if (!this.isAllowed(entry)) throw new UserError(NOT_ALLOWED);
      const spec = { ...specOf(entry, this.lab.folder), offThread: true, ...changes };
      const session = await (tried ? attach(spec, tried) : connect(spec));
      const trusted = entry.address === undefined || entry.shell === true;
      this.connection = new ConnectedSatellite(
        this.lab,
        this.name,
        session,
        this.scrollback,
        trusted,
      );
      this.connection.remarks.on((text) => remedyIn(text) && this.advised.emit(text));
      this.connection.terminal.inputWait.changed.on(() => this.lab.changed.emit());
      // The screen outlives the connection, and may be as a program left it.
      if (this.scrollback.hasText) this.connection.terminal.reset();
    } catch (error) {
      this.failure = messageOf(error);
    }
    this.lab.changed.emit();
  }
}

import { isDeepStrictEqual } from 'node:util';
import type { SatelliteSummary } from '../../../shared/api';
import { messageOf, UserError } from '../../../shared/errors';
import type { SatelliteEntry } from '../../../shared/lab-file';
import { Scrollback } from '../instruments/scrollback';
import type { Lab } from '../lab';
import { satelliteRequests } from '../project/trust';
import { connect } from './connect';
import { ConnectedSatellite } from './connected-satellite';
import { specOf } from './spec';

const NOT_ALLOWED =
  'The lab file has not been allowed to use this satellite. Review it at the top of the window.';

/** A satellite of the lab file, whether or not it can be reached. */
export class LabSatellite {
  /** Kept here, so that the terminal's text outlives a restart. */
  readonly scrollback = new Scrollback();
  entry: SatelliteEntry = {};
  /** What the connection was made from. A change to it restarts the satellite. */
  private settings?: unknown;
  /** Absent while it is connecting, and if that has failed. */
  connection?: ConnectedSatellite;
  private failure?: string;
  /** Connecting and closing, one after another. */
  private work: Promise<void> = Promise.resolve();

  constructor(
    private readonly lab: Lab,
    readonly name: string,
  ) {}

  configure(entry: SatelliteEntry): void {
    this.entry = entry;
    const settings = { ...entry, pool: undefined, isAllowed: this.isAllowed };
    if (!isDeepStrictEqual(settings, this.settings)) void this.restart();
    this.settings = settings;
  }

  restart(): Promise<void> {
    return (this.work = this.close().then(() => this.open()));
  }

  close(): Promise<void> {
    return (this.work = this.work.then(async () => {
      const connection = this.connection;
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
      state: 'line down',
      detail: this.failure,
      connection: 0,
      building: false,
      model: entry.model,
      memoryWords: specOf(entry).memoryWords,
      link: entry.link ?? (entry.boot && entry.boot !== 'toggled' ? 'console' : 'dl11'),
      hasConsole: false,
      ...this.connection?.summary(),
    };
  }

  private get isAllowed(): boolean {
    return this.lab.trust.missing(satelliteRequests(this.entry)).length === 0;
  }

  private async open(): Promise<void> {
    const { entry } = this;
    try {
      if (!this.isAllowed) throw new UserError(NOT_ALLOWED);
      const session = await connect({ ...specOf(entry, this.lab.folder), offThread: true });
      const trusted = entry.address === undefined || entry.shell === true;
      this.connection = new ConnectedSatellite(
        this.lab,
        this.name,
        session,
        this.scrollback,
        trusted,
      );
    } catch (error) {
      this.failure = messageOf(error);
    }
    this.lab.changed.emit();
  }
}

import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Emitter } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import type { Line } from '../../../shared/satellite';
import { BITS_PER_BYTE, USUAL_BAUD } from '../baud';
import { busyError, isBusyNotice } from './busy';

const REOPEN_MS = 500;
/** Longer than a character at 50 baud. */
const BREAK_MS = 250;

/** One connection of a line. It is opened again whenever it closes. */
export interface Connection {
  stream: Duplex;
  /** A serial port cannot be opened again until this has settled. */
  close(): void | Promise<void>;
  /** For a protocol that wraps the bytes, as telnet does. */
  wrap?(bytes: Uint8Array): Uint8Array;
  unwrap?(bytes: Uint8Array): Uint8Array;
  /** What came, already unwrapped, while the connection was being set up. */
  early?: Uint8Array;
  /** The rate that the far end says it has. */
  baud?: number;
  setBaud?(baud: number): Promise<void>;
  setBreak?(isOn: boolean): Promise<void>;
}

export interface LineSettings {
  address: string;
  /** `undefined` leaves a terminal server at the rate that it has. */
  baud: number | undefined;
  latencyMs: number;
  connect(baud: number | undefined): Promise<Connection>;
}

/** A line in real time. While it is unplugged bytes are lost, as on a cable. */
export class HostLine implements Line {
  readonly received = new Emitter<Uint8Array>();
  readonly latencyMs: number;
  readonly setBaud?: (baud: number) => Promise<void>;
  readonly sendBreak?: () => Promise<void>;
  private baud: number | undefined;
  private connection: Connection | undefined;
  private reopening: NodeJS.Timeout | undefined;
  private hasHeard = false;
  private isTurnedAway = false;
  private closed = false;

  private constructor(
    private readonly settings: LineSettings,
    first: Connection,
  ) {
    this.latencyMs = settings.latencyMs;
    this.baud = settings.baud ?? first.baud;
    if (first.setBaud) this.setBaud = (baud) => this.changeBaud(baud);
    if (first.setBreak) this.sendBreak = () => this.holdBreak();
    this.use(first);
  }

  static async open(settings: LineSettings): Promise<HostLine> {
    return new HostLine(settings, await settings.connect(settings.baud));
  }

  get bytesPerSecond(): number {
    return (this.baud ?? USUAL_BAUD) / BITS_PER_BYTE;
  }

  /**
   * Throws if the server has said that it is busy, and nothing else. A line that has worked waits
   * instead: the server may only have missed that our last connection ended.
   */
  write(bytes: Uint8Array): void {
    if (this.isTurnedAway) throw busyError(this.settings.address);
    this.connection?.stream.write(this.connection.wrap?.(bytes) ?? bytes);
  }

  after(milliseconds: number, callback: () => void): () => void {
    // Bytes that came while this process was busy get their turn before the timer's.
    let immediate: NodeJS.Immediate | undefined;
    const timer = setTimeout(() => (immediate = setImmediate(callback)), milliseconds);
    return () => {
      clearTimeout(timer);
      clearImmediate(immediate);
    };
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.reopening);
    const { connection } = this;
    this.connection = undefined;
    await connection?.close();
  }

  private get connected(): Connection {
    if (this.connection) return this.connection;
    if (this.isTurnedAway) throw busyError(this.settings.address);
    throw new UserError(`${this.settings.address} has gone away. Connect it, and try again.`);
  }

  private async changeBaud(baud: number): Promise<void> {
    await this.connected.setBaud?.(baud);
    this.baud = baud;
  }

  private async holdBreak(): Promise<void> {
    const { connected } = this;
    try {
      await connected.setBreak?.(true);
      await sleep(BREAK_MS);
    } finally {
      await connected.setBreak?.(false);
    }
  }

  private use(connection: Connection): void {
    if (this.closed) return void connection.close();
    this.connection = connection;
    const openedAt = performance.now();
    let isFirstChunk = true;
    const drop = (): void => {
      if (this.connection !== connection) return;
      this.connection = undefined;
      void connection.close();
      // At once if it had lasted, before another client finds the satellite free.
      this.reopenAfter(performance.now() - openedAt > 2 * REOPEN_MS ? 0 : REOPEN_MS);
    };
    const hear = (bytes: Uint8Array): void => {
      if (bytes.length === 0) return;
      if (isFirstChunk && isBusyNotice(bytes)) {
        this.isTurnedAway = !this.hasHeard;
        return drop();
      }
      isFirstChunk = false;
      this.hasHeard = true;
      this.received.emit(bytes);
    };
    connection.stream.on('error', drop).on('close', drop);
    connection.stream.on('data', (chunk: Uint8Array) => hear(connection.unwrap?.(chunk) ?? chunk));
    connection.stream.resume();
    if (connection.early) hear(connection.early);
    if (connection.stream.destroyed) drop();
  }

  private reopenAfter(milliseconds: number): void {
    if (this.closed || this.isTurnedAway) return;
    this.reopening = setTimeout(() => {
      this.settings.connect(this.baud).then(
        (connection) => this.use(connection),
        () => this.reopenAfter(REOPEN_MS),
      );
    }, milliseconds);
  }
}

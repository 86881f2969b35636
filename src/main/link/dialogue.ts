import type { Unsubscribe } from '../../shared/emitter';
import type { Line } from '../../shared/satellite';
import { ReportDecoder } from './decode';
import { encodeCommand } from './encode';
import { PREFIX, type Report } from './protocol';

/** Added to the time on the line, to allow for the slowest processor and a busy host. */
const SLACK_MS = 100;
/** Longer than a clock tick: a program that masks the link polls it only at ticks. */
const WAKE_MS = 25;
/** An empty read and its answer. */
const QUESTION_BYTES = 30;
/** With this tag no byte of the question is a command of DEC's consoles. */
export const HARMLESS_TAG = 0o176;
/** Bounds `heard`, in case the line never falls silent. */
const MOST_HEARD = 8192;

/** Bare bytes and answers, on a line whose far end is not yet known to be the package. */
export class Dialogue {
  /** What has come and not been cleared. */
  heard: number[] = [];
  bytesSent = 0;
  readonly close: Unsubscribe;
  private onBytes: (() => void) | undefined;

  constructor(readonly line: Line) {
    this.close = line.received.on((bytes) => {
      this.heard.push(...bytes.subarray(0, MOST_HEARD - this.heard.length));
      this.onBytes?.();
    });
  }

  /** What was heard, without parity bits. */
  get text(): string {
    return String.fromCharCode(...this.heard.map((byte) => byte & 0o177));
  }

  /** The whole frames among what was heard. */
  get reports(): Report[] {
    const reports: Report[] = [];
    const report = (each: Report): void => void reports.push(each);
    new ReportDecoder({ report, loose() {}, damaged() {} }).push(Uint8Array.from(this.heard));
    return reports;
  }

  /** Forgets what was heard before. */
  send(bytes: ArrayLike<number>): void {
    this.heard = [];
    this.bytesSent += bytes.length;
    this.line.write(Uint8Array.from(bytes));
  }

  /** How long to wait for an answer when so many bytes must cross the line. */
  timeFor(bytes: number): number {
    return this.line.latencyMs + SLACK_MS + (1000 * bytes) / this.line.bytesPerSecond;
  }

  until(isDone: () => boolean, limitMs: number): Promise<boolean> {
    if (isDone()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const finish = (result: boolean): void => {
        cancel();
        this.onBytes = undefined;
        resolve(result);
      };
      const cancel = this.line.after(limitMs, () => finish(false));
      this.onBytes = () => void (isDone() && finish(true));
    });
  }

  async pause(milliseconds: number): Promise<void> {
    await this.until(() => false, milliseconds);
  }

  async untilQuiet(): Promise<void> {
    for (let count = -1; count !== this.heard.length;) {
      count = this.heard.length;
      await this.pause(this.timeFor(4));
    }
  }

  /** One try at a read, which changes nothing on a satellite. It gives the package's answer. */
  async ask(tag: number = HARMLESS_TAG, address = 0, count = 0): Promise<Report | undefined> {
    const answer = (): Report | undefined => this.reports.find(({ code }) => code === tag);
    this.send(encodeCommand({ kind: 'read', address, count }, tag));
    await this.until(() => answer() !== undefined, this.timeFor(QUESTION_BYTES + count));
    return answer();
  }

  /** An empty read, after a prefix that gets the package's attention under a running program. */
  async greet(): Promise<Report | undefined> {
    this.send([PREFIX]);
    await this.pause(WAKE_MS);
    return this.ask();
  }
}

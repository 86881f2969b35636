import type { Unsubscribe } from '../../shared/emitter';
import type { Line } from '../../shared/satellite';
import { bytesMs } from './baud';
import { ReportDecoder } from './decode';
import { encodeCommand } from './encode';
import { PREFIX, type Report } from './protocol';
import { RoundTrip } from './round-trip';

/** Added to the time on the line, to allow for the slowest processor and a busy host. */
const SLACK_MS = 100;
/** The wait for an answer while the round trip is unknown. Only silence costs that much. */
const FIRST_ANSWER_MS = 2000;
/** Longer than a clock tick: a program that masks the link polls it only at ticks. */
const WAKE_MS = 25;
/** An empty read and its answer. */
export const QUESTION_BYTES = 26;
/** With this tag no byte of the question is a command of DEC's consoles. */
export const HARMLESS_TAG = 0o176;
/** All as harmless. Greetings take them in turn, so that a late answer shows whose it is. */
export const GREETING_TAGS = [HARMLESS_TAG, 0o175, 0o174, 0o376, 0o375, 0o374];
/** Bounds `heard`, in case the line never falls silent. */
const MOST_HEARD = 8192;

/** Bare bytes and answers, on a line whose far end is not yet known to be the package. */
export class Dialogue {
  /** What has come and not been cleared. */
  heard: number[] = [];
  /** The whole frames among what was heard. */
  reports: Report[] = [];
  /** The package's answer to any greeting so far, however late it came. */
  greeted: Report | undefined;
  bytesSent = 0;
  readonly roundTrip: RoundTrip;
  readonly close: Unsubscribe;
  private onBytes: (() => void) | undefined;
  private greetings = 0;
  private sentAt = 0;

  constructor(readonly line: Line) {
    this.roundTrip = RoundTrip.of(line);
    const decoder = new ReportDecoder({ report: (report) => this.accept(report) });
    this.close = line.received.on((bytes) => {
      this.heard.push(...bytes.subarray(0, MOST_HEARD - this.heard.length));
      decoder.push(bytes);
      this.onBytes?.();
    });
  }

  /** What was heard, without parity bits. */
  get text(): string {
    return String.fromCharCode(...this.heard.map((byte) => byte & 0o177));
  }

  forget(): void {
    this.heard = [];
    this.reports = [];
  }

  /** Forgets what was heard before. */
  send(bytes: ArrayLike<number>): void {
    this.forget();
    this.write(bytes);
  }

  bytesMs(bytes: number): number {
    return bytesMs(this.line, bytes);
  }

  /** How long to wait for an answer when so many bytes must cross the line. */
  timeFor(bytes: number): number {
    const { isKnown, allowanceMs } = this.roundTrip;
    return (isKnown ? allowanceMs : FIRST_ANSWER_MS) + SLACK_MS + this.bytesMs(bytes);
  }

  /** A silence this long is the end of what the far end had to say. */
  get quietMs(): number {
    return this.line.latencyMs + SLACK_MS + this.bytesMs(4);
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

  async untilQuiet(isDone: () => boolean = () => false): Promise<void> {
    for (let count = -1; count !== this.heard.length && !isDone();) {
      count = this.heard.length;
      await this.until(isDone, this.quietMs);
    }
  }

  /** Waits for the far end to begin its answer to what was sent, and then to end it. */
  async untilAnswered(): Promise<void> {
    if (await this.until(() => this.heard.length > 0, this.timeFor(4))) await this.untilQuiet();
  }

  /** The key that was sent last has just been echoed, which measures the round trip. */
  noteEcho(): void {
    this.roundTrip.arrived(this.sentAt + this.bytesMs(2));
  }

  answerTo(tag: number): Report | undefined {
    return this.reports.find(({ code }) => code === tag);
  }

  /** Sends a read, which changes nothing on a satellite, and keeps what was heard before. */
  pose(tag: number, address = 0, count = 0): void {
    this.roundTrip.asked(tag, count === 0 ? this.bytesMs(QUESTION_BYTES) : undefined);
    this.write(encodeCommand({ kind: 'read', address, count }, tag));
  }

  /** One try at a read. It gives the package's answer. */
  async ask(
    tag: number,
    address = 0,
    count = 0,
    limitMs: number = this.timeFor(QUESTION_BYTES + count),
  ): Promise<Report | undefined> {
    this.forget();
    this.pose(tag, address, count);
    await this.untilFrame(() => this.answerTo(tag) !== undefined, limitMs);
    return this.answerTo(tag);
  }

  /** A prefix gets the package's attention under a running program. */
  async wake(): Promise<void> {
    this.send([PREFIX]);
    await this.pause(WAKE_MS);
  }

  /** Asks whether the package is there. A late answer to an earlier greeting will do. */
  async greet(): Promise<Report | undefined> {
    await this.wake();
    this.forget();
    this.pose(GREETING_TAGS[this.greetings++ % GREETING_TAGS.length]);
    await this.untilFrame(() => this.greeted !== undefined, this.timeFor(QUESTION_BYTES));
    return this.greeted;
  }

  /** Gives up early if what comes is no frame: a console's echo, or a damaged answer. */
  private async untilFrame(isDone: () => boolean, limitMs: number): Promise<void> {
    if (!(await this.until(() => isDone() || this.heard.length > 0, limitMs))) return;
    await this.untilQuiet(isDone);
    if (this.reports.length > 0) await this.until(isDone, limitMs);
  }

  private write(bytes: ArrayLike<number>): void {
    this.bytesSent += bytes.length;
    this.sentAt = this.roundTrip.now();
    this.line.write(Uint8Array.from(bytes));
  }

  private accept(report: Report): void {
    if (this.heard.length < MOST_HEARD) this.reports.push(report);
    if (GREETING_TAGS.includes(report.code) && report.bytes.length === 0) this.greeted = report;
    this.roundTrip.answered(report.code);
  }
}

/**
 * Reliable delivery over a line that loses and damages bytes. The satellite has no timers, so all
 * recovery is here. It keeps a one-byte sequence number, obeys a command only if it carries that
 * number, and sends the number in every report. A read has only a tag, and is simply repeated.
 *
 * `perform` sends commands in rounds, and keeps them in `unconfirmed`. Each report removes as many
 * from the front of that list as its sequence number has advanced; an advance of more than the list
 * holds means that the satellite has restarted. A round that ends in `return` or `transfer` draws a
 * report by itself, and any other is followed by an empty read. If the answer is late, empty reads
 * are sent, each with a new tag, until the latest is answered. The line keeps bytes in order, so
 * what is still unconfirmed then was lost, not delayed. Only then is it sent again, so no command
 * is obeyed twice. A lost report is left to the layer above, which gets `disturbed`.
 *
 * What is late follows from the measured round trip. Each round costs one, so on a line with a long
 * delay the rounds are longer.
 */

import { Emitter } from '../../shared/emitter';
import { UserError } from '../../shared/errors';
import type { Line } from '../../shared/satellite';
import { REPORT_OVERHEAD, ReportDecoder } from './decode';
import { encodeCommand, payloadOf, WRITE_OVERHEAD } from './encode';
import { SatelliteRestarted } from './failures';
import { LineHealth } from './line-health';
import {
  FIRST_TAG,
  MAX_BLOCK_BYTES,
  PREFIX,
  TAG_COUNT,
  type Command,
  type Report,
} from './protocol';
import { MOST_SAMPLE_BYTES, RoundTrip } from './round-trip';

/** How fast the slowest processor sends and receives. Timeouts assume no line is faster. */
const SLOWEST_BYTES_PER_SECOND = 4000;
const SLACK_MS = 25;
/**
 * How long to send prefixes after a silent try. A program that masks the link polls it only at
 * clock ticks, so this is longer than a tick.
 */
const WAKE_SECONDS = 0.025;
/** A faster link holds each byte until it is read, so more would only delay the retry. */
const MOST_WAKE_BYTES = 300;
const BLOCKS_PER_ROUND = 2;
/**
 * A round has one block more for each so many bytes that the line could carry in a round trip. That
 * is eight round trips' worth on a clean line, and little on a noisy one, whose blocks are short.
 */
const ROUND_TRIP_BYTES_PER_BLOCK = 256;
const COMMANDS_PER_ROUND = 64;

export interface LinkCounts {
  bytesToSp: number;
  bytesFromSp: number;
  retries: number;
  /** Frames that came with a bad checksum. */
  damaged: number;
}

/**
 * Gets the five commands across an unreliable line: each numbered command exactly once and in
 * order. One call at a time; `Station` does the queueing.
 */
export class Link {
  /** Frames that the satellite sent unasked. */
  readonly reports = new Emitter<Report>();
  readonly loose = new Emitter<Uint8Array>();
  /** The line is quiet again after something was lost, perhaps a report. */
  readonly disturbed = new Emitter();
  /** The satellite's sequence number has jumped, so it must have restarted. */
  readonly restarted = new Emitter();
  readonly health = new LineHealth(() => this.roundTrip.now());
  readonly counts: LinkCounts = { bytesToSp: 0, bytesFromSp: 0, retries: 0, damaged: 0 };

  private readonly decoder = new ReportDecoder({
    report: (report) => this.accept(report),
    loose: (bytes) => this.loose.emit(bytes),
    damaged: () => {
      this.counts.damaged++;
      this.suspect = true;
    },
  });
  /** The number of the first command in `unconfirmed`; unknown until a frame comes. */
  private sequence: number | undefined;
  private unconfirmed: Command[] = [];
  private restarts = 0;
  private tag = FIRST_TAG;
  private reply: Report | undefined;
  /** Those of the latest exchange, both ways. */
  private triedBytes = 0;
  private onBytes: (() => void) | undefined;
  private suspect = false;
  private cancelSettling: (() => void) | undefined;
  private closed = false;

  constructor(
    readonly line: Line,
    readonly roundTrip: RoundTrip = RoundTrip.of(line),
  ) {
    line.received.on((bytes) => {
      this.counts.bytesFromSp += bytes.length;
      this.decoder.push(bytes);
      this.onBytes?.();
      this.settle();
    });
  }

  /** How much longer than its bytes' own time an answer may take, by the measured round trip. */
  get latencyMs(): number {
    return this.roundTrip.allowanceMs + SLACK_MS;
  }

  /** One block. A count of zero only asks where the package is, which is the reply's address. */
  async read(address: number, count: number): Promise<Report> {
    for (;;) {
      const reply = await this.ask(address, Math.min(count, this.health.blockBytes));
      if (!reply) continue;
      this.unconfirmed = [];
      this.health.progressed(REPORT_OVERHEAD + reply.bytes.length);
      return reply;
    }
  }

  /**
   * Long writes go as several blocks, with the program held throughout.
   * `busyMs` is how long code that the last command transfers to may take to report.
   */
  async perform(commands: readonly Command[], busyMs = 0): Promise<void> {
    const restarts = this.restarts;
    const pending = [...commands];
    while (pending.length > 0) {
      const round = this.takeRound(pending);
      const frames = this.number(round);
      const { kind } = round[round.length - 1];
      const heardBefore = this.counts.bytesFromSp;
      let settled: boolean;
      if (kind === 'return' || kind === 'transfer') {
        await this.exchange(frames, () => this.unconfirmed.length === 0, { busyMs });
        settled = this.unconfirmed.length === 0;
        if (!settled) await this.failed(heardBefore);
      } else {
        settled = (await this.ask(0, 0, frames)) !== undefined;
        if (settled && this.unconfirmed.length > 0) await this.failed(heardBefore);
      }
      // Only a reply to the last thing sent proves that the rest was not obeyed.
      while (!settled) settled = (await this.ask(0, 0)) !== undefined;
      if (this.restarts !== restarts) throw new SatelliteRestarted();
      const obeyed = round.slice(0, Math.max(0, round.length - this.unconfirmed.length));
      if (obeyed.length > 0) this.health.progressed(obeyed.reduce(addSize, 0));
      pending.unshift(...this.unconfirmed.splice(0));
    }
  }

  /** Enters terminal mode without asking whether that worked, since asking would end it. */
  enterTerminalMode(): void {
    this.send(this.number([{ kind: 'terminal', text: new Uint8Array() }]));
  }

  /** Numbers a command that will draw no report, and gives its frame for the caller to send. */
  frameOf(command: Command): Uint8Array {
    return this.number([command])[0];
  }

  /** Emits `disturbed` once the line is quiet. */
  suspectLoss(): void {
    this.suspect = true;
  }

  close(): Promise<void> {
    this.closed = true;
    this.cancelSettling?.();
    this.onBytes?.();
    return this.line.close();
  }

  private takeRound(pending: Command[]): Command[] {
    const { blockBytes } = this.health;
    const round: Command[] = [];
    const { typicalMs } = this.roundTrip;
    const roundTripBytes = typicalMs / this.millisecondsFor(1);
    let room =
      (BLOCKS_PER_ROUND + Math.floor(roundTripBytes / ROUND_TRIP_BYTES_PER_BLOCK)) * blockBytes;
    while (pending.length > 0 && round.length < COMMANDS_PER_ROUND) {
      const command = pending[0];
      if (room <= 0 && payloadOf(command) > 0) break;
      if (command.kind === 'write' && command.bytes.length > blockBytes) {
        const { address, bytes } = command;
        round.push({ kind: 'write', address, bytes: bytes.subarray(0, blockBytes) });
        pending[0] = {
          ...command,
          address: address + blockBytes,
          bytes: bytes.subarray(blockBytes),
        };
      } else {
        round.push(command);
        pending.shift();
      }
      room -= payloadOf(round[round.length - 1]);
    }
    return round;
  }

  private number(commands: Command[]): Uint8Array[] {
    const first = (this.sequence ?? 0) + this.unconfirmed.length;
    this.unconfirmed.push(...commands);
    return commands.map((command, index) => encodeCommand(command, first + index));
  }

  /** One try at a read, sent behind `before`. */
  private async ask(
    address: number,
    count: number,
    before: Uint8Array[] = [],
  ): Promise<Report | undefined> {
    this.tag = FIRST_TAG + ((this.tag + 1) % TAG_COUNT);
    this.reply = undefined;
    const answer = (): Report | undefined => {
      const { reply } = this;
      const fits = reply?.bytes.length === count && (count === 0 || reply.address === address);
      return fits ? reply : undefined;
    };
    const heardBefore = this.counts.bytesFromSp;
    const frames = [...before, encodeCommand({ kind: 'read', address, count }, this.tag)];
    await this.exchange(frames, () => answer() !== undefined, { tag: this.tag, count });
    const reply = answer();
    if (!reply) await this.failed(heardBefore);
    return reply;
  }

  private async failed(heardBefore: number): Promise<void> {
    const anyBytesCame = this.counts.bytesFromSp !== heardBefore;
    // Until the round trip is known, silence does not mean that anything was lost.
    if (anyBytesCame || this.roundTrip.isKnown) this.counts.retries++;
    else this.roundTrip.backOff();
    this.suspect = true;
    await this.health.failed(anyBytesCame, this.triedBytes);
    const { bytesPerSecond } = this.line;
    if (Number.isFinite(bytesPerSecond) && this.counts.bytesFromSp === heardBefore) {
      const count = Math.min(MOST_WAKE_BYTES, Math.ceil(bytesPerSecond * WAKE_SECONDS));
      this.send([new Uint8Array(count).fill(PREFIX)]);
    }
  }

  /** `tag` and `count` are those of the read that `frames` end with, if they do. */
  private async exchange(
    frames: Uint8Array[],
    done: () => boolean,
    { tag, count = 0, busyMs = 0 }: { tag?: number; count?: number; busyMs?: number },
  ): Promise<void> {
    // Our bytes would interrupt a report that is on its way.
    if (this.decoder.receiving) await this.waitUntil(() => !this.decoder.receiving, this.quietMs);
    const { roundTrip } = this;
    const bytes = (this.triedBytes = this.send(frames) + REPORT_OVERHEAD + count);
    const travelMs = this.millisecondsFor(bytes);
    const isSample = bytes <= MOST_SAMPLE_BYTES && busyMs === 0;
    const dueAt = roundTrip.now() + travelMs;
    if (tag !== undefined) roundTrip.asked(tag, isSample ? travelMs : undefined);
    const spareMs = this.latencyMs + this.millisecondsFor(4) + 1000 * WAKE_SECONDS;
    await this.waitUntil(done, travelMs + busyMs + spareMs);
    if (this.closed) throw new UserError('the link was closed.');
    // Commands are sent again only once they are known to be lost, so this answers the last sending.
    if (tag === undefined && isSample && done()) roundTrip.arrived(dueAt);
    this.settle();
  }

  private send(frames: Uint8Array[]): number {
    const bytes = frames.length === 1 ? frames[0] : Buffer.concat(frames);
    this.counts.bytesToSp += bytes.length;
    if (!this.closed) this.line.write(bytes);
    return bytes.length;
  }

  /**
   * Waits past the limit while bytes keep coming, but for no more than a block of them; and if a
   * late answer has shown meanwhile that the limit was too short.
   */
  private waitUntil(done: () => boolean, limitMs: number): Promise<void> {
    if (this.closed) return Promise.resolve();
    return new Promise((resolve) => {
      const enough = this.counts.bytesFromSp + 2 * MAX_BLOCK_BYTES;
      let heard = this.counts.bytesFromSp;
      let allowedMs = this.latencyMs;
      const finish = (): void => {
        cancel();
        this.onBytes = undefined;
        resolve();
      };
      const expire = (): void => {
        if (this.latencyMs > allowedMs) {
          cancel = this.line.after(this.latencyMs - allowedMs, expire);
          allowedMs = this.latencyMs;
          return;
        }
        const now = this.counts.bytesFromSp;
        if (now === heard || now > enough || !this.decoder.receiving) return finish();
        heard = now;
        cancel = this.line.after(this.quietMs, expire);
      };
      let cancel = this.line.after(limitMs, expire);
      this.onBytes = () => {
        if (this.closed || done()) finish();
      };
    });
  }

  private settle(): void {
    this.cancelSettling?.();
    this.cancelSettling = undefined;
    if (this.closed || !(this.suspect || this.decoder.unfinished)) return;
    this.cancelSettling = this.line.after(this.quietMs, () => {
      this.suspect = false;
      this.disturbed.emit();
    });
  }

  private accept(report: Report): void {
    this.health.heard();
    const obeyed = (report.sequence - (this.sequence ?? report.sequence)) & 0xff;
    const lostCount = obeyed > this.unconfirmed.length;
    this.sequence = report.sequence;
    this.unconfirmed.splice(0, obeyed);
    if (lostCount) {
      this.restarts++;
      this.restarted.emit();
    }
    if (report.code < FIRST_TAG) return this.reports.emit(report);
    this.roundTrip.answered(report.code);
    if (report.code === this.tag) this.reply = report;
    else this.health.wasLate();
  }

  /** A gap this long is the end of what the satellite was sending. */
  private get quietMs(): number {
    return this.roundTrip.marginMs + SLACK_MS + this.millisecondsFor(4);
  }

  private millisecondsFor(bytes: number): number {
    return (1000 * bytes) / Math.min(this.line.bytesPerSecond, SLOWEST_BYTES_PER_SECOND);
  }
}

function addSize(total: number, command: Command): number {
  return total + WRITE_OVERHEAD + payloadOf(command);
}

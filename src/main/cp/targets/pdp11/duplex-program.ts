/**
 * Passes on what the duplex package sends for one program: its traps, its keys, and the output of
 * the writes that the package has answered itself. A trap is passed on only when all the output
 * before it has been written. The stream is freed as that is done, so a slow reader slows the program.
 */
import { STREAM_BYTES, type DuplexLink } from '../../../link/duplex/link';
import { MessageParser, type Message } from '../../../link/duplex/messages';
import type { Station } from '../../../link/station';
import type { GatheredWrites } from '../../target';
import type { DuplexPackage } from './duplex-package';

const FILES = 16;
/** Enough to keep the line full while text goes back to the satellite's own terminal. */
const FREED_EARLY_BYTES = 160;

export type TrapMessage = Extract<Message, { kind: 'trap' }>;

export class DuplexProgram {
  /** Grows with each piece of output, as a sign of life. */
  outputCount = 0;
  private readonly parser = new MessageParser();
  /** The latest for each descriptor. It stays, for output that is still on its way. */
  private readonly sinks = new Map<number, GatheredWrites>();
  private readonly gathering = new Set<number>();
  private unwritten = 0;
  /** Of the stream, received and not yet done with. */
  private pendingBytes = 0;
  /** The latest trap has been passed on; and, with that, all output has been written. */
  private trapPassed: Promise<unknown> = Promise.resolve();
  private allDone: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly station: Station,
    private readonly fitted: DuplexPackage,
    readonly link: DuplexLink,
    private readonly onTrap: (message: TrapMessage) => void,
  ) {
    link.received.on((bytes) => {
      for (const message of this.parser.push(bytes)) this.take(message);
      this.free(bytes.length, 0);
      void this.allDone.then(() => this.free(0, bytes.length));
    });
  }

  /** The program may be waiting for its output to be taken. */
  get isWriting(): boolean {
    return this.unwritten > 0;
  }

  gather(descriptor: number, sink: GatheredWrites): void {
    if (descriptor >= FILES || this.gathering.has(descriptor)) return;
    this.sinks.set(descriptor, sink);
    this.gathering.add(descriptor);
    this.mark(descriptor, 1);
  }

  stopGathering(descriptor?: number): void {
    for (const each of descriptor === undefined ? [...this.gathering] : [descriptor])
      if (this.gathering.delete(each)) this.mark(each, 0);
  }

  /** Once the ROM has the link again, reads the output that the package had not sent. */
  async salvage(): Promise<void> {
    if (this.sinks.size === 0) return;
    const { station, fitted } = this;
    const [end] = await station.read(fitted.addressOf('put'), 1);
    const { next } = this.link.stream;
    const stream = fitted.addressOf('stream');
    const parts = await Promise.all([
      station.read(stream + next, (end < next ? STREAM_BYTES : end) - next),
      station.read(stream, end < next ? end : 0),
    ]);
    for (const message of this.parser.push(Buffer.concat(parts)))
      if (message.kind === 'output') this.take(message);
  }

  private free(received: number, done: number): void {
    const kept = (): number => Math.max(0, this.pendingBytes - FREED_EARLY_BYTES);
    const keptBefore = kept();
    this.pendingBytes += received - done;
    this.link.free(received + keptBefore - kept());
  }

  private take(message: Message): void {
    if (message.kind === 'key') {
      this.station.keys.emit(Uint8Array.of(message.key));
    } else if (message.kind === 'count') {
      [...this.sinks.values()][0]?.count(message.calls);
    } else if (message.kind === 'trap') {
      this.allDone = this.trapPassed = this.allDone.then(() => this.onTrap(message));
    } else {
      const sink = this.sinks.get(message.descriptor);
      this.outputCount++;
      this.unwritten++;
      const written = this.trapPassed.then(() => sink?.write(message.bytes));
      this.allDone = Promise.all([this.allDone, written]).then(() => this.unwritten--);
    }
  }

  /** The next exchange that is waited for reports a dead link. */
  private mark(descriptor: number, value: number): void {
    const address = this.fitted.addressOf('gathering') + descriptor;
    this.link
      .perform({ operations: [{ kind: 'write', address, bytes: Uint8Array.of(value) }] })
      .catch(() => {});
  }
}

/**
 * The queue in front of Link, which does one thing at a time. `pump` takes operations in order, and
 * merges adjacent commands into a batch, so that a call's data and results share an exchange.
 *
 * A write holds the program: the communication package keeps the processor, at priority 7, until a
 * `return`. So while there is a program, each batch of commands ends in `return` or `transfer`, and
 * long operations are cut into blocks of `holdBytes`. The program never sees half a batch, and its
 * interrupts are served between batches. If a batch fails, all that is queued fails with it.
 *
 * With no program, an empty queue puts the satellite back in terminal mode. Keys then come as bare
 * bytes, like the remains of a damaged frame, so any that come during a line error are dropped.
 */

import { Emitter, type Events } from '../../shared/emitter';
import type { Line } from '../../shared/satellite';
import { payloadOf } from './encode';
import { Link, type LinkCounts } from './link';
import { MAX_BLOCK_BYTES, REPORT_CODES, type Command, type Report } from './protocol';
import type { RoundTrip } from './round-trip';

/** How long one block may keep a program's interrupts waiting. */
const HOLD_SECONDS = 1 / 15;
const MIN_HOLD_BYTES = 16;
/** Room for a call's results to travel with the last block of its data. */
const MERGE_ALLOWANCE = 32;
const RESTING_BLOCK_SECONDS = 0.25;

export interface StationOptions {
  /** The most data in one block while a program runs; by default a fifteenth of a second's worth. */
  blockBytes?: number;
  /** That of the line underneath, where the line given is a wrapper. */
  roundTrip?: RoundTrip;
}

/** The satellite's memory while its program is held. One operation at a time. */
export interface HeldMemory {
  read(address: number, count: number): Promise<Uint8Array>;
  write(writes: readonly [number, Uint8Array][]): Promise<void>;
}

type Work =
  | { whileHeld(memory: HeldMemory): Promise<void> }
  | { commands: Command[]; busyMs?: number; after?: 'program' | 'rest' }
  | { address: number; into: Uint8Array; blockBytes: number };

interface Job {
  work: Work;
  resolve(): void;
  reject(error: unknown): void;
}

/**
 * The far end of a link: a memory, a terminal and perhaps a running program. Operations happen in
 * the order asked, in blocks short enough for the program's interrupts to be served between them.
 */
export class Station {
  readonly keys = new Emitter<Uint8Array>();
  /** Frames that the satellite sent unasked. */
  readonly reports: Events<Report>;
  /** The line is quiet again after something was lost, perhaps a report. */
  readonly disturbed = new Emitter();
  /** The communication package has started afresh, which ends any program. */
  readonly restarted: Events;
  readonly downChanged: Events<boolean>;
  readonly counts: Readonly<LinkCounts>;
  /** `Infinity` on a simulated line at full speed. */
  readonly bytesPerSecond: number;
  /** With no program the package stays in control, and in terminal mode when nothing else goes on. */
  hasProgram = false;
  protected readonly link: Link;
  private readonly jobs: Job[] = [];
  private pumping = false;
  private wasDisturbed = false;
  private unsureKeys: Uint8Array[] = [];
  private readonly holdBytes: number;

  constructor(line: Line, options: StationOptions = {}) {
    const link = (this.link = new Link(line, options.roundTrip));
    this.reports = link.reports;
    this.restarted = link.restarted;
    this.downChanged = link.health.downChanged;
    this.counts = link.counts;
    this.bytesPerSecond = line.bytesPerSecond;
    this.holdBytes = options.blockBytes ?? this.bytesIn(HOLD_SECONDS);
    link.reports.on(({ code, bytes }) => {
      if (code === REPORT_CODES.key) this.keys.emit(bytes);
    });
    // Once for a batch, or a noisy load would leave hundreds of listeners' reads queued behind it.
    link.disturbed.on(() => {
      if (this.pumping) this.wasDisturbed = true;
      else this.disturbed.emit();
    });
    link.loose.on((bytes) => {
      if (this.hasProgram) link.suspectLoss();
      else if (this.pumping) this.unsureKeys.push(bytes);
      else this.keys.emit(bytes);
    });
  }

  get busy(): boolean {
    return this.pumping;
  }

  /** Nothing has come from the satellite for a while, though it has been asked. */
  get isDown(): boolean {
    return this.link.health.down;
  }

  /** The longest block that is likely to arrive whole, judging by the line's errors. */
  get safeBlockBytes(): number {
    return this.link.health.blockBytes;
  }

  /** How long an answer takes beyond its bytes' own time, as measured. */
  get roundTripMs(): number {
    return this.link.roundTrip.typicalMs;
  }

  /** Operations fail once the line has been useless for this long. At first, they never do. */
  setTimeLimit(milliseconds: number): void {
    this.link.health.timeLimitMs = milliseconds;
  }

  forgetRetries(): void {
    this.link.counts.retries = 0;
  }

  /** A timer on the line's own clock, which is virtual if the satellite's is. Gives its canceller. */
  after(milliseconds: number, callback: () => void): () => void {
    return this.link.line.after(milliseconds, callback);
  }

  /** Asks where the communication package is. It must come before any other operation. */
  async findPackageAddress(): Promise<number> {
    return (await this.link.read(0, 0)).address;
  }

  /** `longBlocks` is faster, but keeps a running program's interrupts waiting. */
  async read(address: number, count: number, longBlocks = false): Promise<Uint8Array> {
    const into = new Uint8Array(count);
    const blockBytes = this.hasProgram && !longBlocks ? this.holdBytes : Infinity;
    await this.enqueue({ address, into, blockBytes });
    return into;
  }

  async write(address: number, bytes: Uint8Array): Promise<void> {
    await Promise.all(
      pieces(bytes, this.hasProgram ? this.holdBytes : Infinity).map(([offset, piece]) =>
        this.enqueue({ commands: [{ kind: 'write', address: address + offset, bytes: piece }] }),
      ),
    );
  }

  /** The program sees all of these writes or none. */
  writeTogether(writes: readonly [number, Uint8Array][]): Promise<void> {
    return this.enqueue({ commands: writes.map(writeCommand) });
  }

  /** Neither the program nor any other operation comes between the steps of `work`. */
  whileHeld(work: (memory: HeldMemory) => Promise<void>): Promise<void> {
    return this.enqueue({ whileHeld: work });
  }

  /**
   * Runs the code at `address`, which must send some report within `busyMs`. `after` says what it
   * leaves in control.
   */
  transfer(
    address: number,
    after: 'program' | 'rest',
    options: { writes?: readonly [number, Uint8Array][]; busyMs?: number } = {},
  ): Promise<void> {
    const writes = (options.writes ?? []).map(writeCommand);
    const commands: Command[] = [...writes, { kind: 'transfer', address }];
    return this.enqueue({ commands, after, busyMs: options.busyMs });
  }

  /** Shows text on the satellite's own terminal. */
  async print(text: Uint8Array): Promise<void> {
    const size = this.hasProgram ? this.holdBytes : this.bytesIn(RESTING_BLOCK_SECONDS);
    await Promise.all(
      pieces(text, size).map(([, piece]) =>
        this.enqueue({ commands: [{ kind: 'terminal', text: piece }] }),
      ),
    );
  }

  /** Leaves a satellite with no program in terminal mode. */
  async close(): Promise<void> {
    await new Promise(setImmediate);
    await this.link.close();
  }

  private bytesIn(seconds: number): number {
    const bytes = Math.min(MAX_BLOCK_BYTES, this.bytesPerSecond * seconds);
    return Math.max(MIN_HOLD_BYTES, Math.round(bytes) & ~1);
  }

  private enqueue(work: Work): Promise<void> {
    return new Promise((resolve, reject) => {
      this.jobs.push({ work, resolve, reject });
      if (this.pumping) return;
      this.pumping = true;
      // Deferred, so that operations queued in the same turn share an exchange.
      queueMicrotask(() => void this.pump());
    });
  }

  private async pump(): Promise<void> {
    const { counts } = this.link;
    while (this.jobs.length > 0) {
      const batch = this.takeBatch();
      const troubleBefore = counts.retries + counts.damaged;
      try {
        await this.carryOut(batch.map((job) => job.work));
        for (const job of batch) job.resolve();
      } catch (error) {
        for (const job of [...batch, ...this.jobs.splice(0)]) job.reject(error);
      }
      // The callers may queue more at once, and entering terminal mode would then be wasted.
      if (this.jobs.length === 0 && !this.hasProgram) await new Promise(setImmediate);
      // After trouble, loose bytes may be the remains of a frame, which a shell must not see.
      const keys = this.unsureKeys.splice(0);
      if (counts.retries + counts.damaged === troubleBefore) keys.forEach((k) => this.keys.emit(k));
      if (this.wasDisturbed) this.disturbed.emit();
      this.wasDisturbed = false;
    }
    this.pumping = false;
    if (!this.hasProgram) this.link.enterTerminalMode();
  }

  private takeBatch(): Job[] {
    let room = this.holdBytes + MERGE_ALLOWANCE;
    let count = 0;
    for (const { work } of this.jobs) {
      if (!('commands' in work)) break;
      room -= work.commands.reduce((total, command) => total + payloadOf(command), 0);
      if (room < 0) break;
      count++;
      if (work.after) break;
    }
    return this.jobs.splice(0, Math.max(1, count));
  }

  private async carryOut(batch: Work[]): Promise<void> {
    const last = batch[batch.length - 1];
    if ('whileHeld' in last) return this.hold(last.whileHeld);
    if ('into' in last) return this.fill(last.address, last.into, last.blockBytes);
    const commands = batch.flatMap((work) => ('commands' in work ? work.commands : []));
    if (this.hasProgram && !last.after) commands.push({ kind: 'return' });
    if (last.after === 'program') this.hasProgram = true;
    await this.link.perform(commands, last.busyMs);
    if (last.after === 'rest') this.hasProgram = false;
  }

  private async hold(work: (memory: HeldMemory) => Promise<void>): Promise<void> {
    const memory: HeldMemory = {
      read: async (address, count) => {
        const into = new Uint8Array(count);
        await this.fill(address, into, Infinity);
        return into;
      },
      write: (writes) => this.link.perform(writes.map(writeCommand)),
    };
    // Any write holds the program, even one of nothing.
    if (this.hasProgram) await memory.write([[0, new Uint8Array()]]);
    await work(memory);
    if (this.hasProgram) await this.link.perform([{ kind: 'return' }]);
  }

  private async fill(address: number, into: Uint8Array, blockBytes: number): Promise<void> {
    for (let done = 0; done < into.length;) {
      const count = Math.min(into.length - done, blockBytes);
      const { bytes } = await this.link.read(address + done, count);
      into.set(bytes, done);
      done += bytes.length;
    }
  }
}

function writeCommand([address, bytes]: [number, Uint8Array]): Command {
  return { kind: 'write', address, bytes };
}

function pieces(bytes: Uint8Array, size: number): [number, Uint8Array][] {
  const result: [number, Uint8Array][] = [];
  for (let at = 0; at < bytes.length; at += size) result.push([at, bytes.subarray(at, at + size)]);
  return result;
}

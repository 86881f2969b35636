/**
 * The central processor's end of the duplex package, for as long as one program runs.
 *
 * Jobs are done in order. Each is a few operations that share a frame, and so happen together;
 * `Sender` delivers the frames. Nothing passes a read until all its data has come, or a transfer
 * until it is obeyed, except the link's own chores: freeing what has been received, and asking again.
 *
 * The package sends its stream, the program's ring and replies with no timers and no repeats. Each
 * frame says where its bytes lie, so a loss shows as a gap, or as damage. The package is then wound
 * back, or asked for the rest of the read.
 */
import { Emitter } from '../../../shared/emitter';
import type { Link } from '../link';
import { MOST_BODY_BYTES, type Frame } from './frames';
import {
  COPIED_BYTES,
  encodeOperations,
  FREE_UNIT_BYTES,
  isAnswer,
  MOST_PRINT_BYTES,
  writeWords,
  type Operation,
} from './operations';
import { Receiver } from './receiver';
import { RingReader } from './ring-reader';
import { Sender } from './sender';

export const STREAM_BYTES = 256;
/** With more of the stream unfreed, the longest message might find no room. */
const MOST_UNFREED_BYTES = 127;
/** Freeing less than this is not worth a byte in another frame. */
const WORTH_FREEING_BYTES = 80;
/** The program's ring is freed when this much of it has come. */
const RING_SHARE = 0.45;
/** Room in each frame for the chores. */
const CHORE_BYTES = 1;
/** An acknowledgement of a call's answer waits for up to three ticks. */
const ANSWER_MS = 60;

/** The addresses of the package's variables. */
export interface Variables {
  /** `target` follows it. */
  held: number;
  piece: number;
  /** `ring.sent` and `ring` follow it. */
  sent: number;
  /** Where a short read is sent from. */
  copied: number;
}

export interface Job {
  operations: Operation[];
  /** Nothing more is sent until it is obeyed, which may take so long. */
  busyMs?: number;
  /** For a read, which has no operations. */
  read?: { address: number; into: Uint8Array; pieceBytes: number };
}

interface Waiting extends Job {
  resolve(): void;
  reject(error: unknown): void;
}

export interface Ring {
  /** Of its four pointers: put, taken, start and end. */
  address: number;
  reader: RingReader;
  listener(bytes: Uint8Array): void;
  unfreed: number;
}

/** A chore is wanted, is on its way, or is wanted again once that has arrived. */
type ChoreState = 'wanted' | 'sent' | 'again' | undefined;

export class DuplexLink {
  /** Each byte of the stream, once and in order. `free` must follow. */
  readonly received = new Emitter<Uint8Array>();
  /** An answer is overdue for so many tries in a row, and is about to be asked for again. */
  readonly timedOut = new Emitter<number>();
  /** The link has been given up. */
  readonly failed = new Emitter<unknown>();
  readonly stream = new RingReader(0, STREAM_BYTES, 0);
  ring?: Ring;

  private readonly sender: Sender;
  private readonly receiver: Receiver;
  private readonly jobs: Waiting[] = [];
  private readonly underWay = new Set<Waiting>();
  private barrier?: Waiting;
  private reading?: { done: number; next: number; request: ChoreState };
  private rewinding: ChoreState;
  private unfreed = 0;
  private pieceBytes = 0;
  private tries = 0;
  private state: 'new' | 'open' | 'recovering' | 'closed' = 'new';
  private error: unknown;
  private isFlushing = false;

  constructor(
    private readonly link: Link,
    private readonly variables: Variables,
    isMasking: boolean,
  ) {
    this.sender = new Sender(link, (bytes) => this.write(bytes), isMasking);
    this.receiver = new Receiver(link, {
      frame: (frame) => this.accept(frame),
      damaged: () => this.rewind(),
    });
  }

  get isBusy(): boolean {
    return this.jobs.length + this.underWay.size > 0 || !this.sender.isIdle;
  }

  /** Whether any frame has come from the package. */
  get hasAnswered(): boolean {
    return this.receiver.frameCount > 0;
  }

  static fits(operations: readonly Operation[]): boolean {
    const most = operations.at(-1)?.kind === 'print' ? MOST_PRINT_BYTES : MOST_BODY_BYTES;
    return encodeOperations(operations).length + CHORE_BYTES <= most;
  }

  /** Jobs may be given before this. */
  open(): void {
    if (this.state === 'new') this.state = 'open';
    this.flush();
  }

  close(error: unknown): void {
    if (this.state === 'closed') return;
    [this.state, this.error] = ['closed', error];
    this.receiver.close();
    for (const job of [...this.underWay, ...this.jobs.splice(0)]) job.reject(error);
  }

  perform(job: Job): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.state === 'closed') return reject(this.error);
      this.jobs.push({ ...job, resolve, reject });
      this.flushSoon();
    });
  }

  /** So many more bytes of the stream are done with. */
  free(count: number): void {
    this.unfreed += count;
    this.flushSoon();
  }

  /** Has the package send again whatever has not come. */
  rewind(): void {
    const { reading } = this;
    this.rewinding = again(this.rewinding);
    if (reading) reading.request = again(reading.request);
    this.flushSoon();
  }

  write(bytes: ArrayLike<number>): void {
    this.link.counts.bytesToSp += bytes.length;
    this.link.line.write(Uint8Array.from(bytes));
  }

  hear(bytes: Uint8Array): void {
    this.receiver.hear(bytes);
  }

  /** Deferred, so that jobs given in the same turn share a frame. */
  private flushSoon(): void {
    if (this.isFlushing) return;
    this.isFlushing = true;
    queueMicrotask(() => {
      this.isFlushing = false;
      this.flush();
    });
  }

  private flush(): void {
    let hasSent = false;
    while (this.state === 'open' && !this.sender.isFull && this.sendFrame()) hasSent = true;
    if (hasSent) this.restartTimeout();
  }

  private sendFrame(): boolean {
    const afterwards: (() => void)[] = [];
    const operations = this.takeChores(afterwards);
    const jobs = this.takeJobs(operations);
    operations.push(...jobs.flatMap((job) => job.operations));
    if (operations.at(-1)?.kind !== 'print') operations.push(...this.takeRequest(afterwards));
    const least = operations.length === 0 ? MOST_UNFREED_BYTES + 1 : WORTH_FREEING_BYTES;
    if (this.unfreed >= least) {
      operations.unshift({ kind: 'free', units: Math.floor(this.unfreed / FREE_UNIT_BYTES) });
      this.unfreed %= FREE_UNIT_BYTES;
    }
    if (operations.length === 0 && jobs.length === 0) return false;
    this.sender.send({
      body: encodeOperations(operations),
      busyMs: jobs.at(-1)?.busyMs ?? 0,
      heldBackMs: isAnswer(operations.at(-1)) ? ANSWER_MS : 0,
      obeyed: () => {
        for (const step of afterwards) step();
        for (const job of jobs) if (!job.read) this.complete(job);
      },
    });
    return true;
  }

  private takeChores(afterwards: (() => void)[]): Operation[] {
    const { ring, variables } = this;
    const operations: Operation[] = [];
    if (this.rewinding === 'wanted') {
      const positions = [this.stream, ...(ring ? [ring.reader] : [])].map((each) => each.rewind());
      operations.push(writeWords(variables.sent, ...positions));
      this.rewinding = 'sent';
      afterwards.push(() => (this.rewinding = arrived(this.rewinding)));
    }
    if (ring && ring.unfreed >= ring.reader.size * RING_SHARE) {
      operations.push(writeWords(ring.address + 2, ring.reader.next));
      ring.unfreed = 0;
    }
    return operations;
  }

  /** As many as fit behind `before`. A read has a frame to itself, but for the chores. */
  private takeJobs(before: readonly Operation[]): Waiting[] {
    const taken: Waiting[] = [];
    let operations = before;
    while (!this.barrier && this.jobs.length > 0) {
      const [job] = this.jobs;
      const mustEnd = operations.at(-1)?.kind === 'print' && job.operations[0]?.kind !== 'print';
      const joined = [...operations, ...job.operations];
      const isTooLong =
        !DuplexLink.fits(joined) || encodeOperations(joined).length > this.link.health.blockBytes;
      if (operations.length > 0 && (mustEnd || isTooLong || job.read)) break;
      operations = joined;
      taken.push(this.jobs.shift()!);
      this.underWay.add(job);
      if (job.read || job.busyMs !== undefined) this.barrier = job;
      if (job.read) this.reading = { done: 0, next: 0, request: 'wanted' };
    }
    return taken;
  }

  private takeRequest(afterwards: (() => void)[]): Operation[] {
    const { reading } = this;
    if (reading?.request !== 'wanted') return [];
    const { address, into, pieceBytes } = this.barrier!.read!;
    const count = into.length - reading.done;
    const operations: Operation[] = [{ kind: 'read', address: address + reading.done, count }];
    const piece = Math.min(pieceBytes, this.link.health.blockBytes);
    if (Math.min(piece, count) !== Math.min(this.pieceBytes, count))
      operations.unshift(writeWords(this.variables.piece, (this.pieceBytes = piece)));
    reading.request = 'sent';
    reading.next = count > COPIED_BYTES ? address + reading.done : this.variables.copied;
    afterwards.push(() => (reading.request = arrived(reading.request)));
    return operations;
  }

  private complete(job: Waiting): void {
    this.underWay.delete(job);
    if (job === this.barrier) this.barrier = this.reading = undefined;
    job.resolve();
  }

  private accept({ kind, sequence, position, bytes }: Frame): void {
    this.tries = 0;
    let hasProgressed = this.sender.confirm(sequence);
    const { ring } = this;
    if (kind === 'reply') {
      hasProgressed = this.takeReply(position, bytes) || hasProgressed;
    } else if (kind === 'stream' || ring) {
      const fresh = (kind === 'stream' ? this.stream : ring!.reader).take(position, bytes);
      // Until a rewind has arrived, gaps are to be expected.
      if (!fresh && !this.rewinding) this.rewind();
      else if (fresh?.length) this.passOn(kind, fresh);
    }
    if (hasProgressed) this.restartTimeout();
    this.flushSoon();
  }

  private passOn(kind: Frame['kind'], bytes: Uint8Array): void {
    this.link.health.progressed(bytes.length);
    if (kind === 'stream') return this.received.emit(bytes);
    this.ring!.unfreed += bytes.length;
    this.ring!.listener(bytes);
  }

  /** What comes before the latest request is confirmed may be from an earlier one. */
  private takeReply(address: number, bytes: Uint8Array): boolean {
    const { reading, barrier } = this;
    if (!reading || reading.request) return false;
    const { into } = barrier!.read!;
    if (address !== (reading.next & 0xffff) || reading.done + bytes.length > into.length) {
      reading.request = 'wanted';
      return false;
    }
    into.set(bytes, reading.done);
    reading.next += bytes.length;
    this.link.health.progressed(bytes.length);
    if ((reading.done += bytes.length) === into.length) this.complete(barrier!);
    return true;
  }

  private restartTimeout(): void {
    this.receiver.expectNothing();
    if (this.state !== 'open' || (this.sender.isIdle && !this.reading)) return;
    this.receiver.expectAnswer(this.sender.travelMs, (wasHeard) => void this.recover(wasHeard));
  }

  private async recover(anyBytesCame: boolean): Promise<void> {
    this.state = 'recovering';
    this.link.counts.retries++;
    try {
      await this.link.health.failed(anyBytesCame);
    } catch (error) {
      return this.failed.emit(error);
    }
    if (this.state === 'recovering') this.timedOut.emit(++this.tries);
    if (this.state !== 'recovering') return;
    this.state = 'open';
    if (!this.sender.isIdle) this.sender.sendAgain(!anyBytesCame && this.tries > 1);
    else if (this.reading) this.reading.request = 'wanted';
    // A needless repeat that lost a byte would hold the program, so a fresh frame must come last.
    this.rewinding = again(this.rewinding);
    this.flush();
    this.restartTimeout();
  }
}

const again = (state: ChoreState): ChoreState =>
  state === 'sent' || state === 'again' ? 'again' : 'wanted';

const arrived = (state: ChoreState): ChoreState => (state === 'again' ? 'wanted' : undefined);

import { Emitter } from '../../../shared/emitter';
import { whileWatched, type Feed } from '../api/feed';

const KEPT_BYTES = 1 << 20;
const CHUNK_BYTES = 64 << 10;
/** Output waits while a viewer is this far behind. */
const HIGH_WATER_BYTES = 128 << 10;
/** A viewer that takes nothing for this long, as in a hidden tab, holds up nothing. */
const PATIENCE_MS = 1000;
const NEWLINE = 0o12;
/** Asks a terminal what it is, or where its cursor is. */
// eslint-disable-next-line no-control-regex -- this is the terminal's code
const QUESTION = /\x1b\[[>?]?\d*[cn]/;

interface Viewer {
  /** How much of all the output it has taken. */
  taken: number;
  isStalled: boolean;
}

/** The latest output of a terminal, in a ring, and the viewers that are reading it. */
export class Scrollback {
  private ring?: Uint8Array;
  private start = 0;
  private end = 0;
  /** How much of all the output some viewer has been sent. */
  private sent = 0;
  /** Where the output of the program that is there now begins. */
  private programStart?: number;
  private readonly viewers = new Set<Viewer>();
  private readonly grew = new Emitter();
  private readonly viewerMoved = new Emitter();

  get hasText(): boolean {
    return this.end > this.start;
  }

  append(bytes: Uint8Array): void {
    const ring = (this.ring ??= new Uint8Array(KEPT_BYTES));
    for (const byte of bytes) ring[this.end++ % KEPT_BYTES] = byte;
    this.start = Math.max(this.start, this.end - KEPT_BYTES);
    this.grew.emit();
  }

  noteProgram(isThere: boolean): void {
    this.programStart = isThere ? (this.programStart ?? this.end) : undefined;
  }

  /** Forgets all that has been kept; viewers then get `bytes`. */
  restartWith(bytes: Uint8Array): void {
    this.start = this.end;
    this.append(bytes);
  }

  /** Settles once there is room for more: this is what slows a flood to the viewers' pace. */
  async drained(): Promise<void> {
    for (const viewer of this.viewers) {
      while (!viewer.isStalled && this.end - viewer.taken > HIGH_WATER_BYTES) {
        await this.moveOf(viewer);
      }
    }
  }

  /**
   * Sends all that is kept as one value, then each new piece. A viewer answers no question in that
   * first value, so it stops short of one that a program has asked while nobody looked.
   */
  async view(feed: Feed<Uint8Array>): Promise<void> {
    feed.stopped.throwIfAborted();
    const viewer = { taken: this.firstOpenQuestion() ?? this.end, isStalled: false };
    let wake = (): void => {};
    this.viewers.add(viewer);
    whileWatched(feed, this.grew, () => wake());
    feed.stopped.addEventListener('abort', () => this.viewers.delete(viewer));

    const kept = this.slice(this.start, viewer.taken);
    const isFull = this.end - this.start === KEPT_BYTES;
    this.sent = Math.max(this.sent, viewer.taken);
    // A full ring may begin in the middle of a character or an escape sequence.
    await feed.send(isFull ? kept.subarray(kept.indexOf(NEWLINE) + 1) : kept);
    while (!feed.stopped.aborted) {
      if (viewer.taken === this.end) await new Promise<void>((resolve) => (wake = resolve));
      const from = Math.max(viewer.taken, this.start);
      const to = Math.min(this.end, from + CHUNK_BYTES);
      if (!feed.stopped.aborted) this.sent = Math.max(this.sent, to);
      await feed.send(this.slice(from, to));
      Object.assign(viewer, { taken: to, isStalled: false });
      this.viewerMoved.emit();
    }
  }

  private firstOpenQuestion(): number | undefined {
    if (this.programStart === undefined) return undefined;
    const from = Math.max(this.start, this.sent, this.programStart);
    const offset = Buffer.from(this.slice(from, this.end)).toString('latin1').search(QUESTION);
    return offset < 0 ? undefined : from + offset;
  }

  private moveOf(viewer: Viewer): Promise<void> {
    return new Promise((resolve) => {
      const taken = viewer.taken;
      const finish = (): void => {
        viewer.isStalled = viewer.taken === taken;
        clearTimeout(timer);
        unsubscribe();
        resolve();
      };
      const timer = setTimeout(finish, PATIENCE_MS);
      const unsubscribe = this.viewerMoved.on(() => viewer.taken !== taken && finish());
    });
  }

  private slice(from: number, to: number): Uint8Array {
    if (!this.ring) return new Uint8Array();
    const offset = from % KEPT_BYTES;
    const first = this.ring.subarray(offset, offset + to - from);
    return Buffer.concat([first, this.ring.subarray(0, to - from - first.length)]);
  }
}

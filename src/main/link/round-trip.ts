/**
 * How long answers take on a line, beyond the time of their own bytes. The estimate is that of
 * RFC 6298: a smoothed mean, and a margin of four mean deviations. A read's tag comes back in its
 * answer, so even an answer that was given up for lost is a sample, and is never taken for that of
 * a later try. That is how a long delay is learnt from short time-outs.
 *
 * A line whose `latencyMs` is 0 is exact, and is not measured: runs in virtual time must repeat.
 */

import type { Line } from '../../shared/satellite';

const MEAN_GAIN = 1 / 8;
const DEVIATION_GAIN = 1 / 4;
const DEVIATIONS = 4;
const MOST_BACKED_OFF_MS = 500;
/** However long a line once stalled, a lost frame is missed within this time. */
const MOST_ALLOWANCE_MS = 15_000;

/** A line with a longer round trip is refused: merely connecting would take half a minute. */
export const LONGEST_ROUND_TRIP_MS = 5000;
/** A longer exchange is no sample, since an error in the line's rate would swamp it. */
export const MOST_SAMPLE_BYTES = 128;

const estimates = new WeakMap<Line, RoundTrip>();

export class RoundTrip {
  private meanMs: number | undefined;
  private deviationMs = 0;
  private latestMs = 0;
  private backedOffMs = 0;
  /** When each unanswered tag would have come back over a line with no delay. */
  private readonly dueAt = new Map<number, number>();

  private constructor(private readonly line: Line) {}

  /** All who use a line share what has been learnt of it. */
  static of(line: Line): RoundTrip {
    if (!estimates.has(line)) estimates.set(line, new RoundTrip(line));
    return estimates.get(line)!;
  }

  get isKnown(): boolean {
    return this.meanMs !== undefined || this.line.latencyMs === 0;
  }

  /** What the next answer is likely to take. A stall that is over does not count. */
  get typicalMs(): number {
    return Math.min(this.meanMs ?? 0, this.latestMs);
  }

  /** How much longer than usual an answer may take, and so the longest gap within one. */
  get marginMs(): number {
    const measured = Math.min(MOST_ALLOWANCE_MS, DEVIATIONS * this.deviationMs);
    return Math.max(this.line.latencyMs, measured);
  }

  /** How long to wait for an answer. */
  get allowanceMs(): number {
    if (this.meanMs === undefined) return Math.max(this.line.latencyMs, this.backedOffMs);
    return Math.min(MOST_ALLOWANCE_MS, this.meanMs + this.marginMs);
  }

  /** Milliseconds on the line's clock. */
  now(): number {
    return this.line.now?.() ?? performance.now();
  }

  /** A try was met by silence. Until there is a sample, that doubles the allowance. */
  backOff(): void {
    this.backedOffMs = Math.min(MOST_BACKED_OFF_MS, 2 * this.allowanceMs);
  }

  /** A read has been sent. `bytesMs` is its bytes' time and its answer's, if it is to be a sample. */
  asked(tag: number, bytesMs: number | undefined): void {
    if (bytesMs === undefined) this.dueAt.delete(tag);
    else this.dueAt.set(tag, this.now() + bytesMs);
  }

  answered(tag: number): void {
    const dueAt = this.dueAt.get(tag);
    this.dueAt.delete(tag);
    if (dueAt !== undefined) this.arrived(dueAt);
  }

  /** An answer has just come, which a line with no delay would have brought at `dueAt`. */
  arrived(dueAt: number): void {
    if (this.line.latencyMs === 0) return;
    const sample = (this.latestMs = Math.max(0, this.now() - dueAt));
    if (this.meanMs === undefined) {
      this.meanMs = sample;
      // Half of the RFC's, since the line's own latency is a margin already.
      this.deviationMs = sample / 4;
      return;
    }
    this.deviationMs += DEVIATION_GAIN * (Math.abs(sample - this.meanMs) - this.deviationMs);
    this.meanMs += MEAN_GAIN * (sample - this.meanMs);
  }
}

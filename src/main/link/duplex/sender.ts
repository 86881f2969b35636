/**
 * Gets frames to the duplex package, each exactly once and in order. The package obeys only the
 * frame with its next sequence number, and every frame from it has that number's low bits. Up to
 * three frames are on their way at a time. If the oldest is not acknowledged in time, all are sent
 * again as they were: a repeat fails the package's check, and only draws an acknowledgement.
 *
 * Only a frame that was sent once can measure the round trip. So, as in TCP, a time-out that may
 * have been too short doubles the wait, until such a frame has been acknowledged.
 */
import { bytesMs } from '../baud';
import type { Link } from '../link';
import { PREFIX } from '../protocol';
import { CareLevel } from './care';
import { encodeFrame, FRAME_OVERHEAD, SEQUENCE_COUNT } from './frames';

const WINDOW = SEQUENCE_COUNT - 1;
/** The slowest processor's time to obey a frame, in which the next must not begin. */
const OBEY_MS = { each: 0.5, perByte: 0.025 };
const MOST_ADDED_MS = 4000;

export interface Outgoing {
  body: number[];
  /** How long code that it transfers to may keep the processor. */
  busyMs: number;
  /** How long the package may keep the acknowledgement back. */
  heldBackMs: number;
  obeyed(): void;
}

export class Sender {
  private readonly unconfirmed: Outgoing[] = [];
  private readonly level: CareLevel;
  /** The number of the first in `unconfirmed`. */
  private sequence = 0;
  private timed?: { frame: Outgoing; dueAt: number };
  private addedMs = 0;

  constructor(
    private readonly link: Link,
    private readonly write: (bytes: number[]) => void,
    isMasking: boolean,
  ) {
    this.level = new CareLevel(link.line.bytesPerSecond, isMasking);
  }

  get isIdle(): boolean {
    return this.unconfirmed.length === 0;
  }

  get isFull(): boolean {
    return this.unconfirmed.length === WINDOW;
  }

  /** How long all that is unconfirmed takes to reach the package and be obeyed. */
  get travelMs(): number {
    const bytes = this.unconfirmed.reduce((sum, _, index) => sum + this.encode(index).length, 0);
    const extraMs = Math.max(
      0,
      ...this.unconfirmed.map((frame) => frame.busyMs + frame.heldBackMs),
    );
    return bytesMs(this.link.line, bytes) + extraMs + this.addedMs;
  }

  send(frame: Outgoing): void {
    const { line, roundTrip } = this.link;
    const bytes = this.encode(this.unconfirmed.push(frame) - 1);
    const dueAt = roundTrip.now() + bytesMs(line, bytes.length + FRAME_OVERHEAD);
    if (this.unconfirmed.length === 1) this.timed = { frame, dueAt };
    this.write(bytes);
  }

  /** The wait does not grow on a line that has fallen silent, so that its return is soon noticed. */
  sendAgain(isSilent: boolean): void {
    const { line, latencyMs } = this.link;
    if (!isSilent && line.latencyMs > 0)
      this.addedMs = Math.min(MOST_ADDED_MS, 2 * this.addedMs + latencyMs);
    this.timed = undefined;
    this.level.failed();
    this.write(this.unconfirmed.flatMap((_, index) => this.encode(index)));
  }

  /** Takes the sequence number of a frame from the package. True if it confirms any of ours. */
  confirm(sequence: number): boolean {
    const count = (sequence - this.sequence) & (SEQUENCE_COUNT - 1);
    if (count > this.unconfirmed.length) return false;
    this.sequence = (this.sequence + count) & 0xffff;
    for (const frame of this.unconfirmed.splice(0, count)) {
      if (frame === this.timed?.frame) {
        this.link.roundTrip.arrived(this.timed.dueAt);
        this.addedMs = 0;
      }
      this.level.succeeded();
      this.link.health.progressed(frame.body.length);
      frame.obeyed();
    }
    return count > 0;
  }

  private encode(index: number): number[] {
    const [before, frame] = [this.unconfirmed[index - 1], this.unconfirmed[index]];
    const gap = before ? Math.floor((obeyMs(before) * this.link.line.bytesPerSecond) / 1000) : 0;
    const care = this.level.careFor(obeyMs(frame) + frame.busyMs);
    const bytes = encodeFrame(frame.body, this.sequence + index, care);
    return [...new Array<number>(gap).fill(PREFIX), ...bytes];
  }
}

function obeyMs({ body }: Outgoing): number {
  return OBEY_MS.each + body.length * OBEY_MS.perByte;
}

/** The two directions of a link on which a byte waits until it is taken, so that none is overrun. */
import { ByteQueue } from '../byte-queue';
import type { Timeline } from '../timeline';

/** How long each byte takes in one direction. */
export interface Pace {
  /** Called as a byte starts. Gives the nanoseconds that it takes, which may be 0. */
  begin(): number;
  end?(): void;
}

export const steadyPace = (byteTime: number): Pace => ({ begin: () => byteTime });

function travel(timeline: Timeline, pace: Pace, arrive: () => void): void {
  const finish = (): void => {
    pace.end?.();
    arrive();
  };
  const time = pace.begin();
  if (time === 0) finish();
  else timeline.schedule(time, 'device', finish);
}

/** Towards the satellite. The next byte travels while the last one waits in the buffer. */
export class Inbound {
  isReady = false;
  byte = 0;
  private readonly queue = new ByteQueue();
  private next: 'none' | 'travelling' | 'arrived' = 'none';

  constructor(
    private readonly timeline: Timeline,
    private readonly pace: Pace,
    private readonly changed: (isReady: boolean) => void,
  ) {}

  receive(bytes: Uint8Array): void {
    this.queue.pushAll(bytes);
    this.advance();
  }

  take(): number {
    const { byte } = this;
    this.isReady = false;
    this.changed(false);
    this.advance();
    return byte;
  }

  private advance(): void {
    if (this.next === 'arrived' && !this.isReady) {
      this.next = 'none';
      this.byte = this.queue.shift();
      this.isReady = true;
      this.changed(true);
    }
    if (this.next !== 'none' || this.queue.length === 0) return;
    this.next = 'travelling';
    travel(this.timeline, this.pace, this.arrive);
  }

  private readonly arrive = (): void => {
    this.next = 'arrived';
    this.advance();
  };
}

/** Away from the satellite. A byte that is written too soon replaces the one on its way. */
export class Outbound {
  isReady = true;
  private byte = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly pace: Pace,
    private readonly send: (byte: number) => void,
    private readonly changed: (isReady: boolean) => void,
  ) {
    changed(true);
  }

  put(byte: number): void {
    this.byte = byte;
    if (!this.isReady) return;
    this.isReady = false;
    this.changed(false);
    travel(this.timeline, this.pace, this.arrive);
  }

  private readonly arrive = (): void => {
    this.send(this.byte);
    this.isReady = true;
    this.changed(true);
  };
}

/** Where a link's device sits, and how it reaches the central processor. */
export interface Wiring {
  address: number;
  /** The receiver's vector. The transmitter's is the next. */
  vector: number;
  inward: Pace;
  outward: Pace;
  send(byte: number): void;
}

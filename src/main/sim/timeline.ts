export const MILLISECOND = 1e6;
export const SECOND = 1e9;

/**
 * Who waits for an event, which decides whether a sleeping satellite may jump to it:
 * nobody in particular (a free-running clock), the satellite, or the central processor.
 */
export type EventKind = 'background' | 'device' | 'line timer';

export interface TimedEvent {
  readonly time: number;
  readonly kind: EventKind;
  readonly action: () => void;
}

/** Keeps `remaining` a small integer. */
const LONGEST_STRETCH = SECOND;

/** Simulated time, in nanoseconds, and the events that lie ahead. */
export class Timeline {
  /**
   * Nanoseconds left of the current stretch: a run of instructions with no event among them. The
   * processor counts it down and stops at zero.
   */
  remaining = 0;
  private stretchEnd = 0;
  private readonly events: TimedEvent[] = [];

  get now(): number {
    return this.stretchEnd - this.remaining;
  }

  get nextEventTime(): number {
    return this.events.length > 0 ? this.events[0].time : Infinity;
  }

  isPending(kind: EventKind): boolean {
    return this.events.some((event) => event.kind === kind);
  }

  schedule(delay: number, kind: EventKind, action: () => void): TimedEvent {
    const event = { time: this.now + Math.ceil(delay), kind, action };
    const before = this.events.findLastIndex((other) => other.time <= event.time);
    this.events.splice(before + 1, 0, event);
    if (event.time < this.stretchEnd) this.beginStretch(event.time);
    return event;
  }

  cancel(event: TimedEvent | undefined): void {
    const index = event ? this.events.indexOf(event) : -1;
    if (index >= 0) this.events.splice(index, 1);
  }

  /** Lets the processor run until `limit`, or until the next event if that comes first. */
  beginStretch(limit: number): void {
    const { now } = this;
    const length = Math.min(limit - now, this.nextEventTime - now, LONGEST_STRETCH);
    this.remaining = Math.max(0, Math.ceil(length)) | 0;
    this.stretchEnd = now + this.remaining;
  }

  /** Stops the processor after the current instruction. */
  endStretch(): void {
    this.stretchEnd = this.now;
    this.remaining = 0;
  }

  /** Lets time pass with no instructions, to `limit` or the next event. */
  skipTo(limit: number): void {
    this.stretchEnd = Math.max(this.now, Math.min(Math.ceil(limit), this.nextEventTime));
    this.remaining = 0;
  }

  /** Runs the events that are due, and returns whether there were any. */
  fireDueEvents(): boolean {
    const any = this.nextEventTime <= this.now;
    while (this.nextEventTime <= this.now) this.events.shift()?.action();
    return any;
  }
}

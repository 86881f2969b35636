import { Emitter } from '../../../shared/emitter';
import { MILLISECOND, SECOND, type TimedEvent, type Timeline } from '../timeline';

/** What a logic output gives for a one, and above which a logic input sees one. */
export const LOGIC_HIGH = 5;
export const LOGIC_THRESHOLD = 1.4;

/** How often an input that acts by itself, such as a trigger, looks at its wire. */
const LOOK_INTERVAL = MILLISECOND;

/** The wire at one connector. */
export class Wire {
  /** Whoever drives the wire sets this. Without one it is at 0 V. */
  source?: () => number;
  /** Fires just before the voltage changes, so that a device that integrates it can catch up. */
  readonly stepping = new Emitter();

  get volts(): number {
    return this.source?.() ?? 0;
  }
}

/** The wires and trigger pulses between the devices of one satellite. */
export class Bench {
  /** The KWV11's pulses, which a pair of jumpers takes to the ADV11. */
  readonly clockOverflow = new Emitter();
  readonly externalStart = new Emitter();

  private readonly wires = new Map<string, Wire>();
  private readonly watchers: { wire: Wire; look(): void }[] = [];
  private nextLook?: TimedEvent;
  private runs = 0;

  constructor(private readonly timeline: Timeline) {}

  /** `connector` is as the lab file has it, such as `adv11.ch0`. */
  wire(connector: string): Wire {
    if (!this.wires.has(connector)) this.wires.set(connector, new Wire());
    return this.wires.get(connector)!;
  }

  /** Calls `listener` each time that a wire crosses `threshold`, while a program runs. */
  watch(connector: string, threshold: number, listener: (isHigh: boolean) => void): void {
    const wire = this.wire(connector);
    let wasHigh = false;
    const look = (): void => {
      if (wire.volts > threshold !== wasHigh) listener((wasHigh = !wasHigh));
    };
    this.watchers.push({ wire, look });
  }

  /** A clock in seconds that starts at its first reading in each run, to leave out loading. */
  stopwatch(): () => number {
    let [run, start] = [-1, 0];
    return () => {
      if (run !== this.runs) [run, start] = [this.runs, this.timeline.now];
      return (this.timeline.now - start) / SECOND;
    };
  }

  begin(): void {
    this.end();
    this.runs++;
    const watched = this.watchers.filter(({ wire }) => wire.source);
    const look = (): void => {
      this.nextLook = this.timeline.schedule(LOOK_INTERVAL, 'background', look);
      for (const watcher of watched) watcher.look();
    };
    if (watched.length > 0) look();
  }

  end(): void {
    this.timeline.cancel(this.nextLook);
  }
}

export const showVolts = (volts: number): string =>
  `${volts < 0 ? '−' : '+'}${Math.abs(volts).toFixed(3)} V`;

/** All that reached a processor from outside, in two logs: timed events, and what devices gave it. */
import type { Moment } from '../../../shared/history';
import { Log } from './log';

export type InputEvent =
  /** These two are steps. After an intervention, the state is that of a checkpoint. */
  | { kind: 'interrupt'; vector: number }
  | { kind: 'intervention' }
  /** By DMA or the console, before the step of its moment; or, at a half, during that step. */
  | { kind: 'write'; address: number; value: number; lanes: number };

/** How far the logs had come. */
export interface InputPosition {
  event: number;
  read: number;
  /** How many of that entry's repeats are used up. */
  repeats: number;
}

/** An event takes two entries: its moment, and a number that holds the rest. */
const EVENT_ENTRIES = 2;
const INTERVENTION = -1;
const WORD = 0o200000;
/** A read's entry counts its repeats above the word, so that a polling loop takes little room. */
const MOST_REPEATS = WORD - 1;

export class Inputs {
  private readonly events = new Log(Float64Array);
  private readonly reads = new Log(Uint32Array);
  private lastWord = -1;
  private repeats = 0;

  get bytes(): number {
    return this.events.bytes + this.reads.bytes;
  }

  /** Where the next input will go. */
  mark(): InputPosition {
    this.lastWord = -1;
    return { event: this.events.length, read: this.reads.length, repeats: 0 };
  }

  cutBefore({ event, read }: InputPosition): void {
    this.events.cutBefore(event);
    // A replay's position stays at the last read until there is another.
    this.reads.cutBefore(Math.max(0, read - 1));
  }

  addRead(word: number): void {
    if (word === this.lastWord && this.repeats < MOST_REPEATS) {
      this.reads.set(this.reads.length - 1, word | (++this.repeats << 16));
      return;
    }
    this.reads.push(word);
    this.lastWord = word;
    this.repeats = 0;
  }

  addInterrupt(moment: Moment, vector: number): void {
    this.add(moment, vector);
  }

  addIntervention(moment: Moment): void {
    this.add(moment, INTERVENTION);
  }

  /** `lanes` is never 0, so this is above any vector. */
  addWrite(moment: Moment, address: number, value: number, lanes: number): void {
    this.add(moment, (address * WORD + lanes) * WORD + (value & (WORD - 1)));
  }

  /** Takes back the step of this moment, and what it caused. */
  undoStep(moment: Moment, { event: floor }: InputPosition): void {
    const { events } = this;
    for (; events.length > floor; events.length -= EVENT_ENTRIES) {
      const [at, code] = [events.at(events.length - 2), events.at(events.length - 1)];
      if (at < moment || (at === moment && code >= WORD)) return;
    }
  }

  nextEventMoment({ event }: InputPosition): Moment {
    return event < this.events.length ? this.events.at(event) : Infinity;
  }

  nextEvent({ event }: InputPosition): InputEvent {
    const code = this.events.at(event + 1);
    if (code === INTERVENTION) return { kind: 'intervention' };
    if (code < WORD) return { kind: 'interrupt', vector: code };
    const above = Math.floor(code / WORD);
    return {
      kind: 'write',
      address: Math.floor(above / WORD),
      lanes: above % WORD,
      value: code % WORD,
    };
  }

  passEvent(position: InputPosition): void {
    position.event += EVENT_ENTRIES;
  }

  takeRead(position: InputPosition): number {
    if (position.repeats > this.reads.at(position.read) >>> 16) {
      position.read++;
      position.repeats = 0;
    }
    position.repeats++;
    return this.reads.at(position.read) & (WORD - 1);
  }

  private add(moment: Moment, code: number): void {
    this.events.push(moment);
    this.events.push(code);
  }
}

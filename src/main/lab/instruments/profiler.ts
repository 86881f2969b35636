import type { Profile, ProfiledFunction } from '../../../shared/api';
import { encodeProfile } from '../../cp/v6/profile';
import type { LoadedProgram } from './loaded-program';

export const INTERVAL_SECONDS = 0.5;
const HISTORY_SECONDS = 30;
const INTERVALS = HISTORY_SECONDS / INTERVAL_SECONDS + 1;
/** "Now" is this many of the latest intervals. */
const RECENT_INTERVALS = 4;
const LARGEST_COUNT = 0o77777;

type Counts = Map<string, number>;

function add<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

function shareOf(name: string, intervals: Counts[]): number {
  const sum = (counts: Iterable<number>): number => [...counts].reduce((a, b) => a + b, 0);
  const all = sum(intervals.map((counts) => sum(counts.values())));
  return sum(intervals.map((counts) => counts.get(name) ?? 0)) / all;
}

/** A spreadsheet would run a cell that starts like a formula. */
function csvCell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const NO_PROFILE: Profile = {
  samples: 0,
  intervalSeconds: INTERVAL_SECONDS,
  historySeconds: HISTORY_SECONDS,
  functions: [],
};

/** Where one run of a program has spent its time, from the PCs that the clock has sampled. */
export class Profiler {
  private samples = 0;
  private readonly byAddress = new Map<number, number>();
  private readonly byFunction: Counts = new Map();
  private readonly intervals: Counts[] = [];

  constructor(
    private readonly program: Pick<LoadedProgram, 'functionAt' | 'sourceOf' | 'textBytes'>,
  ) {}

  /** Adds one interval's samples. An empty interval, while the program waits, is left out. */
  record(pcs: number[]): void {
    if (pcs.length === 0) return;
    const interval: Counts = new Map();
    for (const pc of pcs) {
      const name = this.program.functionAt(pc);
      add(this.byAddress, pc);
      add(this.byFunction, name);
      add(interval, name);
    }
    this.samples += pcs.length;
    if (this.intervals.push(interval) > INTERVALS) this.intervals.shift();
  }

  profile(): Profile {
    const functions = [...this.byFunction].map(([name, samples]): ProfiledFunction => ({
      name,
      samples,
      now: shareOf(name, this.intervals.slice(-RECENT_INTERVALS)),
      history: this.intervals.map((interval) => shareOf(name, [interval])),
      source: this.program.sourceOf(name),
    }));
    functions.sort((a, b) => b.samples - a.samples);
    return { ...NO_PROFILE, samples: this.samples, functions };
  }

  toCsv(): string {
    const rows = this.profile().functions.map(({ name, samples, source }) => [
      csvCell(name),
      samples,
      ((100 * samples) / this.samples).toFixed(2),
      csvCell(source?.path ?? ''),
      source?.line ?? '',
    ]);
    return ['function,samples,percent,file,line', ...rows, ''].join('\r\n');
  }

  /** A `mon.out` with a cell for each word of text, and no counts of calls. */
  toMonOut(): Uint8Array {
    const highPc = this.program.textBytes;
    // After some minutes in one place a cell would overflow; the shares are what matter.
    const scale = Math.min(1, LARGEST_COUNT / Math.max(...this.byAddress.values()));
    const histogram = Array.from({ length: highPc / 2 }, (_, cell) =>
      Math.round(scale * (this.byAddress.get(2 * cell) ?? 0)),
    );
    return encodeProfile({ lowPc: 0, highPc, counts: [], histogram });
  }
}

/** V6's `mon.out`, and what it says about each function. */

import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { ADDRESS_SPACE, wordBytes, wordsOf } from '../../pdp11/bytes';
import { longWords } from './structures';

const HEADER_WORDS = 3;
const COUNT_WORDS = 3;
const TICKS_PER_SECOND = 60;

export interface Profile {
  lowPc: number;
  highPc: number;
  /** Each `pc` lies in the function that was called. */
  counts: { pc: number; calls: number }[];
  /** Clock ticks, in cells that share `lowPc` to `highPc` evenly. */
  histogram: number[];
}

export interface FunctionProfile {
  name: string;
  ticks: number;
  /** Absent for a function that was not compiled with -p, or never called. */
  calls?: number;
}

export function encodeProfile({ lowPc, highPc, counts, histogram }: Profile): Uint8Array {
  const countWords = counts.flatMap(({ pc, calls }) => [pc, ...longWords(calls)]);
  return wordBytes([lowPc, highPc, counts.length, ...countWords, ...histogram]);
}

/** `name` is the file's, for messages. */
export function parseProfile(bytes: Uint8Array, name: string): Profile {
  const words = bytes.length <= 2 * ADDRESS_SPACE ? wordsOf(bytes) : [];
  const [lowPc, highPc, countOfCounts] = words;
  const histogramAt = HEADER_WORDS + COUNT_WORDS * countOfCounts;
  if (!(lowPc < highPc && lowPc % 2 === 0 && histogramAt < words.length)) {
    throw new UserError(
      `${name} is no profile, or is cut short. A program compiled with cc -p writes one as it exits.`,
      EXIT_BAD_USAGE,
    );
  }
  const counts = Array.from({ length: countOfCounts }, (_, index) => {
    const [pc, high, low] = words.slice(HEADER_WORDS + COUNT_WORDS * index, histogramAt);
    return { pc, calls: high * ADDRESS_SPACE + low };
  });
  const histogram = words.slice(histogramAt);
  return { lowPc, highPc, counts: counts.filter(({ calls }) => calls > 0), histogram };
}

/** Busiest first. A cell that spans two functions is shared by the words that each has in it. */
export function profileByFunction(
  { lowPc, highPc, counts, histogram }: Profile,
  functionAt: (pc: number) => string,
): FunctionProfile[] {
  const functions = new Map<string, FunctionProfile>();
  const entryAt = (pc: number): FunctionProfile => {
    const name = functionAt(pc);
    if (!functions.has(name)) functions.set(name, { name, ticks: 0 });
    return functions.get(name)!;
  };
  const cellBytes = Math.max(2, (highPc - lowPc) / histogram.length);
  histogram.forEach((ticks, cell) => {
    if (ticks === 0) return;
    // The clock routine rounds to the nearest cell, as V6's does.
    const first = Math.max(0, Math.ceil(((cell - 0.5) * cellBytes) / 2));
    const end = Math.ceil(((cell + 0.5) * cellBytes) / 2);
    for (let word = first; word < end; word++) {
      entryAt(lowPc + 2 * word).ticks += ticks / (end - first);
    }
  });
  for (const { pc, calls } of counts) entryAt(pc).calls = (entryAt(pc).calls ?? 0) + calls;
  return [...functions.values()].sort(
    (a, b) => b.ticks - a.ticks || (b.calls ?? 0) - (a.calls ?? 0),
  );
}

export function formatProfile(functions: FunctionProfile[]): string {
  const allTicks = functions.reduce((sum, { ticks }) => sum + ticks, 0);
  const rows = functions.map(({ name, ticks, calls }) => [
    printable(name),
    ((100 * ticks) / (allTicks || 1)).toFixed(1),
    (ticks / TICKS_PER_SECOND).toFixed(2),
    calls?.toString() ?? '',
    calls ? ((1000 * ticks) / TICKS_PER_SECOND / calls).toFixed(2) : '',
  ]);
  const table = [['name', '%time', 'seconds', 'calls', 'ms/call'], ...rows];
  const nameWidth = Math.max(...table.map(([name]) => name.length));
  const line = ([name, ...figures]: string[]): string =>
    name.padEnd(nameWidth) + figures.map((figure) => figure.padStart(11)).join('');
  return table.map((row) => `${line(row).trimEnd()}\n`).join('');
}

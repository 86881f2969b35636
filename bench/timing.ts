import { median } from './figure';

/** How often a measurement in real time is taken. */
export const ROUNDS = 5;

export interface Timed<T> {
  result: T;
  seconds: number;
}

export function timed<T>(work: () => T): Timed<T> {
  const began = performance.now();
  const result = work();
  return { result, seconds: (performance.now() - began) / 1000 };
}

export async function repeat<T>(rounds: number, measure: () => T | Promise<T>): Promise<T[]> {
  const results: T[] = [];
  while (results.length < rounds) results.push(await measure());
  return results;
}

export interface Comparison {
  /** The first's result over the second's, in each round. */
  ratios: number[];
  medians: [first: number, second: number];
}

/** The two take turns, so that a change in the host's speed falls on both alike. */
export async function inTurns(
  first: () => number | Promise<number>,
  second: () => number | Promise<number>,
  rounds: number = ROUNDS,
): Promise<Comparison> {
  const pairs = await repeat(rounds, async () => [await first(), await second()]);
  return {
    ratios: pairs.map(([a, b]) => a / b),
    medians: [median(pairs.map(([a]) => a)), median(pairs.map(([, b]) => b))],
  };
}

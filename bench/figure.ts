/** `none` is for a count or a size. */
export type Clock = 'wall' | 'processor' | 'simulated' | 'none';

export interface Method {
  clock: Clock;
  /** What a reader might take to be counted, and is not. */
  leavesOut: string;
}

/** Something measured, with its target if it has one. Its value is the median of its samples. */
export interface Figure extends Method {
  name: string;
  /** All that were taken. One is enough for a result that repeats exactly. */
  samples: number[];
  unit: string;
  atLeast?: number;
  atMost?: number;
  note?: string;
}

export interface Benchmark {
  title: string;
  /** Throws if it lacks a peer, or if the work that it timed went wrong. */
  run(): Promise<Figure[]>;
}

/** NaN if there are no samples, or if one of them is no number. */
export function median(samples: number[]): number {
  if (!samples.every(Number.isFinite)) return NaN;
  const sorted = samples.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

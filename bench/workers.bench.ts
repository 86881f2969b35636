import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { resourcePath } from '../src/main/host/installation';
import { SPS, timeNode } from './command';
import type { Figure } from './figure';

export const title = 'A job split over satellites';

/** Enough work that starting the command and its satellites is a small part. */
const LIMIT = 4_000_000;
/** The number of primes below it, from the published tables. */
const PRIMES = 283_146;
const ROUNDS = 3;

/** The whole command, with its start-up and its forks. */
function secondsWith(folder: string, workers: number): number {
  const { result: output, seconds } = timeNode(
    folder,
    SPS,
    'l11',
    'a.out',
    String(workers),
    String(LIMIT),
  );
  if (parseInt(output, 10) !== PRIMES) throw new Error(`The workers said: ${output}`);
  return seconds;
}

export async function run(): Promise<Figure[]> {
  if (availableParallelism() < 2) {
    console.log('  Skipped: it needs two cores.');
    return [];
  }
  const folder = mkdtempSync(join(tmpdir(), 'sps-bench-'));
  try {
    timeNode(folder, SPS, 'cc', '-c', '-O', resourcePath('examples', 'workers', 'workers.c'));
    timeNode(folder, SPS, 'ldm', '-m', 'workers.o');
    const rounds = Array.from({ length: ROUNDS }, () => [1, 2].map((n) => secondsWith(folder, n)));
    const [one, two] = [0, 1].map((index) => Math.min(...rounds.map((round) => round[index])));
    const note = `${one.toFixed(1)} s with one, ${two.toFixed(1)} s with two`;
    return [
      { name: 'two workers against one', value: one / two, unit: 'times', atLeast: 1.7, note },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

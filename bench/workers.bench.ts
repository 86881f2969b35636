import { availableParallelism } from 'node:os';
import { resourcePath } from '../src/main/host/installation';
import { UserError } from '../src/shared/errors';
import { SPS, timeNode } from './command';
import type { Figure } from './figure';
import { inTurns } from './timing';
import { Workshop } from './workshop';

export const title = 'A job split over satellites';

/** Enough work that starting the command and its satellites is a small part. */
const LIMIT = 4_000_000;
/** The number of primes below it, from the published tables. */
const PRIMES = 283_146;

function secondsWith(folder: string, workers: number): number {
  const { result, seconds } = timeNode(folder, SPS, 'l11', 'a.out', `${workers}`, `${LIMIT}`);
  if (parseInt(result, 10) !== PRIMES) throw new Error(`The workers said: ${result}`);
  return seconds;
}

export async function run(): Promise<Figure[]> {
  if (availableParallelism() < 2) throw new UserError('This needs a host with two cores.');
  return Workshop.use(async ({ folder }) => {
    timeNode(folder, SPS, 'cc', '-c', '-O', resourcePath('examples', 'workers', 'workers.c'));
    timeNode(folder, SPS, 'ldm', '-m', 'workers.o');
    const { ratios, medians } = await inTurns(
      () => secondsWith(folder, 1),
      () => secondsWith(folder, 2),
    );
    return [
      {
        name: 'two workers against one',
        samples: ratios,
        unit: 'times',
        atLeast: 1.7,
        note: `${medians[0].toFixed(1)} s with one, ${medians[1].toFixed(1)} s with two`,
        clock: 'wall',
        leavesOut: 'compiling; start-up and the forks are counted',
      },
    ];
  });
}

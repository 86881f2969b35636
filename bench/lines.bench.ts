import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { examineLine } from '../src/main/cp/targets/pdp11/doctor/examine-line';
import { attach, simulate } from '../src/main/lab/satellite/connect';
import type { Session } from '../src/main/lab/satellite/session';
import type { SatelliteSpec } from '../src/main/lab/satellite/spec';
import { messageOf } from '../src/shared/errors';
import { delayed, type DelayedLine } from '../test/link/delay';
import type { Figure, Method } from './figure';
import { Workshop } from './workshop';

export const title = 'An LSI-11 at 9600 baud with 500 ms of delay each way, in simulated time';

const SPEC = { model: 'lsi-11', speed: 'period', baud: 9600, virtualTime: true } as const;
const DELAY_MS = 500;
const HOPELESS_CHANCE = 0.05;
const HOPELESS_SEEDS = [1, 2, 3, 4, 5];
const LOADING: Method = {
  clock: 'simulated',
  leavesOut: "connecting, building, starting the program, and the CP's own computing",
};
const WAITING: Method = { clock: 'simulated', leavesOut: "building, and the CP's own computing" };

const RANDOM_BYTES = createHash('shake256', { outputLength: 32_000 }).digest();
const RANDOM = `unsigned char noise[] = {${RANDOM_BYTES.join()}};
  int main(int n) { return noise[n] != ${RANDOM_BYTES[1]}; }`;

/** Much of it is libc, which packs as code does. */
const LARGE = `#include <math.h>
  #include <stdio.h>
  #include <time.h>
  ${readFileSync(new URL('programs/interpreter.c', import.meta.url), 'utf8')}
  int main(int n) {
    time_t now = time(0); double x; char date[40];
    strftime(date, sizeof date, "%A", localtime(&now));
    if (scanf("%lf", &x) == 1) printf("%g %s %s", sqrt(exp(x)), date, ctime(&now));
    puts(date);
    return n > 1 && run();
  }`;

interface Outcome {
  imageBytes: number;
  /** The image's bytes a second, as a percentage of the line's. */
  rate: number;
  connectSeconds: number;
  retries: number;
}

async function farLine(spec: SatelliteSpec, delayMs: number = DELAY_MS): Promise<DelayedLine> {
  return delayed((await simulate(spec)).line, delayMs);
}

async function runOver(workshop: Workshop, line: DelayedLine, source: string): Promise<Outcome> {
  const session: Session = await attach(SPEC, line);
  try {
    const connectSeconds = line.now() / 1000;
    const { imageBytes, start } = await workshop.build(session, source);
    const marks: number[] = [];
    session.target.loading.on(() => marks.push(line.now()));
    const { status } = await start().ended;
    if (status !== 0) throw new Error(`The program ended with status ${status}.`);
    const seconds = (marks[1] - marks[0]) / 1000;
    const rate = (100 * imageBytes) / seconds / line.bytesPerSecond;
    return { imageBytes, rate, connectSeconds, retries: (await session.statistics()).retries };
  } finally {
    await session.close();
  }
}

async function secondsToGiveUp(workshop: Workshop, delayMs: number): Promise<number[]> {
  const samples: number[] = [];
  for (const seed of HOPELESS_SEEDS) {
    const line = await farLine({ ...SPEC, lineErrors: { chance: HOPELESS_CHANCE, seed } }, delayMs);
    const verdict = await runOver(workshop, line, LARGE).then(() => 'it ran', messageOf);
    if (!verdict.includes('too noisy')) throw new Error(`Noise was not named: ${verdict}`);
    samples.push(line.now() / 1000);
  }
  return samples;
}

async function doctorsRoundTrip(): Promise<number> {
  const line = await farLine(SPEC);
  const { cause, isSound, roundTripMs } = await examineLine(line).finally(() => line.close());
  if (!isSound) throw new Error(`The doctor says: ${cause}.`);
  return roundTripMs ?? NaN;
}

export function run(): Promise<Figure[]> {
  return Workshop.use(async (workshop) => {
    const random = await runOver(workshop, await farLine(SPEC), RANDOM);
    const large = await runOver(workshop, await farLine(SPEC), LARGE);
    const load = { unit: '% of line', atLeast: 80, ...LOADING };
    const givingUp = { unit: 's', atMost: 30, ...WAITING };
    const hopeless = `giving up at ${HOPELESS_CHANCE} errors a byte`;
    return [
      { name: 'cold load of random bytes', samples: [random.rate], ...load },
      { name: `cold load of a ${large.imageBytes}-byte program`, samples: [large.rate], ...load },
      { name: 'connecting', samples: [large.connectSeconds], unit: 's', ...WAITING },
      { name: hopeless, samples: await secondsToGiveUp(workshop, DELAY_MS), ...givingUp },
      {
        name: `${hopeless} and no delay, at worst`,
        samples: [Math.max(...(await secondsToGiveUp(workshop, 0)))],
        ...givingUp,
      },
      {
        name: "the doctor's round trip",
        samples: [await doctorsRoundTrip()],
        unit: 'ms',
        atLeast: 2 * DELAY_MS - 20,
        atMost: 2 * DELAY_MS + 20,
        ...WAITING,
      },
      {
        name: 'loading and running both programs',
        samples: [random.retries + large.retries],
        unit: 'retries',
        atMost: 0,
        clock: 'none',
        leavesOut: 'the questions that are repeated until the first answer comes',
      },
    ];
  });
}

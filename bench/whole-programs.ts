/** Programs that run on a satellite over the link, to be timed with and without some feature. */
import { connect } from '../src/main/lab/satellite/connect';
import type { Session } from '../src/main/lab/satellite/session';
import type { SatelliteSpec } from '../src/main/lab/satellite/spec';
import type { TranslateOptions } from '../src/main/toolchain/translate';
import { COMPILED, sourceOf } from './simulator/workloads';
import { Workshop } from './workshop';

export interface Program {
  name: string;
  source: string;
}

/** One of bench/programs with a `main`. Each round needs the data as it was loaded. */
export const repeated = (name: string, rounds: number): string => `${sourceOf('programs', name)}
void *sbrk(int), *memcpy(void *, const void *, unsigned);
extern char etext[], end[];
void finished(void) {}
void repeat(void) {
  char *loaded = memcpy(sbrk(end - etext), etext, end - etext);
  for (int i = 0; i < ${rounds}; i++) {
    memcpy(etext, loaded, end - etext);
    run();
  }
}
int main(void) {
  repeat();
  finished();
}`;

/** Those of bench/programs, each with this share of the rounds that take SIMH a second or two. */
export const compiledPrograms = (share: number): Program[] =>
  COMPILED.map(({ name, rounds }) => ({ name, source: repeated(name, Math.ceil(share * rounds)) }));

/** These spend their time where the guard and the recorder have most to do. */
export const SYSTEM_PROGRAMS: Program[] = [
  {
    name: 'system calls and nothing else',
    source: '#include <unistd.h>\nint main(void) { for (int i = 0; i < 15000; i++) getpid(); }',
  },
  {
    name: 'task switches and nothing else',
    source: `#include <tasks.h>
      void yielder(void *unused) { for (long i = 0; i < 300000; i++) task_yield(); }
      int main(void) {
        tasks_init(2);
        task_create("a", yielder, 0, 1, 50);
        task_create("b", yielder, 0, 1, 50);
        tasks_run();
      }`,
  },
];

export interface Outcome {
  seconds: number;
  simulatedSeconds: number;
  imageBytes: number;
}

export interface Conditions {
  spec?: SatelliteSpec;
  build?: TranslateOptions;
  prepare?(session: Session): Promise<void>;
}

/** On a new 11/45, so that each run translates afresh. The times begin once the program is loaded. */
export async function runWhole(
  { name, source }: Program,
  conditions: Conditions,
): Promise<Outcome> {
  const session = await connect({ virtualTime: true, ...conditions.spec });
  const now = async (): Promise<number[]> => [
    performance.now() / 1000,
    (await session.statistics()).simulatedSeconds!,
  ];
  return Workshop.use(async (workshop) => {
    const { start, imageBytes } = await workshop.build(session, source, conditions.build);
    await conditions.prepare?.(session);
    const process = start();
    const began = new Promise<number[]>((resolve) => process.started.on(() => resolve(now())));
    const { status, reason } = await process.ended;
    if (status !== 0) throw new Error(`${name}: ${reason}`);
    const [from, to] = [await began, await now()];
    return { seconds: to[0] - from[0], simulatedSeconds: to[1] - from[1], imageBytes };
  }).finally(() => session.close());
}

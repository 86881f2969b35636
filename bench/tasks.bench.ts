import { join } from 'node:path';
import { connect } from '../src/main/lab/satellite/connect';
import type { SatelliteSpec } from '../src/main/lab/satellite/spec';
import { wordAt } from '../src/main/pdp11/bytes';
import { readExecutable } from '../src/main/toolchain/ld/executable';
import { monitorOn } from '../test/tasks/watch';
import type { Figure } from './figure';
import { Workshop } from './workshop';

export const title = 'The kernel, and what watching its tasks costs (in simulated time)';

/** 99 tasks wake once a second, and the last counts with all the time that is left. */
const HUNDRED = `#include <tasks.h>
volatile unsigned long count;
void sleeper(void *phase) { for (task_sleep((int)phase);; task_sleep(60)); }
void counter(void *unused) { for (;;) count++; }
int main(void) {
    int i;
    tasks_init(100);
    for (i = 0; i < 99; i++) task_create("sleeper", sleeper, (void *)i, 2, 32);
    task_create("counter", counter, 0, 1, 32);
    tasks_run();
}`;

const PING_PONG = `#include <tasks.h>
volatile unsigned long count;
struct semaphore turn[2] = {SEMAPHORE(1)};
void player(void *self) {
    for (;; count++) { semaphore_wait(&turn[(int)self]); semaphore_signal(&turn[!self]); }
}
int main(void) {
    tasks_init(2);
    task_create("ping", player, (void *)0, 1, 32);
    task_create("pong", player, (void *)1, 1, 32);
    tasks_run();
}`;

const WATCHED: SatelliteSpec[] = [
  { model: 'lsi-11', link: 'dl11', baud: 9600 },
  { model: 'lsi-11', link: 'dr11c' },
  { model: 'lsi-11', link: 'dma' },
  { model: '11/20', link: 'dr11c' },
  { model: '11/40', link: 'dr11c' },
  { model: '11/45', link: 'dr11c' },
  { model: '11/45', link: 'dma' },
  { model: '11/45', speed: 'full' },
];
const SETTLE_MS = 3000;
const UNWATCHED_MS = 5000;
const LEAST_WATCHED_SECONDS = 10;

interface Running {
  /** How fast `count` rises while `work` goes on, in a simulated second. */
  rateDuring(work: () => Promise<void>): Promise<number>;
  pause(milliseconds: number): Promise<void>;
  /** Gives the seconds that a sweep of the table takes. */
  watch(): Promise<number>;
}

async function running<T>(
  spec: SatelliteSpec,
  source: string,
  measure: (program: Running) => Promise<T>,
): Promise<T> {
  const session = await connect({ speed: 'period', virtualTime: true, ...spec });
  const seconds = async (): Promise<number> => (await session.statistics()).simulatedSeconds!;
  const pause = (milliseconds: number): Promise<void> =>
    new Promise((wake) => session.target.station.after(milliseconds, wake));
  return Workshop.use(async (workshop) => {
    const process = (await workshop.build(session, source)).start();
    const program = readExecutable(join(workshop.folder, 'a.out'));
    const count = async (): Promise<number> => {
      const bytes = await session.readMemory(program.addressOf('_count')!, 4);
      return wordAt(bytes, 0) * 0x10000 + wordAt(bytes, 2);
    };
    await new Promise((started) => process.started.on(started));
    do await pause(SETTLE_MS);
    while (!(await count()));
    return measure({
      pause,
      async rateDuring(work) {
        const [counted, began] = [await count(), await seconds()];
        await work();
        return ((await count()) - counted) / ((await seconds()) - began);
      },
      async watch() {
        const monitor = monitorOn(session, program);
        const began = await seconds();
        let refreshSeconds = 0;
        for (
          let sweep = 0;
          sweep < 2 || (await seconds()) - began < LEAST_WATCHED_SECONDS;
          sweep++
        ) {
          for await (const sight of monitor.sweep()) refreshSeconds = sight.refreshSeconds ?? 0;
        }
        return refreshSeconds;
      },
    });
  }).finally(() => session.close());
}

function watching(spec: SatelliteSpec): Promise<Figure> {
  const line = spec.speed ? 'full speed' : spec.baud ? `${spec.baud} baud` : spec.link;
  return running(spec, HUNDRED, async (program) => {
    let refreshSeconds = 0;
    // The reads of the count are in both, so on a slow line this must be long.
    const alone = await program.rateDuring(() =>
      program.pause(UNWATCHED_MS * (spec.baud ? 10 : 1)),
    );
    const watched = await program.rateDuring(
      async () => void (refreshSeconds = await program.watch()),
    );
    return {
      name: `watching 100 tasks: ${spec.model}, ${line}`,
      samples: [100 * (1 - watched / alone)],
      clock: 'simulated',
      leavesOut: "the program's first seconds, and the CP's own computing",
      unit: '% of its time',
      atMost: 5,
      note: `all are read in ${refreshSeconds.toFixed(1)} s`,
    };
  });
}

function switching(model: SatelliteSpec['model']): Promise<Figure> {
  return running({ model, link: 'dma' }, PING_PONG, async (program) => ({
    name: `a signal, a wait and a switch: ${model}`,
    samples: [1e6 / (await program.rateDuring(() => program.pause(UNWATCHED_MS)))],
    clock: 'simulated',
    leavesOut: "the program's first seconds; the clock's interrupts are counted",
    unit: 'µs',
  }));
}

export async function run(): Promise<Figure[]> {
  const figures = [await switching('lsi-11'), await switching('11/45')];
  for (const spec of WATCHED) figures.push(await watching(spec));
  return figures;
}

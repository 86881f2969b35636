import { join } from 'node:path';
import type { Sight, TaskMonitor } from '../src/main/debug/tasks/monitor';
import { TICKS_A_SECOND } from '../src/main/debug/tasks/timeline';
import { connect } from '../src/main/lab/satellite/connect';
import type { Session } from '../src/main/lab/satellite/session';
import type { SatelliteSpec } from '../src/main/lab/satellite/spec';
import { wordAt } from '../src/main/pdp11/bytes';
import { readExecutable, type Executable } from '../src/main/toolchain/ld/executable';
import { layoutOf } from '../src/main/toolchain/ld/task-table';
import { coverageOf, monitorOn } from '../test/tasks/watch';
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

/** Each task has a name of its own, and all wake in the same tick. */
const ALL_AT_ONCE = `#include <stdio.h>
#include <tasks.h>
volatile unsigned long count = 1;
static char names[100][8];
void nap(void *unused) { for (;; count++) task_sleep(120); }
int main(void) {
    int i;
    tasks_init(100);
    for (i = 0; i < 100; i++) {
        sprintf(names[i], "t%d", i);
        task_create(names[i], nap, 0, 2, 32);
    }
    tasks_run();
}`;

const SERIAL: SatelliteSpec = { model: 'lsi-11', link: 'dl11', baud: 9600 };
const WATCHED: SatelliteSpec[] = [
  { ...SERIAL, duplex: false },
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
const MINUTE = 60;
const TASKS_WITH_IDLE = 101;
const LEAVES_OUT = "the program's first seconds, and the CP's own computing";

/** A program that counts, on a simulated satellite. */
class Running {
  readonly monitor: TaskMonitor;
  latest?: Sight;
  /** From the start of the watch to the first view with every task. */
  namedSeconds = NaN;
  private watchedFrom?: number;

  constructor(
    private readonly session: Session,
    private readonly program: Executable,
  ) {
    this.monitor = monitorOn(session, program, { isRunning: () => session.state === 'running' });
  }

  async seconds(): Promise<number> {
    return (await this.session.statistics()).simulatedSeconds!;
  }

  pause(milliseconds: number): Promise<void> {
    return new Promise((wake) => this.session.target.station.after(milliseconds, wake));
  }

  async count(): Promise<number> {
    const bytes = await this.session.readMemory(this.program.addressOf('_count')!, 4);
    return wordAt(bytes, 0) * 0x10000 + wordAt(bytes, 2);
  }

  /** How fast `count` rises while `work` goes on, in a simulated second. */
  async rateDuring(work: () => Promise<void>): Promise<number> {
    const [counted, began] = [await this.count(), await this.seconds()];
    await work();
    return ((await this.count()) - counted) / ((await this.seconds()) - began);
  }

  /** The reads of the count are in every rate, so on a slow line this must be long. */
  rateAlone(): Promise<number> {
    return this.rateDuring(() => this.pause(UNWATCHED_MS * (this.session.spec.baud ? 10 : 1)));
  }

  /** For at least two sweeps and so many seconds. */
  async watch(least: number, onSight?: () => Promise<void>): Promise<void> {
    const began = await this.seconds();
    this.watchedFrom ??= began;
    for (let sweep = 0; sweep < 2 || (await this.seconds()) - began < least; sweep++) {
      for await (this.latest of this.monitor.sweep()) {
        const named = this.latest.tasks.filter(({ name }) => !name.startsWith('task '));
        if (named.length === TASKS_WITH_IDLE && Number.isNaN(this.namedSeconds)) {
          this.namedSeconds = (await this.seconds()) - this.watchedFrom;
        }
        await onSight?.();
      }
    }
  }

  /** How far the kernel's clock is behind the simulator's, in ticks. It is read by the console. */
  async ticksBehind(): Promise<number> {
    const tick = await this.session.console!.examine(layoutOf(this.program)!.ticksWord, true);
    return TICKS_A_SECOND * (await this.seconds()) - tick!;
  }

  /** The turns that the kernel has counted and those in the timeline, while the program is paused. */
  async turns(): Promise<{ counted: number; shown: number }> {
    const process = this.session.process!;
    await new Promise((paused) => (process.paused.on(paused), process.pause()));
    await this.watch(0);
    const { historyCountWord } = layoutOf(this.program)!;
    const counted = wordAt(await this.session.readMemory(historyCountWord, 2), 0);
    const { spans } = this.monitor.timeline.view();
    process.resume();
    while (this.session.state !== 'running') await this.pause(1);
    return { counted, shown: spans.filter(({ state }) => state === 'running').length };
  }
}

async function running<T>(
  spec: SatelliteSpec,
  source: string,
  measure: (program: Running) => Promise<T>,
): Promise<T> {
  const session = await connect({ speed: 'period', virtualTime: true, ...spec });
  return Workshop.use(async (workshop) => {
    const process = (await workshop.build(session, source)).start();
    const program = new Running(session, readExecutable(join(workshop.folder, 'a.out')));
    await new Promise((started) => process.started.on(started));
    do await program.pause(SETTLE_MS);
    while (!(await program.count()));
    return measure(program);
  }).finally(() => session.close());
}

function figure(name: string, value: number, unit: string, rest: Partial<Figure> = {}): Figure {
  return { name, samples: [value], clock: 'simulated', leavesOut: LEAVES_OUT, unit, ...rest };
}

function costOf(name: string, rate: number, alone: number, rest: Partial<Figure>): Figure {
  return figure(`watching 100 tasks: ${name}`, 100 * (1 - rate / alone), '% of its time', rest);
}

function watching(spec: SatelliteSpec): Promise<Figure> {
  const line = spec.speed ? 'full speed' : spec.baud ? `${spec.baud} baud, by the ROM` : spec.link;
  return running(spec, HUNDRED, async (program) => {
    const alone = await program.rateAlone();
    const watched = await program.rateDuring(() => program.watch(LEAST_WATCHED_SECONDS));
    const shown = `the timeline covers ${(100 * coverageOf(program.monitor)).toFixed(0)}%`;
    const note = `all are read in ${program.namedSeconds.toFixed(1)} s; ${shown}`;
    return costOf(`${spec.model}, ${line}`, watched, alone, { atMost: 5, note });
  });
}

/** The first read costs the same however long the watch is, so the cost is given for three spans. */
function watchingByDuplex(): Promise<Figure[]> {
  return running(SERIAL, HUNDRED, async (program) => {
    const alone = await program.rateAlone();
    const behind = await program.ticksBehind();
    let [first, steady, oldest] = [0, 0, 0];
    let shownTick: number | undefined;
    /** A view is at its oldest just as the next one comes. */
    const noteAge = async (): Promise<void> => {
      if (Number.isNaN(program.namedSeconds)) return;
      const now = (await program.seconds()) - behind / TICKS_A_SECOND;
      if (shownTick !== undefined) oldest = Math.max(oldest, now - shownTick / TICKS_A_SECOND);
      shownTick = program.latest!.timeline!.at(-1)!.to;
    };
    const whole = await program.rateDuring(async () => {
      first = await program.rateDuring(() => program.watch(LEAST_WATCHED_SECONDS, noteAge));
      steady = await program.rateDuring(() =>
        program.watch(MINUTE - LEAST_WATCHED_SECONDS, noteAge),
      );
    });
    // The two readings fall at different points between ticks, which makes less than one.
    const lost = Math.abs(Math.trunc((await program.ticksBehind()) - behind));
    const before = await program.turns();
    await program.watch(LEAST_WATCHED_SECONDS);
    const after = await program.turns();
    const counted = after.counted - before.counted;
    const shown = (100 * (after.shown - before.shown)) / counted;
    const note = `of ${counted} in ${LEAST_WATCHED_SECONDS} s`;
    return [
      figure('at 9600 baud, 100 tasks are shown by name', program.namedSeconds, 's', { atMost: 8 }),
      figure("  the age of a task's state after that", oldest, 's', { atMost: 1 }),
      figure('  switches shown', shown, '%', { atLeast: 100, atMost: 100, note }),
      figure('  gaps in the timeline', 100 * (1 - coverageOf(program.monitor)), '%', { atMost: 0 }),
      figure('  ticks lost in a minute', lost, 'ticks', { atMost: 0 }),
      costOf('9600 baud, steady', steady, alone, { atMost: 8 }),
      costOf('9600 baud, the first minute', whole, alone, { atMost: 8 }),
      costOf(`9600 baud, the first ${LEAST_WATCHED_SECONDS} s`, first, alone, {}),
    ];
  });
}

function watchingAllAtOnce(): Promise<Figure[]> {
  return running(SERIAL, ALL_AT_ONCE, async (program) => {
    await program.watch(LEAST_WATCHED_SECONDS);
    const name = 'at 9600 baud, 100 tasks that wake together are shown by name';
    return [
      figure(name, program.namedSeconds, 's', { atMost: 8 }),
      figure('  gaps in their timeline', 100 * (1 - coverageOf(program.monitor)), '%', {
        atMost: 0,
      }),
    ];
  });
}

function switching(model: SatelliteSpec['model']): Promise<Figure> {
  return running({ model, link: 'dma' }, PING_PONG, async (program) => {
    const microseconds = 1e6 / (await program.rateDuring(() => program.pause(UNWATCHED_MS)));
    return figure(`a signal, a wait and a switch: ${model}`, microseconds, 'µs', {
      leavesOut: "the program's first seconds; the clock's interrupts are counted",
    });
  });
}

export async function run(): Promise<Figure[]> {
  const figures = [await switching('lsi-11'), await switching('11/45')];
  figures.push(...(await watchingByDuplex()), ...(await watchingAllAtOnce()));
  for (const spec of WATCHED) figures.push(await watching(spec));
  return figures;
}

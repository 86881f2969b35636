import { expect, test } from 'vitest';
import type { Sight } from '../../src/main/debug/tasks/monitor';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { startProgram } from '../support/satellite';
import { taskScene } from './programs';
import { monitorOn } from './watch';

/** What the monitor shows at each step of so many sweeps of a running program. */
async function watch(source: string, sweeps: number, spec: SatelliteSpec = {}) {
  const { session, executable, process } = await startProgram(source, { spec });
  await new Promise((started) => process.started.on(started));
  const monitor = monitorOn(session, executable);
  const sights: Sight[] = [];
  for (let done = 0; done < sweeps; done++) {
    for await (const sight of monitor.sweep()) sights.push(sight);
  }
  const last = sights.at(-1)!;
  const task = (name: string) => last.tasks.find((each) => each.name === name)!;
  return { sights, last, task, session };
}

/** Computes for `busy` ticks of every eight, from the tick `phase`. */
const shift = (phase: number, busy: number) =>
  `long t; for (t = ${phase};; t += 8) { task_sleep_until(t); while (task_ticks() < t + ${busy}); }`;

test('shares and the timeline are those of the ticks that each task has taken', async () => {
  const source = taskScene('', {
    big: shift(0, 4),
    small: shift(5, 2),
    quick: 'for (;;) task_sleep(8);',
  });
  const { last, task } = await watch(source, 16);
  expect(task('big').share).toBeCloseTo(4 / 8, 1);
  expect(task('small').share).toBeCloseTo(2 / 8, 1);
  expect(task('quick')).toMatchObject({ share: 0, isBrief: true });

  const turns = last.timeline!;
  expect(turns.slice(1).map(({ from }) => from)).toEqual(turns.slice(0, -1).map(({ to }) => to));
  const ticksOfSmall = turns
    .filter((turn) => turn.task === task('small').id)
    .flatMap(({ from, to }) => Array.from({ length: to - from }, (_, i) => (from + i) % 8));
  expect(ticksOfSmall.length).toBeGreaterThan(40);
  expect(new Set(ticksOfSmall)).toEqual(new Set([5, 6]));
});

test('a counter measures tasks that never meet a tick', async () => {
  const work = (units: number) => `for (;;) { task_sleep(1); meter += ${units}; }`;
  const source = taskScene('volatile unsigned meter;', { three: work(300), one: work(100) });
  const { task } = await watch(source.replace('tasks_run', 'tasks_measure_by(&meter); $&'), 4);
  expect(task('three').share).toBeCloseTo(0.75, 1);
});

test('turns that come too fast to read leave a gap, and busy locks are no deadlock', async () => {
  const body = (first: number) =>
    `for (;;) { mutex_lock(&m[${first}]); task_yield(); mutex_unlock(&m[${first}]);
                mutex_lock(&m[${1 - first}]); task_yield(); mutex_unlock(&m[${1 - first}]); }`;
  const bodies = Object.fromEntries([0, 1, 2, 3, 4, 5].map((i) => [`t${i}`, body(i % 2)]));
  const spec = { model: 'lsi-11', speed: 'period', link: 'dr11c' } as const;
  const { sights, last } = await watch(taskScene('struct mutex m[2];', bodies), 4, spec);
  expect(sights.some(({ tasks }) => tasks.some(({ blocker }) => blocker))).toBe(true);
  expect(sights.filter(({ deadlock }) => deadlock)).toEqual([]);
  expect(last.timeline!.some(({ task }) => task === undefined)).toBe(true);
});

test.each([
  ['', /^Every task waits.*a for semaphore s; b for semaphore s\+6\.$/],
  ['task_set_vector(060, (interrupt_handler)task_self, 4);', /^none$/],
])('tasks that all wait are deadlocked unless an interrupt may come: "%s"', async (setUp, text) => {
  const bodies = { a: `${setUp} semaphore_wait(&s[0]);`, b: 'semaphore_wait(&s[1]);' };
  const { last } = await watch(taskScene('struct semaphore s[2];', bodies), 5);
  expect(last.deadlock?.explanation ?? 'none').toMatch(text);
});

test('by the ROM, the monitor keeps a 9600-baud line busy for under 5% of the time', async () => {
  const source = taskScene('', { a: 'for (;;) task_sleep(60);' });
  const { session, last } = await watch(source, 15, { speed: 'period', duplex: false });
  const { bytesToSp, bytesFromSp, loadBytes, simulatedSeconds } = await session.statistics();
  expect(last.tasks).toHaveLength(2);
  expect((bytesToSp + bytesFromSp - loadBytes) / 960 / simulatedSeconds!).toBeLessThan(0.05);
});

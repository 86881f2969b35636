import { describe, expect, onTestFinished, test } from 'vitest';
import type { Sight } from '../../src/main/debug/tasks/monitor';
import { Lab } from '../../src/main/lab/lab';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { wordAt } from '../../src/main/pdp11/bytes';
import { layoutOf, recordsOf } from '../../src/main/toolchain/ld/task-table';
import { eventually, isolateUser } from '../support/lab';
import { startProgram } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { taskProgram, taskScene } from './programs';
import { monitorOn } from './watch';

const DUPLEX = { model: '11/40', speed: 'period' } as const;
const DMA = { model: '11/40', speed: 'period', link: 'dma' } as const;
const LINKS: [string, SatelliteSpec][] = [
  ['sent by the duplex package', DUPLEX],
  ['read from the ring', DMA],
];
const STATE_AT = 8;

async function watched(source: string, spec: SatelliteSpec) {
  const { session, executable, process } = await startProgram(source, { spec });
  await new Promise((started) => process.started.on(started));
  const monitor = monitorOn(session, executable, { isRunning: () => session.state === 'running' });
  const sights: Sight[] = [];
  const sweep = async () => {
    for await (const sight of monitor.sweep()) sights.push(sight);
    return sights.at(-1)!;
  };
  const wordOf = async (address: number) => wordAt(await session.readMemory(address, 2), 0);
  return {
    monitor,
    sights,
    sweep,
    /** Sweeps until the timeline has come to so many seconds. */
    async until(seconds: number) {
      while (monitor.timeline.now < 60 * seconds) await sweep();
      return sights.at(-1)!;
    },
    async pause() {
      await new Promise((paused) => (process.paused.on(paused), process.pause()));
      return sweep();
    },
    idle: (ms: number) => new Promise<void>((wake) => session.target.station.after(ms, wake)),
    kernelTurns: () => wordOf(layoutOf(executable)!.historyCountWord),
    recordsState: () => wordOf(recordsOf(executable)! + STATE_AT),
    timeline() {
      const timeline = monitor.timeline.view();
      const nameOf = (task?: number) => timeline.tasks.find(({ id }) => id === task)!.name;
      const lane = (name: string) => timeline.spans.filter(({ task }) => nameOf(task) === name);
      const moments = timeline.moments.map((m) => `${m.kind} ${nameOf(m.task)}: ${m.text}`);
      return { ...timeline, lane, moments };
    },
  };
}

const named = ({ tasks }: Sight, name: string) => tasks.find((task) => task.name === name)!;
const summary = ({ tasks }: Sight) =>
  tasks.map(({ name, state, priority, waitsFor, blocker, stackUsed }) => ({
    name,
    state,
    priority,
    waitsFor,
    blocker,
    stackUsed,
  }));

describe.each(LINKS)('records that are %s', (_, spec) => {
  test('show waits, wake-ups, interrupts and marks', async () => {
    const watch = await watched(taskProgram('events'), spec);
    const last = await watch.until(4);
    const { lane, moments, gaps, from, to } = watch.timeline();
    expect(last).toMatchObject({ source: 'records', rows: { read: 5, total: 5 } });
    expect(gaps).toEqual([]);
    expect(moments).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^interrupt \w+: vector 64$/),
        expect.stringMatching(/^mark \w+: sent -1$/),
        'mark ringer: round 6',
        'wake-up printer: the clock',
        'wake-up printer: vector 64',
        'wake-up urgent: ringer',
        'wake-up humble: ringer',
      ]),
    );
    const waits = (name: string) => new Set(lane(name).flatMap(({ waitsFor }) => waitsFor ?? []));
    expect(waits('urgent')).toEqual(new Set(['semaphore bell', 'mutex lock']));
    // On a fast link the answer is there before the task could wait.
    if (spec === DUPLEX) expect(waits('ringer')).toContain('system call getpid');
    for (const name of ['printer', 'ringer', 'urgent', 'humble']) {
      const spans = lane(name).filter((span) => span.to > from + 1);
      expect(spans.map((span) => span.to)).toEqual([...spans.slice(1).map((s) => s.from), to]);
    }
    const sleeps = lane('printer').filter(({ state }) => state === 'sleeping');
    expect(new Set(sleeps.slice(1, -1).map((s) => Math.round(60 * (s.to - s.from))))).toEqual(
      new Set([20]),
    );
    expect(named(last, 'humble').worstWaitSeconds).toBeCloseTo(6 / 60, 1);
    expect(named(last, 'urgent').worstWaitSeconds).toBeLessThan(2 / 60);
    expect(named(last, 'ringer').share).toBeCloseTo(6 / 30, 1);
  });

  test('tell all that the rows do: of new tasks, far rows, priorities and stacks', async () => {
    const source = taskScene(
      `struct mutex m; struct semaphore never;
       void nap(void *ticks) { task_sleep((int)ticks); semaphore_wait(&never); }
       void grab(void *unused) { volatile char deep[40]; deep[0] = 0; mutex_lock(&m); }`,
      {
        parent: `int i; task_sleep(60); mutex_lock(&m); task_create("grab", grab, 0, 3, 64);
          task_create("brief", (void (*)(void *))task_self, 0, 2, 32); task_sleep(30);
          task_create("heir", nap, (void *)2, 4, 32); task_sleep(9999);`,
      },
    ).replace(
      'tasks_init(9);',
      'int i; tasks_init(120); for (i = 0; i < 110; i++) task_create("nap", nap, (void *)(50 + i), 1, 32);',
    );
    const watch = await watched(source, spec);
    const last = await watch.until(10);
    expect(watch.sights.every(({ rows, tasks }) => rows!.read === tasks.length)).toBe(true);
    expect(watch.sights.some(({ rows }) => rows!.read < rows!.total)).toBe(true);
    expect(last).toMatchObject({ source: 'records', rows: { read: 114, total: 114 } });
    expect(named(last, 'parent').priority).toBe(3);
    expect(named(last, 'grab')).toMatchObject({
      waitsFor: 'mutex m',
      blocker: named(last, 'parent').id,
    });
    expect(summary(last)).toEqual(summary(await watch.pause()));
  });

  test('have every switch that the kernel counts', async () => {
    const source = taskScene('struct semaphore s;', {
      a: 'task_sleep(180); for (;;) { task_sleep(2); semaphore_signal(&s); }',
      b: 'for (;;) semaphore_wait(&s);',
    });
    const watch = await watched(source, spec);
    await watch.until(1);
    const turns = () => watch.timeline().spans.filter(({ state }) => state === 'running').length;
    const [counted, shown] = [await watch.kernelTurns(), turns()];
    const live = named(await watch.until(8), 'b').turns!;
    expect(named(await watch.pause(), 'b').turns! - live).toSatisfy(
      (more) => more >= 0 && more < 40,
    );
    expect(turns() - shown).toBeGreaterThan(400);
    expect(turns() - shown).toBe((await watch.kernelTurns()) - counted);
  });

  test('leave a marked gap when they come too fast, and are then right again', async () => {
    const source = taskScene('struct semaphore s, after;', {
      a: 'int i; task_sleep(60); for (i = 0; i < 1000; i++) { semaphore_signal(&s); task_yield(); } task_sleep(9999);',
      b: 'int i; for (i = 0; i < 1000; i++) semaphore_wait(&s); semaphore_wait(&after);',
    });
    const watch = await watched(source, spec);
    const last = await watch.until(20);
    const { gaps, lane } = watch.timeline();
    expect(gaps[0].from).toBeCloseTo(1.2, 0);
    expect(lane('b').filter((span) => span.from < gaps[0].to && span.to > gaps[0].from)).toEqual(
      [],
    );
    expect(watch.sights.some(({ source }) => source === 'polled')).toBe(true);
    expect(last.source).toBe('records');
    expect(lane('b').at(-1)).toMatchObject({ state: 'waiting', waitsFor: 'semaphore after' });
    expect(summary(last)).toEqual(summary(await watch.pause()));
  });

  test("may be a user's own scheduler's, and are made only while someone watches", async () => {
    const watch = await watched(taskProgram('recorded'), spec);
    expect(await watch.recordsState()).toBe(0);
    const last = await watch.until(4);
    const { lane, moments, gaps } = watch.timeline();
    expect(gaps).toEqual([]);
    expect(named(last, 'one').share).toBeCloseTo(0.5, 1);
    expect(new Set(moments)).toEqual(new Set(['wake-up one: two', 'wake-up two: one']));
    expect(lane('two').findLast(({ state }) => state === 'waiting')!.waitsFor).toBe('baton');

    await watch.monitor.release();
    await watch.idle(1000);
    expect(await watch.recordsState()).toBe(0);
    await watch.until(6);
    const [gap, ...others] = watch.timeline().gaps;
    expect(gap.to - gap.from).toBeGreaterThanOrEqual(1);
    expect(others).toEqual([]);
  });
});

test('a deadlock is found from the records', async () => {
  const { deadlock, source } = await (await watched(taskProgram('deadlock'), DUPLEX)).until(4);
  expect(source).toBe('records');
  expect(deadlock!.explanation).toMatch(
    /^copier waits for mutex printers.*, which spooler holds; spooler/,
  );
});

test('the ring is given up to a heap that has run out', async () => {
  const source = `#include <stdlib.h>
    #include <tasks.h>
    extern struct { char *put, *taken, *start; } __records;
    int main(void) {
      tasks_init(100);
      char *ring = __records.start, *last = 0, *next;
      while ((next = malloc(1000))) last = next;
      return ring && !__records.start && last < ring + 2112;
    }`;
  const { result } = await startProgram(source, { spec: { memoryWords: 12 * 1024 } });
  expect((await result).status).toBe(1);
});

test('a counter gives times that are finer than a tick', async () => {
  const work = (units: number) => `for (;;) { task_sleep(1); meter += ${units}; }`;
  const source = taskScene('volatile unsigned meter;', { first: work(300), second: work(100) });
  const watch = await watched(source.replace('tasks_run', 'tasks_measure_by(&meter); $&'), DMA);
  const last = await watch.until(2);
  expect(watch.timeline().resolution).toBeCloseTo(1 / 60 / 400, 5);
  expect(named(last, 'second').worstWaitSeconds).toBeCloseTo(0.75 / 60, 3);
  expect(named(last, 'first').share).toBeCloseTo(0.75, 1);
});

test("the lab's watchers share the records, which stop after the last has left", async () => {
  isolateUser();
  const sp1 = { satellite: 'sp1' };
  const lab = new Lab(scratchFolder({ 'prog.c': taskScene('', { a: 'for (;;) task_sleep(2);' }) }));
  onTestFinished(() => lab.close());
  const [first, second] = [0, 1].map(() => lab.watch('tasks', sp1, () => {}));
  await lab.call('program.run', { ...sp1, file: 'prog.c' });
  const timeline = () => lab.call('tasks.timeline', sp1);
  await eventually(async () => expect((await timeline()).moments).not.toEqual([]));

  first();
  const { to } = await timeline();
  await eventually(async () => expect((await timeline()).to).toBeGreaterThan(to + 0.3));
  expect((await timeline()).gaps.filter((gap) => gap.to > to)).toEqual([]);

  const { symbols } = await lab.call('memory.map', sp1);
  const address = symbols.find(({ name }) => name.endsWith('__records'))!.address + STATE_AT;
  const state = async () => wordAt(await lab.call('memory.read', { ...sp1, address, count: 2 }), 0);
  expect(await state()).toBe(1);
  second();
  await eventually(async () => expect(await state()).toBe(0));
});

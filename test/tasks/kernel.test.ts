import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { sps } from '../support/command';
import { findPeer } from '../support/peers';
import { openSession, runProgram, startOn, startProgram } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { openSimh } from '../support/simh';
import { taskProgram } from './programs';

const simh = findPeer('pdp11');
const IOT_STATUS = 134;

const RING_SUM = Array.from({ length: 300 }, (_, i) => i % 100).reduce(
  (sum, task) => (sum * 3 + task) % 100003,
);
const RING_DONE = { output: `sum ${RING_SUM}\n`, error: '', status: 0 };

test('100 tasks fit an LSI-11 with 16K words', async () => {
  const spec = { model: 'lsi-11', memoryWords: 16 * 1024 } as const;
  expect(await runProgram(taskProgram('hundred'), { spec })).toMatchObject(RING_DONE);
});

test.skipIf(!simh)("100 tasks run on SIMH's 11/03", async () => {
  const session = await openSimh(simh!, '11/03');
  expect(await runProgram(taskProgram('hundred'), { session })).toMatchObject(RING_DONE);
});

test.each(['11/20', '11/45'] as const)(
  'tasks run in the order that the manual gives, on the %s',
  async (model) => {
    const { output } = await runProgram(taskProgram('order'), { spec: { model } });
    expect(output.trimEnd().split('\n')).toEqual([
      'priorities: bcda',
      'yield: ababcc',
      'sleep: 1235',
      'semaphore: c.a.b.',
      'turns: ba',
      'preemption: ba',
      'time limit: nn2y...',
      'inheritance: lhml',
      'queue: sss0s123',
      'rows: Fcccp',
    ]);
  },
);

describe('tasks that preempt each other share the C library', () => {
  const lines = [0, 1, 2].flatMap((task) =>
    Array.from({ length: 20 }, (_, round) => {
      const total = (task + 0.5) * 10 * (round + 1);
      return `${task} ${round} ${'abc'[task].repeat(39)} 1 ${total}`;
    }),
  );

  test.each<[string, SatelliteSpec]>([
    ['an 11/45', {}],
    ['an LSI-11 at 9600 baud', { model: 'lsi-11', speed: 'period' }],
    ['a noisy line', { speed: 'period', lineErrors: { chance: 0.005, seed: 1 } }],
  ])('on %s', async (_, spec) => {
    const { output, error } = await runProgram(taskProgram('library'), { spec });
    expect(error).toBe('');
    expect(output.trimEnd().split('\n').sort()).toEqual(lines.toSorted());
  });

  test('on an 11/20 that emulates the FP11', async () => {
    const cwd = scratchFolder({ 'prog.c': taskProgram('library') });
    await sps(cwd, ['cc', '-O', '-c', 'prog.c']);
    await sps(cwd, ['ldm', '-mef', 'prog.o']);
    const { result } = startOn(await openSession({ model: '11/20' }), cwd, join(cwd, 'a.out'));
    expect((await result).output.trimEnd().split('\n').sort()).toEqual(lines.toSorted());
  });
});

test('a task that waits in a system call leaves the processor to humbler ones', async () => {
  expect(await runProgram(taskProgram('blocked'))).toMatchObject({ output: 'first second' });
});

test.each(['11/45', 'lsi-11'] as const)(
  "a handler runs on main's stack, and the task that it wakes runs next, on the %s",
  async (model) => {
    const spec = { model, speed: 'period' } as const;
    expect((await runProgram(taskProgram('interrupt'), { spec })).output).toBe('late 0\n');
  },
);

test.each([
  ['a slow', 'lsi-11', []],
  ['a runaway', '11/45', ['at once']],
] as const)('%s overflow on the %s names its task and dumps core', async (_, model, args) => {
  const ending = await runProgram(taskProgram('overflow'), {
    spec: { model, guard: false },
    args: [...args],
  });
  expect(ending).toMatchObject({ status: IOT_STATUS, coreFile: expect.any(String) });
  expect(ending.error).toMatch(/^task diver overflowed its stack/);
  const blame =
    /in descend at prog.c:11: task diver overflowed its stack.*`descend` is \d+ calls deep/;
  expect(ending.reason).toMatch(blame);

  const guarded = await runProgram(taskProgram('overflow'), { spec: { model }, args: [...args] });
  expect(guarded).toMatchObject({ signal: 11, reason: expect.stringMatching(blame) });
});

test('the CP does not take the stack of a task for one that has grown into the heap', async () => {
  const { process, result } = await startProgram(taskProgram('blocked'));
  const warnings: string[] = [];
  process.warned.on((warning) => warnings.push(warning));
  await result;
  expect(warnings).toEqual([]);
});

test.each([
  ['task_sleep(1);', 'only a task may wait'],
  ['static struct mutex m; mutex_unlock(&m);', 'does not hold'],
])('`%s` in main is refused', async (body, message) => {
  const ending = await runProgram(`#include <tasks.h>\nint main(void) { tasks_init(1); ${body} }`);
  expect(ending).toMatchObject({ status: IOT_STATUS, error: expect.stringContaining(message) });
});

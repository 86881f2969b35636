import { expect, test } from 'vitest';
import type { LabApi, Motion, Variable } from '../../src/shared/api';
import { scratchFolder } from '../support/scratch';
import { v1Programs } from './support/fixtures';
import { ending, openLab, SP1, terminalShows, until } from './support/script';

const SPIN = `#include <unistd.h>
volatile int answer;

int main(void)
{
    write(1, "working\\n", 8);
    while (!answer)
        ;
    return answer;
}`;

const listed = (variables: Variable[]) =>
  Object.fromEntries(variables.map(({ name, value }) => [name, value]));

function debuggerOf(lab: LabApi) {
  const state = () => until(lab, 'debug', SP1);
  /** Does something, and gives the stop that it leads to. */
  async function stopAfter(act: () => Promise<unknown>) {
    const before = await state();
    await act();
    const { stop } = await until(
      lab,
      'debug',
      SP1,
      ({ status, revision }) =>
        status === 'stopped' && (before.status !== 'stopped' || revision !== before.revision),
    );
    return stop!;
  }
  return {
    state,
    stopAfter,
    move: (motion: Motion) => stopAfter(() => lab.call('debug.resume', { ...SP1, motion })),
    value: async (expression: string, level = 0) =>
      (await lab.call('debug.evaluate', { ...SP1, expression, level })).value,
  };
}

test('a script breaks, looks, steps, watches and assigns', async () => {
  const lab = openLab(v1Programs());
  const { state, stopAfter, move, value } = debuggerOf(lab);
  const path = 'ledger.c';
  const breakpoints = { [path]: [{ line: 30 }] };
  expect(
    await stopAfter(() => lab.call('debug.start', { ...SP1, file: path, breakpoints })),
  ).toMatchObject({
    reason: 'breakpoint',
    frame: { name: 'main', source: { path, line: 30 } },
  });

  const lines = [{ line: 17, condition: 'depth == 2' }, { line: 999 }];
  expect(await lab.call('debug.setBreakpoints', { ...SP1, path, lines })).toMatchObject([
    { source: { path, line: 18 }, condition: 'depth == 2' },
    { problem: expect.stringContaining('999') },
  ]);
  const unwanted = await lab.call('debug.addBreakpoint', { ...SP1, location: 'sum' });
  expect(unwanted.source).toEqual({ path, line: 16 });
  await lab.call('debug.removeBreakpoint', { ...SP1, id: unwanted.id });
  expect((await state()).breakpoints.map(({ id }) => id)).not.toContain(unwanted.id);

  const { frame } = await move('continue');
  const { frames } = await lab.call('debug.backtrace', SP1);
  expect(frames.map(({ name, source }) => `${name}:${source?.line}`)).toEqual([
    'sum:18',
    'sum:20',
    'main:30',
  ]);
  expect(await lab.call('debug.backtrace', { ...SP1, limit: 1 })).toMatchObject({
    frames: [frame],
    hasMore: true,
  });
  expect(listed(await lab.call('debug.variables', { ...SP1, scope: 'arguments' })).depth).toBe('2');
  expect(listed(await lab.call('debug.variables', { ...SP1, scope: 'locals', level: 1 }))).toEqual({
    here: '1234',
  });
  expect(listed(await lab.call('debug.variables', { ...SP1, scope: 'globals' })).visits).toBe('1');
  expect(
    listed(await lab.call('debug.children', { ...SP1, expression: 'list', start: 1 })),
  ).toEqual({ amount: '70000', next: '0' });

  const code = await lab.call('debug.disassemble', {
    ...SP1,
    address: frame.pc,
    count: 3,
    before: 1,
  });
  expect(code[1]).toMatchObject({
    address: frame.pc,
    text: expect.stringContaining('visits'),
    source: { path, line: 18 },
  });
  expect((await move('stepi')).frame.pc).toBe(code[2].address);

  const assignment = { ...SP1, expression: 'here = 5' };
  await expect(lab.call('debug.evaluate', { ...assignment, readOnly: true })).rejects.toThrow();
  expect(await value('here')).toBe('70000');
  await lab.call('debug.evaluate', assignment);
  const watchpoint = await lab.call('debug.addWatchpoint', {
    ...SP1,
    expression: 'here',
    level: 1,
  });
  expect(await move('finish')).toMatchObject({ returned: '5' });
  expect(await move('continue')).toMatchObject({ reason: 'watchpoint', breakpoint: watchpoint.id });
  expect(await value('here')).toBe('1239');

  await lab.call('debug.addBreakpoint', { ...SP1, location: 'printf' });
  await lab.call('debug.leave', SP1);
  expect(await ending(lab)).toMatchObject({ status: 3 });
  await terminalShows(lab, 'total 1239 in 2 entries');
});

test('a script takes over a running program, and pauses it again', async () => {
  const lab = openLab(scratchFolder({ 'spin.c': SPIN }));
  const { stopAfter, value } = debuggerOf(lab);
  await lab.call('program.run', { ...SP1, file: 'spin.c' });
  await terminalShows(lab, 'working');
  expect(await stopAfter(() => lab.call('debug.attach', SP1))).toMatchObject({ reason: 'pause' });
  expect((await lab.call('debug.backtrace', SP1)).frames.at(-1)).toMatchObject({ name: 'main' });

  await lab.call('debug.resume', { ...SP1, motion: 'continue' });
  await until(lab, 'debug', SP1, ({ status }) => status === 'running');
  expect(await stopAfter(() => lab.call('debug.pause', SP1))).toMatchObject({ reason: 'pause' });
  await value('answer = 9');
  await lab.call('debug.resume', { ...SP1, motion: 'continue' });
  expect(await ending(lab)).toMatchObject({ status: 9 });
});

test("a script opens version 1's core file", async () => {
  const lab = openLab(v1Programs());
  const { state, value } = debuggerOf(lab);
  await lab.call('debug.openCore', { ...SP1, core: 'core', executable: 'ledger' });
  expect(await state()).toMatchObject({
    status: 'core',
    warnings: [],
    stop: { reason: 'fault', frame: { name: 'sum', source: { path: 'ledger.c', line: 16 } } },
  });
  expect(await value('list->amount', 2)).toBe('1234');
});

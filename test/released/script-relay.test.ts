import { expect, test } from 'vitest';
import { v1Programs } from './support/fixtures';
import { relay } from './support/relay';
import { openLab, SP1 } from './support/script';

const COPY = ['copy', 'text', 'capitals'];
const COUNTED = '6 bytes, 0.75 blocks, signal 2';

test('a script serves the streams of an executable, and is told what the link carried', async () => {
  const folder = v1Programs({ text: 'quiet\n' });
  const lab = openLab(folder);
  const { written, event } = relay(lab, folder, COPY, { trace: true }, 'piped\n');
  expect((await event('ended')).ending).toMatchObject({ status: 0 });
  expect(written.output).toBe(`piped\n${COUNTED}\n`);
  expect((await event('traced')).text).toMatch(/^\w+\(/);

  const { statistics } = await lab.call('relay.satellite', SP1);
  expect(statistics.syscalls).toBeGreaterThan(5);
  expect(statistics.bytesToSp).toBeGreaterThan(statistics.loadBytes);
});

test('a script is its terminal, and types there', async () => {
  const folder = v1Programs({ text: 'quiet\n' });
  const lab = openLab(folder);
  const { job, written, event } = relay(lab, folder, COPY, {
    hasTerminal: true,
    onTerminal: ['input'],
  });
  await event('started');
  await lab.call('relay.keys', { job, bytes: Buffer.from('typed\r\x04') });
  await event('ended');
  expect(written).toMatchObject({
    terminal: expect.stringContaining('typed\r\n'),
    output: `typed\n${COUNTED}\n`,
  });
});

test('a script ends it in each of three ways', async () => {
  const folder = v1Programs();
  const lab = openLab(folder);
  for (const [action, signal] of [
    ['interrupt', 2],
    ['dumpCore', 3],
    ['kill', 9],
  ] as const) {
    const { job, event } = relay(lab, folder, ['tasks']);
    await event('started');
    await lab.call('relay.control', { job, action });
    expect((await event('ended')).ending).toMatchObject({ signal, status: 128 + signal });
  }
});

test("a script gives the debugger's commands", async () => {
  const folder = v1Programs();
  const lab = openLab(folder);
  const { job, written, event } = relay(lab, folder, ['ledger'], { debug: {} });
  await event('started');
  for (const line of [undefined, 'break sum', 'run', 'print list->amount']) {
    expect(await lab.call('debug.command', { job, line })).toBeUndefined();
  }
  expect(written.output).toContain('$1 = 1234');
  expect(await lab.call('debug.command', { job, line: 'quit' })).toBe(0);
});

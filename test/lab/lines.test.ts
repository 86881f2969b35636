import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Lab } from '../../src/main/lab/lab';
import { sps } from '../support/command';
import { listener, relayTo, servedPort } from '../support/far-ends';
import { eventually, isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';

function openLab(files = {}): Lab {
  isolateUser();
  const lab = new Lab(scratchFolder(files));
  onTestFinished(() => lab.close());
  return lab;
}

function outcomeOf(lab: Lab, feed: 'lineTest' | 'lineHello', params) {
  return new Promise((resolve, reject) =>
    lab.watch(feed, params, (news) => void ('outcome' in news && resolve(news.outcome)), reject),
  );
}

test('one connection serves the test, hello world and the satellite that is then saved', async () => {
  const lab = openLab();
  const spec = { model: '11/20', memoryWords: 4096, csr: 0o176510, vector: 0o310 } as const;
  const server = await relayTo(await servedPort(spec));
  const address = `tcp://127.0.0.1:${server.port}`;
  const letGo = lab.watch('lineHold', {}, () => {});
  expect(await outcomeOf(lab, 'lineTest', { address })).toMatchObject({
    isSound: true,
    next: [{ kind: 'hello' }],
  });
  const entry = { address, baud: 9600, model: '11/20', memory: '4K', link: 'dl11' } as const;
  expect(await outcomeOf(lab, 'lineHello', { address })).toEqual({
    output: expect.stringContaining('hello, world\n'),
    entry: { ...entry, csr: '176510', vector: '310' },
  });
  await lab.call('satellite.save', { name: 'bench', entry });
  letGo();
  const first = await lab.connected('bench');
  expect(server).toMatchObject({ connections: 1, open: 1 });

  // The satellite gives its line up for a test, and then has it again.
  expect(await outcomeOf(lab, 'lineTest', { address })).toMatchObject({ isSound: true });
  await eventually(async () => expect(await lab.connected('bench')).not.toBe(first));
  expect(server).toMatchObject({ connections: 2, open: 1 });
});

test('hello world goes through a loader that was toggled in', async () => {
  const start = { boot: 'toggled', link: 'console' } as const;
  const port = await servedPort({ ...start, model: '11/20', memoryWords: 8192 });
  const params = { address: `tcp://127.0.0.1:${port}`, ...start };
  expect(await outcomeOf(openLab(), 'lineHello', params)).toMatchObject({
    output: expect.stringContaining('hello, world\n'),
    entry: { ...start, memory: '8K' },
  });
});

test.each(['lineTest', 'lineHello'] as const)('stopping %s lets the line go', async (feed) => {
  const lab = openLab();
  const server = await listener();
  const stop = lab.watch(feed, { address: `tcp://127.0.0.1:${server.port}` }, () => {});
  await eventually(() => expect(server.bytes).toBeGreaterThan(0));
  stop();
  await eventually(() => expect(server).toMatchObject({ connections: 1, open: 0 }));
});

test('hello world can be cancelled in its load, and the line then tested', async () => {
  const lab = openLab();
  const address = `tcp://127.0.0.1:${await servedPort({ memoryWords: 4096 })}`;
  lab.watch('lineHold', {}, () => {});
  await new Promise<void>((resolve, reject) => {
    const hear = (news): void => void (news.step?.startsWith('Loading') && setImmediate(cancel));
    const cancel = (): void => (stop(), resolve());
    const stop = lab.watch('lineHello', { address }, hear, reject);
  });
  expect(await outcomeOf(lab, 'lineTest', { address })).toMatchObject({ isSound: true });
});

test("a run's remark that has a button is sent as advice, in the shell's words", async () => {
  const greedy =
    '#include <unistd.h>\nint main(void) { while (sbrk(64) != (void *)-1); return 1; }';
  const lab = openLab({ 'a.c': greedy });
  const address = `tcp://127.0.0.1:${await servedPort({ model: '11/20', memoryWords: 8192 })}`;
  await lab.call('satellite.save', { name: 'bench', entry: { address } });
  const heard: string[] = [];
  lab.watch('advice', { satellite: 'bench' }, (text) => void heard.push(text));
  await lab.call('program.execute', { satellite: 'bench', file: 'a.c' });
  expect(heard).toEqual([expect.stringContaining('Give --no-duplex')]);
});

test("the ROM is written as `sps rom` writes it, and not over the user's file unasked", async () => {
  const lab = openLab({ 'rom-low.hex': 'mine' });
  const choice = { memory: '16K', link: 'console', format: 'ihex', pair: true } as const;
  expect(await lab.call('rom.export', { ...choice, replace: false })).toEqual({
    written: [],
    obstacles: ['rom-low.hex'],
  });
  const { written } = await lab.call('rom.export', { ...choice, replace: true });
  expect(written).toEqual(['rom-low.hex', 'rom-high.hex']);
  const flags = 'rom --memory 16K --link console --format ihex --byte low'.split(' ');
  const { stdout } = await sps(lab.folder, flags);
  expect(readFileSync(join(lab.folder, 'rom-low.hex'), 'utf8')).toBe(stdout);

  expect(await lab.call('rom.loader', { link: 'console' })).toEqual({
    listing: expect.stringContaining('000404  177560'),
    start: '400',
  });
  const paths = (await lab.call('line.ports', {})).map(({ path }) => `serial:${path}`);
  const listed = (await sps(lab.folder, ['doctor'])).stdout.match(/serial:\S+/g) ?? [];
  expect(paths).toEqual(listed);
});

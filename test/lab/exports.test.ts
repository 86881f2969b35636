import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Lab } from '../../src/main/lab/lab';
import { sps } from '../support/command';
import { eventually, isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const satellite = 'sp1';
const crashing = (address: number) => `int main(void) { return *(int *)${address}; }\n`;

function labWith(files: Record<string, string>) {
  isolateUser();
  const lab = new Lab(scratchFolder(files));
  onTestFinished(() => lab.close());
  const read = (name: string) => readFileSync(join(lab.folder, name), 'latin1');
  return { lab, read };
}

it("a profile's export replaces the user's files only when they agree, and its own at once", async () => {
  const { lab, read } = labWith({
    'loop.c': 'volatile int n; int main(void) { for (;;) n++; }\n',
    'other.c': crashing(1),
    'profile.csv': 'name,age\n',
  });
  await sps(lab.folder, ['cc', 'other.c']);
  const own = read('a.out');
  await lab.call('program.run', { satellite, file: 'loop.c' });
  const obstacles = (format: 'csv' | 'mon.out') =>
    lab.call('profile.obstacles', { satellite, format });
  expect(await eventually(() => obstacles('csv'))).toEqual(['profile.csv']);
  expect(await obstacles('mon.out')).toEqual(['a.out', 'a.out.dbg']);

  for (const format of ['csv', 'mon.out'] as const) {
    await expect(lab.call('profile.export', { satellite, format })).rejects.toThrow('replace your');
  }
  expect([read('profile.csv'), read('a.out')]).toEqual(['name,age\n', own]);
  for (const format of ['csv', 'mon.out'] as const) {
    await lab.call('profile.export', { satellite, format, replace: true });
    await lab.call('profile.export', { satellite, format });
  }
  expect(read('profile.csv')).toContain('main,');
  expect((await sps(lab.folder, ['prof'])).stdout).toContain('main');
});

it("a crash keeps its program beside the core, but not over the user's a.out", async () => {
  const { lab, read } = labWith({});
  let screen = '';
  lab.watch('terminal', { satellite }, (bytes) => void (screen += Buffer.from(bytes)));
  async function crashAt(address: number) {
    screen = '';
    writeFileSync(join(lab.folder, 'odd.c'), crashing(address));
    await lab.call('program.run', { satellite, file: 'odd.c' });
    await eventually(() => expect(screen).toContain('core dumped'));
  }
  await crashAt(1);
  const first = read('a.out');
  await crashAt(3);
  expect(read('a.out')).not.toBe(first);

  writeFileSync(join(lab.folder, 'a.out'), 'mine');
  await crashAt(5);
  expect(screen).toContain('kept as core.out');
  expect(read('a.out')).toBe('mine');
  expect((await sps(lab.folder, ['db', 'core.out', 'core'], 'bt\n')).stdout).toContain('odd.c:1');
});

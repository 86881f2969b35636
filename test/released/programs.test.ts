import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sps } from '../support/command';
import { labFile } from '../support/lab';
import { v1Programs } from './support/fixtures';
import { relay } from './support/relay';
import { openLab, SP1, until } from './support/script';

const CALLER = `#include <stdio.h>
extern long tally_total;
extern int swaps;
void tally_add(int), tally_print(void);
int swap(int);

int main(void)
{
    tally_add(70);
    tally_add(5);
    tally_total += 1;
    tally_print();
    printf("%x\\n", swap(0x1234));
    return swaps;
}`;
const CALLED = { status: 1, stdout: 'two: 75001, 37500 each, mean 37500.50\n3412\n', stderr: '' };

describe("version 1's objects", () => {
  test('link with new code, run, and describe their variables', async () => {
    const folder = v1Programs({ 'caller.c': CALLER });
    const args = ['run', '-o', 'mixed', 'caller.c', 'tally.o', 'swap.o'];
    expect(await sps(folder, args)).toMatchObject(CALLED);

    const commands = 'break tally_print\nbreak swap\nrun\nprint calls\nprint names[2]\ncontinue\n';
    expect((await sps(folder, ['db', 'mixed'], commands)).stdout).toMatch(
      /tally_print \(\) at tally.c:\d+[^]*\$1 = 2\n\$2 = \d+ "two"[^]*at swap.s:4/,
    );
  });

  test('are found in its archive, which can still be changed', async () => {
    const folder = v1Programs({ 'caller.c': CALLER });
    expect(await sps(folder, ['run', 'caller.c', '-ltally'])).toMatchObject(CALLED);

    await sps(folder, ['cc', '-c', 'caller.c']);
    await sps(folder, ['ar', 'r', 'libtally.a', 'caller.o']);
    const { stdout } = await sps(folder, ['ar', 't', 'libtally.a']);
    expect(stdout).toBe('tally.o\nswap.o\ncaller.o\n');
  });
});

describe("version 1's executables", () => {
  test('run with files, streams and signals, through their own emulation packages', async () => {
    const folder = v1Programs({ text: 'quiet\n' });
    const args = ['l11', '--model', '11/20', 'copy', 'text', 'capitals'];
    expect(await sps(folder, args, 'typed\n')).toMatchObject({
      status: 0,
      stdout: 'typed\n6 bytes, 0.75 blocks, signal 2\n',
      stderr: '',
    });
    expect(readFileSync(join(folder, 'capitals'), 'utf8')).toBe('QUIET\n');
  });

  test('run, and crash, as they did', async () => {
    const folder = v1Programs();
    expect(await sps(folder, ['l11', 'ledger'])).toMatchObject({
      status: 3,
      stdout: 'total 71234 in 2 entries\n',
    });
    expect(await sps(folder, ['l11', 'ledger', 'crash'])).toMatchObject({
      status: 138,
      stderr: expect.stringContaining('bus error in sum'),
    });
  });

  test('are debugged with their debug files', async () => {
    const commands = 'break sum if depth == 2\nrun\nprint *list\nnext\nprint here\nfinish\nc\n';
    const { stdout, stderr } = await sps(v1Programs(), ['db', 'ledger'], commands);
    expect(stderr).toBe('');
    expect(stdout).toMatch(/sum \(list=\d+ <rent>, depth=2\) at ledger.c:16\n16\s+long here/);
    expect(stdout).toMatch(/\$1 = \{name = \d+ "rent", amount = 70000, next = 0\}/);
    expect(stdout).toContain('$2 = 70000');
    expect(stdout).toMatch(/returned is 70000\ntotal 71234 in 2 entries\n/);
  });

  test('have their task tables watched', async () => {
    const folder = v1Programs();
    const lab = openLab(folder);
    await relay(lab, folder, ['tasks']).event('started');
    const { tasks } = await until(lab, 'tasks', SP1, ({ tasks }) => {
      const stateOf = (name: string) => tasks.find((task) => task.name === name)?.state;
      return ['holder', 'waiter', 'listener'].every((name) =>
        /sleeping|waiting/.test(`${stateOf(name)}`),
      );
    });
    const timeline = await lab.call('tasks.timeline', SP1);
    expect(timeline.tasks.map(({ id }) => id)).toEqual(tasks.map(({ id }) => id));
    const [holder, ...others] = tasks.filter(({ isIdle }) => !isIdle);
    expect(holder).toMatchObject({ name: 'holder', state: 'sleeping', priority: 5 });
    expect(others).toMatchObject([
      { name: 'waiter', priority: 3, waitsFor: 'mutex printer', blocker: holder.id },
      { name: 'listener', priority: 2, waitsFor: 'semaphore bell' },
    ]);
    expect(holder.stackBytes! - others[1].stackBytes!).toBe(64 - 32);

    await lab.call('debug.attach', SP1);
    await until(lab, 'debug', SP1, ({ status }) => status === 'stopped');
    const threads = await lab.call('debug.threads', SP1);
    const thread = threads.find(({ name }) => name === 'waiter')!.id;
    const { frames } = await lab.call('debug.backtrace', { ...SP1, thread });
    expect(frames.find(({ isLibrary }) => !isLibrary)).toMatchObject({
      name: 'waiter',
      source: { path: 'tasks.c', line: 16 },
    });
  });
});

test("version 1's core file gives its stack and its values", async () => {
  const commands =
    'backtrace\nprint visits\nup\nprint here + list->amount\nframe 3\nprint argv[1]\n';
  const { stdout, stderr } = await sps(v1Programs(), ['db', 'ledger', 'core'], commands);
  expect(stderr).toBe('');
  expect(stdout).toContain('signal 10, bus error');
  expect(stdout).toContain(
    [
      '#0  sum (list=01, depth=3) at ledger.c:16',
      '#1  sum (list=07130 <rent>, depth=2) at ledger.c:20',
      '#2  sum (list=07146 <food>, depth=1) at ledger.c:20',
      '#3  main (argc=2, argv=0155554) at ledger.c:30',
    ].join('\n'),
  );
  expect(stdout).toMatch(/\$1 = 2\n[^]*\$2 = 140000\n[^]*\$3 = \d+ "crash"\n/);
});

test("version 1's diskette is read back, from its first sector to its last", async () => {
  const devices = [{ type: 'rx11', drives: [{ image: 'diskette.rx01' }] }];
  const folder = v1Programs(labFile({ satellites: { floppy: { devices } } }));
  const { stdout } = await sps(folder, ['run', '--sp', 'floppy', 'diskette.c']);
  expect(stdout).toBe('version 1 0/1\nversion 1 38/7\nversion 1 76/26\n');
});

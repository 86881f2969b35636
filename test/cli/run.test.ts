import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MODELS } from '../../src/shared/satellite';
import { sps, startSps } from '../support/command';
import { eventually } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const FILES = {
  'hello.c':
    '#include <stdio.h>\nint main(void) { printf("hello, %s %d\\n", "world", 6 * 7); return 0; }',
  'args.c':
    '#include <stdio.h>\nint main(int n, char **v) { while (*++v) puts(*v); return n * n / 2; }',
  'cat.c':
    '#include <stdio.h>\nint main(void) { int c; while ((c = getchar()) != EOF) putchar(c); }',
  'yes.c': '#include <unistd.h>\nint main(void) { for (;;) write(1, "y\\n", 2); }',
  'big.c': 'char table[20000]; int main(int n) { return table[n]; }',
  'halt.s': 'halt',
  'bad.c': 'int main(void) { return x; }',
};

test.each(MODELS)("the paper's three commands work on an %s", async (model) => {
  const cwd = scratchFolder(FILES);
  await sps(cwd, ['cc', '-c', 'args.c']);
  await sps(cwd, ['ldm', '-me', 'args.o']);
  const result = await sps(cwd, ['l11', '--model', model, 'a.out', '--trace', 'é b']);
  expect(result).toMatchObject({ status: 4, stdout: '--trace\né b\n', stderr: '' });
});

test('a printf hello world runs in 4K words, and leaves no files', async () => {
  const cwd = scratchFolder(FILES);
  const result = await sps(cwd, ['run', '--model', '11/20', '--memory', '4k', 'hello.c']);
  expect(result).toMatchObject({ status: 0, stdout: 'hello, world 42\n', stderr: '' });
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(FILES).sort());
});

test('a slow load is announced once on a standard error that is no terminal', async () => {
  const result = await sps(scratchFolder(FILES), ['run', '--speed', 'period', 'hello.c']);
  expect(result).toMatchObject({
    stdout: 'hello, world 42\n',
    stderr: '',
    progress: [expect.stringMatching(/^sps: loading \d+ bytes\n$/)],
  });
});

test('every byte value passes through standard input and output', async () => {
  const bytes = Buffer.from(Array.from({ length: 70_000 }, (_, i) => i + (i >> 8)));
  const result = await sps(scratchFolder(FILES), ['run', 'cat.c'], bytes);
  expect(result.bytes.equals(bytes)).toBe(true);
});

test('--trace and --stats tell of the calls', async () => {
  const cwd = scratchFolder(FILES);
  const { stderr } = await sps(cwd, ['run', '--trace', '--stats', 's.json', 'args.c', '--', '-x']);
  expect(stderr).toContain('write(1, "-x\\n", 3) = 3\nexit(2)');
  const stats = JSON.parse(readFileSync(join(cwd, 's.json'), 'utf8'));
  expect(stats).toMatchObject({ retries: 0, syscalls: stderr.trim().split('\n').length });
  expect(stats.loadBytes).toBeLessThan(stats.bytesToSp);
  for (const name of ['loadBytes', 'bytesFromSp', 'instructions', 'simulatedSeconds']) {
    expect(stats[name]).toBeGreaterThan(0);
  }
});

test("with no file it runs the lab file's project, on the satellite named there", async () => {
  const project = { files: ['big.c'], satellite: 'small' };
  const satellites = { small: { memory: '4K' }, large: { memory: '16K' } };
  const cwd = scratchFolder({
    ...FILES,
    'sps.json': JSON.stringify({ version: 1, satellites, project }),
  });
  const { status, stderr } = await sps(cwd, ['run']);
  expect([status, stderr]).toEqual([125, expect.stringMatching(/2\d,?\d{3} bytes.*7,?040/)]);
  expect((await sps(cwd, ['run', '--sp', 'large'])).status).toBe(0);
});

test("what a program prints on the satellite's console is shown too", async () => {
  const cwd = scratchFolder({ 'p.s': "movb $'!,*$177566; clr r0; sys exit" });
  expect(await sps(cwd, ['run', 'p.s'])).toMatchObject({ status: 0, stdout: '!' });
});

test('a closed pipe ends the program with its signal', async () => {
  const { child, soFar, result } = startSps(scratchFolder(FILES), ['run', 'yes.c']);
  await eventually(() => expect(soFar().stdout).toContain('y'));
  child.stdout.destroy();
  expect((await result).status).toBe(128 + 13);
});

describe('a failure has its status and its cause', () => {
  test.each([
    [['run', 'bad.c'], 1, /^bad.c:1:25: error: 'x'/],
    [['run', 'none.c'], 1, /none.c/],
    [['run'], 2, /nothing to run/],
    [['run', '--model', '11/70', 'hello.c'], 2, /Choose from 11\/20/],
    [['run', '--memory', '28', 'hello.c'], 2, /from 4K to 28K/],
    [['run', '--model', '11/20', '--memory', '64K', 'hello.c'], 2, /28K/],
    [['run', '--root', 'nowhere', 'hello.c'], 2, /no such folder/],
    [['run', '--sp', 'ftp://x', 'hello.c'], 2, /is no line/],
    [['run', '--sp', 'serial:nowhere', 'hello.c'], 125, /no such port/],
    [['l11', 'hello.c'], 125, /hello.c: .*not a PDP-11 a.out/],
    [['run', 'halt.s'], 134, /halted with pc[^]*core dumped/],
  ])('sps %j', async (args, status, message) => {
    const result = await sps(scratchFolder(FILES), args);
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/\n\s+at /);
  });
});

test('a program that halts with its trap handler overwritten still gives a core', async () => {
  const cwd = scratchFolder({ 'wipe.s': '.globl start\nstart: clr *$2\nhalt\n' });
  const { status, stderr } = await sps(cwd, ['run', '--model', 'lsi-11', '--no-guard', 'wipe.s']);
  expect(status).toBe(128 + 6);
  expect(stderr).toMatch(/halt in start at wipe.s:3 \(core dumped\)/);
});

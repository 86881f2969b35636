/** Faults that the processor finds by itself, and satellites that a program has wrecked. */
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readExecutableFile } from '../../src/main/lab/run/executable';
import { Run } from '../../src/main/lab/run/run';
import { eventually } from '../support/lab';
import { buildFor, memoryStreams, openSession, runProgram } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { BUGS, expectExplained, withHeaders } from './bugs';

const SMALL = { memoryWords: 8192 };

describe.each(['11/20', '11/45'] as const)('on an %s', (model) => {
  test.each([
    ['int *p = (int *)5;', 'return *p;', 'odd address 000005'],
    ['struct { int a; long b; } *p = (void *)0100000;', 'p->b = 1;', 'no memory at address 100002'],
    ['int a[9], *p = (int *)01001, *q = a;', 'for (;;) *q++ = *p++;', 'odd address 001001'],
    ['', 'return *(volatile int *)0164000;', 'no device at address 164000'],
    ['void (*f)(void);', 'f(); return 1;', 'call through a null pointer'],
    ['void (*f)(void) = (void (*)())030001;', 'f(); return 1;', 'called 030001, which is no code'],
    ['void (*f)(void) = (void (*)())030000;', 'f(); return 1;', 'called 030000, which is no code'],
    ['double zero;', 'return 5 / zero;', 'floating division by zero'],
    ['', 'asm("7");', '000007 is no instruction'],
  ])('`%s %s` is "%s"', async (globals, main, cause) => {
    const source = `${globals}\nint main(void) { ${main} } /* here */`;
    const { reason } = await runProgram(withHeaders(source), { spec: { ...SMALL, model } });
    expectExplained(reason, { source, within: 'main', cause: new RegExp(`^${cause}$`) });
  });
});

test('a system call that is given a null pointer says so', async () => {
  const source = 'int main(void) { char *p = 0; return read(0, p, 5); } /* here */';
  const { reason } = await runProgram(withHeaders(source), { spec: SMALL, input: 'text' });
  expectExplained(reason, { source, within: 'read, called from main', cause: /a null pointer/ });
});

test.each([
  ['no instruction', '7'],
  ['a jump into the trap handler', '0137, code[1] = 01002'],
])('code that has been overwritten with %s is not blamed for its fault', async (_, words) => {
  const source = `__attribute__((noinline)) int victim(void) { return 5; } /* here */
    int main(void) { volatile int *code = (int *)victim; code[0] = ${words}; return victim() + 1; }`;
  const { reason } = await runProgram(withHeaders(source), { spec: SMALL });
  expectExplained(reason, {
    source,
    within: 'victim',
    cause: /has been overwritten, by a store from/,
  });
});

describe('a wrecked satellite gives a core, and runs the next program', () => {
  test.each([
    ['null stores', BUGS['a loop through a null pointer'].source, /vector 4 has been overwritten/],
    [
      'a loop in the trap handler',
      'int main(void) { spl7(); *(int *)0700 = 0777; asm("mov $700,pc"); }',
      /^wreck .*the trap handler no longer works/,
    ],
  ])('after %s, with no guard', async (_, source, says) => {
    const session = await openSession({ ...SMALL, guard: false });
    const { reason, coreFile } = await runProgram(withHeaders(source), { session });
    expect(reason).toMatch(says);
    expect(existsSync(coreFile!)).toBe(true);
    expect((await runProgram('int main(void) { return 9; }', { session })).status).toBe(9);
  });
});

test('a program that keeps interrupts out is named, left to run, and can dump core', async () => {
  const folder = scratchFolder({
    'prog.c': '#include <pdp11.h>\nint main(void) { spl7(); for (;;); }',
  });
  const session = await openSession({ ...SMALL, virtualTime: false });
  const file = readExecutableFile((await buildFor(session, folder, { files: ['prog.c'] })).path);
  const { streams } = memoryStreams();
  const run = new Run(session, { file, args: ['a.out'], root: folder, cwd: folder, streams });
  const remarks: string[] = [];
  run.remarks.on((remark) => remarks.push(remark));
  await eventually(() => expect(remarks).not.toEqual([]));
  await run.dumpCore();
  expect((await run.ended).reason).toBe('quit in main at prog.c:2 (core dumped)');
  expect(remarks).toEqual([
    'no answer: the program runs at priority 7, in main at prog.c:2. Waiting.',
  ]);
});

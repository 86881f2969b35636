import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readExecutable } from '../../src/main/toolchain/ld/executable';
import { sps } from '../support/command';
import { findV6Root } from '../support/peers';
import { openSession, startOn } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { consoleOn, debug } from './support';

const CRASH = `int depth;
int peek(int *at, int more) {
  int level = ++depth;
  if (more) return peek(at, more - 1) + level;
  return *at;
}
int main(void) { return peek((int *)0101, 1); }
`;
const CRASH_STACK = `#0  peek (at=0101, more=0) at prog.c:5
#1  peek (at=0101, more=1) at prog.c:4
#2  main () at prog.c:7`;

/** Runs to the fault, lets it dump core, and opens that. */
async function crash(source: string, options = {}) {
  const { say, session, folder, path, executable } = await debug(source, options);
  const live = await say('break main', 'run', 'continue');
  const stack = await say('bt');
  expect(await say('continue')).toMatch(/core dumped/);
  const after = consoleOn(session, folder, path, executable);
  await after.engine.openCore(join(folder, 'core'), 'core');
  expect(await after.say('bt')).toBe(stack);
  return { live, stack, folder, executable, say: after.say };
}

test('a core file shows what the live program did, with no breakpoint in it', async () => {
  const { live, stack, say, folder, executable } = await crash(CRASH);
  expect(live).toMatch(
    /Program received signal 10, bus error\.\nBus error in peek at prog.c:5: odd address 000101\.\npeek .* at prog.c:5\n5\t {2}return \*at;$/,
  );
  expect(stack).toBe(CRASH_STACK);
  expect(await say('up', 'print level', 'print depth')).toMatch(/\$1 = 1\n\$2 = 2$/);
  expect(await say('set depth = 1', 'next')).toBe(
    'A core file cannot be changed.\nA core file cannot be run on.',
  );
  const { handlerEnd, header, image } = executable;
  const text = readFileSync(join(folder, 'core'))
    .subarray(1024)
    .subarray(handlerEnd, header.textSize);
  expect(text.equals(image.subarray(handlerEnd, header.textSize))).toBe(true);
});

describe('a backtrace is short and honest', () => {
  const smashing = (then: string, byte: number) => `#include <stdlib.h>
    #include <string.h>
    void smash(void) { char small[4]; memset(small, ${byte}, 24); ${then} }
    void outer(void) { smash(); }
    int main(void) { outer(); return 0; }`;

  test.each([0, 0o101, 0o4, 0o377])('when the stack is filled with %i', async (byte) => {
    const { stack } = await crash(smashing('abort();', byte));
    expect(stack).toMatch(
      /^#0 {2}abort .*\n#1 {2}smash \(\) at prog.c:3\nBacktrace stopped\. The stack is damaged: smash would return to/,
    );
  });

  test('after a return to nowhere', async () => {
    const { stack } = await crash(smashing('', 0o101));
    expect(stack).toMatch(/^#0 {2}smash \(\) at prog.c:3\nBacktrace stopped\. .*return to 040501/);
  });

  test('after a call through a null pointer', async () => {
    const { stack } = await crash('void (*action)(void);\nint main(void) { action(); }');
    expect(stack).toMatch(/#1 {2}main \(\) at prog.c:2$/);
  });

  test('after a recursion with no end', async () => {
    const { say } = await debug(
      'int dive(int n) { return n == 3000 ? *(int *)1 : dive(n + 1); } int main(void) { dive(0); }',
    );
    const lines = (await say('run', 'bt')).split('\n');
    expect(lines.at(-1)).toMatch(/More frames follow/);
    expect(await say('frame 3001')).toMatch(/^#3001 main/);
  });
});

test('sps db reads a core, and notices files that do not belong together', async () => {
  const cwd = scratchFolder({ 'prog.c': CRASH, 'other.c': 'int main(void) { return 0; }' });
  await sps(cwd, ['run', '-g', '-o', 'a.out', 'prog.c']);
  await sps(cwd, ['cc', '-g', '-o', 'other', 'other.c']);
  const db = (...files: string[]) => sps(cwd, ['db', ...files], 'bt\n');
  const good = await db('a.out', 'core');
  expect(good).toMatchObject({ status: 0, stderr: '' });
  expect(good.stdout).toContain(
    `terminated with signal 10, bus error.\nBus error in peek at prog.c:5: odd address 000101.\npeek (at=0101, more=0) at prog.c:5\n5\t  return *at;\n${CRASH_STACK}`,
  );
  expect((await db('other', 'core')).stderr).toMatch(/^warning: core is from another build/);

  writeFileSync(join(cwd, 'cut'), readFileSync(join(cwd, 'core')).subarray(0, 9000));
  expect(await db('a.out', 'cut')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^sps: cut is cut short: it has 9000 of its/),
  });

  cpSync(join(cwd, 'other.dbg'), join(cwd, 'a.out.dbg'));
  const stale = await db('a.out', 'core');
  expect(stale.stderr).toMatch(/^warning: a.out.dbg belongs to another build/);
  expect(stale.stdout).toMatch(/#0 .* in peek \(\)\n#1 .* in peek \(\)\n#2 .* in main \(\)\n$/);
});

describe('tasks are threads', () => {
  const SOURCE = `#include <stdlib.h>
    #include <tasks.h>
    #include <unistd.h>
    void nap(int ticks) { task_sleep(ticks); }
    void sleeper(void *unused) { nap(30000); }
    void caller(void *unused) { sleep(1000); }
    void worker(void *unused) {
      task_sleep(5);
      abort();
    }
    int main(void) {
      tasks_init(3);
      task_create("sleeper", sleeper, 0, 2, 64);
      task_create("caller", caller, 0, 2, 64);
      task_create("worker", worker, 0, 3, 64);
      tasks_run();
    }`;

  test('each with its own backtrace, live and from a core', async () => {
    const { say, session, folder, path, executable } = await debug(SOURCE, {
      spec: { model: 'lsi-11' },
    });
    expect(await say('break worker', 'run', 'next')).toMatch(/9\t +abort\(\);$/);
    await say('continue');
    const look = ['info threads', 'thread 2', 'bt', 'thread apply all bt'];
    const live = await say(...look);
    expect(live).toMatch(
      /^ {2}2 +sleeper +\(sleeping, priority 2\) +nap \(ticks=30000\) at prog.c:4$/m,
    );
    expect(live).toMatch(/^\* 4 +worker +\(running, priority 3\) +worker .* at prog.c:9$/m);
    expect(live).toMatch(/Thread 3 \(caller\):\n#0 .*sleep[^]*? caller \(unused=0\) at prog.c:6\n/);
    expect(live).not.toMatch(/Backtrace stopped|\?\?/);
    await say('continue');
    const after = consoleOn(session, folder, path, executable);
    await after.engine.openCore(join(folder, 'core'), 'core');
    expect(await after.say(...look)).toBe(live);
  });
});

const v6 = findV6Root();

test.skipIf(!v6).each([[[]], [['-n']], [['-i']]])(
  "a program of V6's cc %j has symbols, frames and disassembly",
  async (flags) => {
    const folder = scratchFolder();
    cpSync(v6, folder, { recursive: true });
    writeFileSync(
      join(folder, 'p.c'),
      'int count;\ninner(n) { count =+ n; return(n); }\nouter() { inner(5); }\nmain() { outer(); exit(count); }\n',
    );
    const session = await openSession();
    await startOn(session, folder, join(folder, 'bin/cc'), { args: [...flags, 'p.c'] }).result;
    const path = join(folder, 'a.out');
    const { say } = consoleOn(session, folder, path, readExecutable(path));
    expect(await say('break inner', 'run', 'bt')).toMatch(
      /=> 0\d+ <inner\+\d+>:\t.*\n#0 .* in inner \(\)\n#1 .* in outer \(\)\n#2 .* in main \(\)$/,
    );
    expect(await say('stepi', 'finish', 'print count', 'set count = 9', 'continue')).toMatch(
      /in outer \(\)[^]*\$1 = 5\n.*exit status 9/,
    );
  },
);

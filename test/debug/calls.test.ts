import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MODELS } from '../../src/shared/satellite';
import { eventually } from '../support/lab';
import { findPeer } from '../support/peers';
import { openSimh } from '../support/simh';
import { debug, lineOf, programText } from './support';

const SOURCE = programText('calls.c');
const [simh, gcc] = [findPeer('pdp11'), findPeer('pdp11-aout-gcc')];
const EMULATED = { spec: { model: '11/20' }, emulated: true };
const ENDING = '4.875 7\n[The program has ended: exit status 0]';

const RESULTS = {
  'add(n, p->x)': '10',
  'add(add(1, 2), operation(3, 4.9)) + (*operation)(100000, 0)': '-31062',
  "after('a')": "98 'b'",
  'scale(70000, -2)': '-140000',
  'square(3000000)': '9000000000000',
  'half(n)': '3.5',
  'mean(1, half(5))': '1.75',
  'old(3, 2)': '6',
  'sum(2, half(1), 2.0)': '2.5',
  'moved(moved(*p, 10), 1)': '{x = 14, y = 4, name = "or"}',
  'strlen(moved(origin, 0).name)': '2',
  'strlen(skip(strchr("hello", 101), strlen("ab")))': '2',
  'atol("123456") + sqrt(4)': '123458',
  'count()': 'void',
  'calls + sizeof add(1, 2)': '107',
};

async function stopped(options = {}, ...args: string[]) {
  const session = await debug(SOURCE, options);
  await session.say(`tbreak ${lineOf(SOURCE, 'busy')}`, `run ${args.join(' ')}`);
  return session;
}

async function expectResults(options) {
  const { say } = await stopped(options);
  for (const [expression, result] of Object.entries(RESULTS))
    expect(await say(`output ${expression}`), expression).toBe(result);
  expect(await say('call printf("%d %s %.1f\\n", n, "is", a)', 'call count()', 'continue')).toBe(
    `$1 = 9\n7 is 1.5\n${ENDING}`,
  );
}

describe('a call takes and gives each type', () => {
  test.each(MODELS)('on an %s', (model) => expectResults({ spec: { model } }));
  test('with floating point emulated', () => expectResults(EMULATED));
  test.skipIf(!simh)('on SIMH', async () => {
    const source = 'double half(float a) { return a / 2; }\nint main(void) { return half(6); }';
    const { say } = await debug(source, { session: await openSimh(simh, '11/45') });
    await say('start');
    expect(await say('output half(3)', 'continue')).toMatch(/^1.5\n.*exit status 3/);
  });
  test.skipIf(!gcc)("in GCC's code", () => expectResults({ build: { toolchain: 'gcc' } }));
});

test.each([{}, EMULATED])('no register changes, at any instruction of a statement', async (how) => {
  const { say, engine } = await stopped(how);
  const registers = () => say('info registers', 'info float');
  const { line } = engine.stop.frame.source;
  while (engine.stop.frame.source.line === line) {
    const before = await registers();
    await say('call mean(8, 9)');
    expect(await registers()).toBe(before);
    await say('nexti');
  }
  expect(await say('continue')).toContain(ENDING);
});

test('a fault is still owed its signal after a call, a helper and another fault', async () => {
  const { say } = await stopped({}, 'crash');
  expect(await say('continue')).toContain('signal 10, bus error');
  expect(await say('print half(3)', 'x 0177546', 'info float')).toContain('$1 = 1.5');
  expect(await say('print sum(1, 1.0) / half(0)', 'print crash(3)')).toContain('bus error');
  expect(await say('continue')).toMatch(/ended: bus error in crash/);
});

test("a call survives the guard's fault, at the stop or within it", async () => {
  const { say } = await debug(`int poke(int *p) { return *p = 5; }
    int deep(int n) { return n ? deep(n + 1) + 1 : 0; }
    int main(void) { return deep(0) + poke(0); }`);
  expect(await say('run')).toContain('signal 11');
  expect(await say('print poke(0)')).toMatch(/^The call of poke received signal 11/);
  expect(await say('print deep(1)')).toMatch(/^The call of deep received signal 11/);
  expect(await say('output deep(-3)', 'x 0177546')).toMatch(/^3\n0177546:/);
  expect(await say('continue')).toMatch(/^\[The program has ended: .*null.*core dumped/);
});

test('a call that faults, jumps out or is paused is undone, and passes breakpoints', async () => {
  const { say, engine } = await stopped(EMULATED);
  const state = () => say('bt', 'info registers', 'info float');
  const before = await state();
  expect(await say('print crash(1)')).toMatch(
    /^The call of crash received signal 10, bus error, in crash\. The program is back/,
  );
  expect(await say('call jump()')).toMatch(/was stopped at longjmp/);
  const spinning = say('call spin()');
  await eventually(() => expect(engine.calling && !engine.process.pausedAt).toBe(true));
  engine.pause();
  expect(await spinning).toMatch(/^The call of spin was interrupted in /);
  expect(await state()).toBe(before);
  expect(await say('break add', 'watch calls', 'print add(1, 1)', 'continue')).toMatch(
    /\$1 = 2\n4.875 7\n/,
  );
});

test('a call may end the program, which can then run again', async () => {
  const { say } = await stopped();
  expect(await say('call leave(3)')).toBe(
    'The program has ended in the call of leave: exit status 3.',
  );
  expect(await say('print add(1, 2)')).toMatch(/not running, so no function can be called/);
  expect(await say('run')).toBe(ENDING);
});

test('a mistaken call, or one that was not asked for, runs nothing', async () => {
  const { say, engine } = await stopped();
  const mistakes = {
    'print add(1)': /Too few arguments: add takes 2/,
    'print add(origin, 1)': /struct point is not a number/,
    'print moved(1, 1)': /cannot be made a struct point/,
    'print n(1)': /int cannot be called/,
    'print qsort()': /no function "qsort"/,
    'print add(1, 2': /not complete/,
    'display add(1, 2)': /only on request/,
    'watch add(1, 2)': /only on request/,
    'whatis moved(origin, add(1, 2))': /^type = struct point$/,
  };
  for (const [command, message] of Object.entries(mistakes))
    expect(await say(command)).toMatch(message);
  await expect(engine.snapshot.evaluate('add(1, 2)', {}, true)).rejects.toThrow(/on request/);
  expect(await say('output calls')).toBe('0');
  expect(await say('set $sp = (char *) &escape + 200', 'call count()')).toMatch(/no room/);
});

test('a function with no debugging types returns an int, or what a cast says', async () => {
  const { say } = await debug(SOURCE, { spec: { model: '11/20' }, build: { debug: false } });
  await say('start');
  expect(await say('output add(2, 3)', 'output (long) scale(70000, 2)')).toBe('5\n140000');
  expect(await say('output (double) sum(2, 1.5, 2.0)')).toBe('3.5');
});

test('a core file calls nothing, and has no devices', async () => {
  const { say, engine, folder } = await stopped({}, 'crash');
  await say('continue', 'continue');
  await engine.openCore(join(folder, 'core'), 'core');
  expect(await say('call count()', 'x 0177546')).toBe(
    'A core file cannot run, so no function can be called.\nA core file has no device registers.',
  );
});

test('a condition may call a function', async () => {
  const { say } = await debug(programText('session.c'));
  await say('break 17 if factorial(n - 4) == 6', 'run');
  expect(await say('output n')).toBe('7');
});

test('a task with a small stack can call printf, and no other task runs meanwhile', async () => {
  const source = `#include <stdio.h>
    #include <tasks.h>
    volatile int turns;
    void other(void *unused) { for (;;) turns++; }
    int wait_ticks(int count) { long end = task_ticks() + count; while (task_ticks() < end); return turns; }
    void small(void *unused) {
      wait_ticks(2);
      turns = 0; /* here */
      task_sleep(2);
      _exit(turns != 0);
    }
    int main(void) {
      tasks_init(2);
      task_create("other", other, 0, 1, 16);
      task_create("small", small, 0, 1, 48);
      printf("go\\n");
      tasks_run();
    }`;
  const { say } = await debug(`#include <unistd.h>\n${source}`);
  await say(`break ${lineOf(source, 'here') + 1}`, 'run', 'set var turns = 0');
  expect(await say('output wait_ticks(3)', 'output printf("%ld\\n", 100000)')).toBe('0\n7');
  expect(await say('call task_sleep(1)')).toMatch(/would have had to wait/);
  expect(await say('continue')).toMatch(/exit status 1]$/);
});

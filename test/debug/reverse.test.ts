import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { serveSatellite } from '../../src/main/lab/satellite/serve';
import { MODELS } from '../../src/shared/satellite';
import { Editor } from '../support/editor';
import { findPeer, HOST_COMPILER_NAMES } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { debug, lineOf } from './support';

const SOURCE = `int total, table[4], *slot = &total;
int square(int n)
{
    int result = n * n;
    total += result; /* add */
    return result;
}
int depth(int n)
{
    if (n == 0)
        return 0; /* bottom */
    return 1 + depth(n - 1); /* deeper */
}
int main(void)
{
    int i, sum = 0; /* first */
    for (i = 1; i <= 3; i++) {
        table[i] = square(i); /* call */
        sum += table[i];
    }
    sum += depth(3); /* recurse */
    slot = (int *)(long)(sum - 17); /* spoil */
    total = 0;
    *slot = 1; /* crash */
    return 0;
}
`;
const at = (mark: string) => lineOf(SOURCE, mark);
const lines = (text: string) => [...text.matchAll(/^(\d+)\t/gm)].map(([, line]) => Number(line));

test.each(MODELS)(
  'on an %s, one command finds who spoiled the pointer of a crash',
  async (model) => {
    const { say } = await debug(SOURCE, { spec: { model } });
    expect(await say('run')).toMatch(
      `in main at prog.c:${at('crash')}: store through a null pointer`,
    );
    const found = await say('watch slot', 'reverse-continue');
    expect(found).toMatch(/Old value = 0\nNew value = 0\d+ <total>\n/);
    expect(lines(found)).toEqual([at('spoil')]);
    // 1 + 4 + 9, and a depth of 3
    expect(await say('print sum', 'print total')).toBe('$1 = 17\n$2 = 14');
    expect(await say('delete', 'continue')).toMatch(/received signal 11/);
    expect(await say('continue')).toMatch(/has ended: memory fault .*core dumped/);
  },
);

const [gcc, gdb] = [findPeer(...HOST_COMPILER_NAMES), findPeer('gdb')];

test.skipIf(!gcc || !gdb)(
  "reverse commands stop at the lines that the host's gdb does",
  async () => {
    const commands = [
      ...Array(5).fill('reverse-next'),
      'next',
      'next',
      `break ${at('add')}`,
      'reverse-continue',
      'reverse-continue',
      'reverse-step',
      'reverse-finish',
      'delete',
      `break ${at('bottom')}`,
      'continue',
      'reverse-next',
      'reverse-finish',
      'reverse-finish',
    ];
    const [start, toTheEnd] = [
      ['tbreak main', 'run'],
      [`tbreak ${at('spoil')}`, 'continue'],
    ];
    const cwd = scratchFolder({ 'prog.c': SOURCE });
    // Before version 15, gdb stops at each column that has an entry of its own in the line table.
    execFileSync(gcc!, ['-g', '-gno-column-info', '-w', '-o', 'prog', 'prog.c'], { cwd });
    const script = ['set confirm off', ...start, 'record', ...toTheEnd, ...commands];
    const theirs = execFileSync(
      gdb!,
      ['-batch', '-nx', ...script.flatMap((line) => ['-ex', line]), 'prog'],
      { cwd },
    );
    const { say } = await debug(SOURCE);
    expect(lines(await say(...start, ...toTheEnd, ...commands))).toEqual(lines(theirs.toString()));
  },
);

describe.each([false, true])('with -O %s', (optimise) => {
  test('reverse-step retraces step, line for line, through a recursion', async () => {
    const { say, engine } = await debug(SOURCE, { build: { optimise } });
    await say('start');
    const place = async () => (await engine.snapshot.backtrace()).frames.map(({ pc }) => pc).join();
    const forwards = [await place()];
    while (engine.stop!.frame.source!.line < at('spoil') && forwards.length < 60) {
      await say('step');
      forwards.push(await place());
    }
    const backwards = [await place()];
    while (backwards.length < forwards.length) {
      await say('reverse-step');
      backwards.unshift(await place());
    }
    expect(forwards.length).toBeGreaterThan(12);
    expect(backwards).toEqual(forwards);
  });
});

test('reverse-stepi retraces stepi, through system calls and emulated instructions', async () => {
  const source = `#include <unistd.h>
    double half = 0.5; int main(void) { int n = getpid(); half *= n * n; write(1, "", 0); for (;;) n++; }`;
  const { say } = await debug(source, { emulated: true, spec: { model: '11/20' } });
  await say('start');
  const states = [];
  for (let count = 0; count < 60; count++) {
    states.push(await say('info registers', 'output half'));
    await say('stepi');
  }
  for (const state of states.toReversed()) {
    await say('reverse-stepi');
    expect(await say('info registers', 'output half')).toBe(state);
  }
});

test('conditions hold in the past, and a local is watched back to its call', async () => {
  const { say } = await debug(SOURCE);
  await say('run', `break ${at('add')} if n == 2`, 'reverse-continue', 'delete');
  expect(await say('print result', 'watch result', 'reverse-continue')).toMatch(
    /\$1 = 4\n[^]*Old value = 4/,
  );
  expect(await say('reverse-continue')).toMatch(
    /result has no earlier change in this call\.\nsquare \(n=2\)/,
  );
});

test('history begins at the first line, and the past is changed by nothing', async () => {
  const { say } = await debug(SOURCE);
  await say(`break ${at('spoil')}`, 'run', 'set var sum = 100', 'print square(5)', 'next');
  const start = await say('delete', 'reverse-continue');
  expect(start).toMatch(/^History begins here\./);
  expect(lines(start)).toEqual([at('first')]);
  expect(await say('set var total = 1')).toMatch(/the past, which cannot be changed/);
  expect(await say('print square(2)')).toMatch(/the past, in which no function can be called/);
  expect(await say('x/o 0177570')).toMatch(/History has no device registers/);

  // The debugger's own call of `square` is not replayed, but what it did stays done.
  const toSpoil = await say(`break square if n == 5`, `break ${at('spoil')}`, 'continue');
  expect(lines(toSpoil)).toEqual([at('spoil')]);
  expect(await say('output sum', 'output total')).toBe('100\n39');
  expect(lines(await say('present'))).toEqual([at('spoil') + 1]);
  expect(await say('present')).toBe('This is the present already.');
});

test('a change by a system call is found, and the call is not made again', async () => {
  const source = `#include <fcntl.h>
    #include <unistd.h>
    char text[4];
    int main(void) {
      int file = open("in", O_RDONLY);
      read(file, text, 2); /* first */
      write(1, text, 2);
      read(file, text, 2); /* second */
      return write(1, text, 2);
    }`;
  const { say } = await debug(source, { files: { in: '<1>2' } });
  expect(await say(`break ${lineOf(source, 'second')}`, 'run')).toMatch('<1');
  expect(await say('watch text[1]', 'reverse-continue', 'bt')).toMatch(
    new RegExp(`came over the link[^]*main \\(\\) at prog.c:${lineOf(source, 'first')}$`),
  );
  expect(await say('delete', 'continue')).toBe('>2[The program has ended: exit status 2]');
});

test('floating point registers are those of the past', async () => {
  const source = 'double x = 1.5;\nint main(void) {\nx = x * 3;\nx = x * 2;\nreturn 0;\n}';
  const { say } = await debug(source);
  await say('break 5', 'run', 'reverse-next');
  expect(await say('output $fr0')).toBe('4.5');
});

test('a long search can be paused', async () => {
  const source =
    'int mark;\nint main(void) { for (volatile long i = 0; i < 30000000; i++);\nreturn 0; }';
  const { say, engine } = await debug(source);
  await say('break 3', 'run', 'watch mark');
  await engine.move('reverse-continue');
  engine.pause();
  await engine.settled();
  expect(engine.stop).toMatchObject({ reason: 'pause', frame: { source: { line: 3 } } });
});

test('another satellite, and a core file, say why they cannot go back', async () => {
  const machine = await serveSatellite({}, 0);
  onTestFinished(() => machine.close());
  const spec = { address: `tcp://127.0.0.1:${machine.port}`, virtualTime: undefined };
  const { say, engine, folder } = await debug('int main(void) { __builtin_trap(); }', { spec });
  expect(await say('start', 'reverse-step')).toMatch(/Only a simulated satellite keeps a history/);
  await say('continue', 'continue');
  await engine.openCore(join(folder, 'core'), 'core');
  expect(await say('reverse-continue')).toMatch(/A core file has no history/);
});

test('an editor goes back from a failed check', async () => {
  const cwd = scratchFolder({ 'prog.c': SOURCE });
  const editor = new Editor(cwd);
  await editor.launched({ program: join(cwd, 'prog.c') });
  const thread = { threadId: 1 };
  const lineAfter = async (request, reason) => (await editor.after(request, reason))[0].line;
  expect(await lineAfter(editor.configurationDoneRequest(), 'exception')).toBe(at('crash'));
  expect(await lineAfter(editor.stepBackRequest(thread), 'step')).toBe(at('crash'));
  expect(await lineAfter(editor.stepBackRequest(thread), 'step')).toBe(at('crash') - 1);

  const { dataId } = (await editor.dataBreakpointInfoRequest({ name: 'total' })).body;
  await editor.setDataBreakpointsRequest({ breakpoints: [{ dataId: dataId! }] });
  expect(await lineAfter(editor.reverseContinueRequest(thread), 'data breakpoint')).toBe(at('add'));
  const typed = editor.evaluateRequest({ expression: 'reverse-finish', context: 'repl' });
  expect(await lineAfter(typed, 'step')).toBe(at('call'));
});

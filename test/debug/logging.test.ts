import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { relay } from '../released/support/relay';
import { openLab } from '../released/support/script';
import { sps } from '../support/command';
import { Editor } from '../support/editor';
import { eventually } from '../support/lab';
import { findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { debug, programText } from './support';

const SOURCE = programText('session.c');
const gdb = findPeer('gdb');

const SCRIPT = `break factorial if n > 6
commands
silent
printf "n=%d%s", n, n == 7 ? "\\n" : ", "
continue
printf "never\\n"
end
dprintf 17,"%s has %d calls\\n",tally.name,tally.calls
condition 2 n < 3
tbreak 17 if n == 1
commands 3
silent
output n + 40
printf "\\n"
delete
continue
end
run`;

test('breakpoint commands and dprintf run from a pipe', async () => {
  const cwd = scratchFolder({ 'prog.c': SOURCE });
  await sps(cwd, ['cc', '-g', 'prog.c']);
  // A list that is never closed ends with the input.
  const { stdout, stderr } = await sps(cwd, ['db', 'a.out'], `${SCRIPT}\nbreak main\ncommands\nbt`);
  expect(stderr).toBe('');
  expect(stdout).toContain(
    'n=9, n=8, n=7\nfactor has 7 calls\nfactor has 8 calls\n41\n\n362880\n[The program has ended',
  );
});

test("and from the window's terminal, which prompts for them", async () => {
  const folder = scratchFolder({ 'prog.c': SOURCE });
  await sps(folder, ['cc', '-g', 'prog.c']);
  const lab = openLab(folder);
  const { job, written, event } = relay(lab, folder, ['a.out'], { debug: {} });
  await event('started');
  const prompts = new Set();
  for (const line of SCRIPT.split('\n')) {
    await lab.call('debug.command', { job, line });
    prompts.add(await lab.call('debug.prompt', { job }));
  }
  expect([...prompts]).toEqual(['(db) ', '>']);
  expect(written.output).toContain('n=9, n=8, n=7\nfactor has 7 calls');
});

test('commands are listed, follow the report of a stop, and end at an error', async () => {
  const { say } = await debug(SOURCE);
  await say('break factorial', 'commands', 'print n', '# why', 'print none', 'continue', 'end');
  expect(await say('dprintf main,"in\\n"', 'info breakpoints')).toMatch(
    /breakpoint {2}prog.c:14\n {8}print n\n {8}print none\n {8}continue\n2 {3}dprintf .*\n {8}printf "in\\n"$/,
  );
  expect(await say('run')).toMatch(/^in\n\nBreakpoint 1, .*\n14.*\n\$1 = 9\nNothing here is named/);
  expect(await say('commands 1', 'end', 'continue')).toMatch(/n=8.*\n14\t[^\n]*$/);
  expect(await say('commands 7', 'commands 2', 'end', 'pr n')).toMatch(
    /no breakpoint 7.*\n.*takes no commands.*\n.*none is open.*\n\$2 = 8/,
  );
});

test('a pause ends commands that continue for ever, even when the window has begun them', async () => {
  const { say, engine } = await debug('int n;\nint main(void) {\nfor (;;)\nn++;\n}');
  await say('start', 'break 4', 'commands', 'silent', 'set var n += 2', 'continue', 'end');
  const hits = () => engine.state().breakpoints[0].hits;
  const running = say('continue');
  await eventually(() => expect(hits()).toBeGreaterThan(2));
  engine.pause();
  expect(await running).toMatch(/main \(\) at prog.c/);
  const before = hits();
  await engine.move('continue');
  await eventually(() => expect(hits()).toBeGreaterThan(before + 2));
  engine.pause();
});

test('a logpoint ends no step, even when it fails', async () => {
  const { say } = await debug(SOURCE);
  await say('break factorial if n == 3', 'run', 'delete');
  await say('dprintf 15,"at %d\\n",n', 'dprintf 17,"%d",none', 'condition 3 n == 1');
  expect((await say('next 4')).match(/^\d+|^at.*/gm)).toEqual(['at 3', '15', '17', '18', '19']);
  expect(await say('next')).toMatch(/^at 2\nat 1\nDprintf 3 failed: Nothing here .*\n20\t/);
});

test('a bad format is explained', async () => {
  const { say } = await debug(SOURCE);
  expect(await say('printf n')).toMatch(/format in double quotes/);
  expect(await say('printf "%d %d", 1')).toMatch(/takes 2 values, not 1/);
  expect(await say('printf "%n", 1')).toMatch(/"%n" is not a conversion/);
  expect(await say('printf "%99999d", 1')).toMatch(/at most 1000/);
  expect(await say('dprintf 17')).toMatch(/A place, a format and values/);
  expect(await say('dprintf 17,"%d"', 'info breakpoints')).toMatch(/not 0\.\nNo breakpoints/);
});

test.skipIf(!gdb)("printf gives what the host's gdb gives", async () => {
  const commands = [
    '"%5d|%-5d|%05d|%+d|% d|%.3d|%.0d|%%|%c|%3c\\n", 42, 42, -42, 42, 42, 7, 0, 65, 66',
    '"%o %#o %x %#X %#x %u %ld %lld\\n", 8, 8, 255, 255, 0, 40000, -100000, 5000000000',
    '"%f %.0f %.0f %8.2f %-8.1f| %+08.2f %#.0f\\n", 1.5, 0.5, 2.5, -3.14159, 9.99, 2.0, 3.0',
    '"%e %.2E %.0e %e\\n", 12345.678, 0.000999999, 25.0, 0.0',
    '"%g %g %g %g %g %G %#g %.3g\\n", 100000.0, 1e6, 0.0001, 0.00001234, 999999.5, 1e-20, 1.5, 0.0',
  ].map((operands) => `printf ${operands}`);
  const script = commands.flatMap((command) => ['-ex', command]);
  const theirs = execFileSync(gdb, ['-batch', '-nx', ...script]).toString('latin1');
  const { say } = await debug(SOURCE);
  expect(await say(...commands)).toBe(theirs.trim());
  expect(await say('printf "%s|%4s|%-4s|%.2s", "a", "ab", "ab", tally.name')).toBe(
    'a|  ab|ab  |fa',
  );
});

test("an editor's logpoints, and the calls of its console", async () => {
  const cwd = scratchFolder({ 'prog.c': programText('calls.c') });
  const source = { path: join(cwd, 'prog.c') };
  const editor = new Editor(cwd);
  let output = '';
  editor.on('output', ({ body }) => (output += body.output));
  await editor.launched({ program: source.path });
  const breakpoints = [
    { line: 61, logMessage: 'never', condition: 'argc > 1' },
    { line: 63, logMessage: '{ *p} and {add(n, 1)}, {none}' },
    { line: 65 },
  ];
  await editor.setBreakpointsRequest({ source, breakpoints });
  await editor.after(editor.configurationDoneRequest(), 'breakpoint');
  expect(output).toBe('{x = 3, y = 4, name = "or"} and 8, <Nothing here is named "none".>\n');

  const evaluate = (expression, context = 'repl') =>
    editor.evaluateRequest({ expression, context });
  expect((await evaluate('moved(*p, 1)')).body).toMatchObject({
    result: '{x = 4, y = 4, name = "or"}',
    variablesReference: 0,
  });
  for (const context of ['hover', 'watch'])
    await expect(evaluate('add(1, 2)', context)).rejects.toThrow(/only on request/);
  const spinning = expect(evaluate('spin()')).rejects.toThrow(/spin was interrupted/);
  await editor.pauseRequest({ threadId: 1 });
  await spinning;
  const exited = editor.waitForEvent('exited', 50_000);
  await expect(evaluate('leave(4)')).rejects.toThrow(/has ended in the call/);
  expect((await exited).body.exitCode).toBe(4);
});

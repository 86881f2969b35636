import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sps } from '../support/command';
import { eventually } from '../support/lab';
import { findPeer } from '../support/peers';
import { openSession, runProgram } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { startSimh } from '../support/simh-satellite';
import { taskProgram } from '../tasks/programs';
import { BUGS, DIVISIONS, expectExplained, withHeaders } from './bugs';

const simh = findPeer('pdp11');
const ALL_BUGS = Object.values({ ...BUGS, ...DIVISIONS });
const UNGUARDED = { guard: false };

async function expectAllFound(session, optimise: boolean) {
  for (const bug of ALL_BUGS) {
    const build = { optimise, checks: true };
    const { reason } = await runProgram(withHeaders(bug.source), { session, build });
    expect(reason).toMatch(/^failed check /);
    expectExplained(reason, bug);
  }
}

test.skipIf(!simh)('on SIMH, checks name the cause and line of each ordinary bug', async () => {
  const { address, stop } = await startSimh(simh!, '11/40', scratchFolder());
  onTestFinished(stop);
  const session = await eventually(() => openSession({ address, virtualTime: undefined }));
  await expectAllFound(session, false);
});

test('they do the same with -O, on an 11/20 with no guard', async () => {
  await expectAllFound(await openSession({ ...UNGUARDED, model: '11/20' }), true);
});

test.each([
  ['int *p, i = 300;', 'p[i] = 1;', /null pointer, at address 001130/],
  ['struct { char gap[5000]; int n : 3; } *p;', 'p->n++;', /null pointer, at address 011610/],
  ['struct { int id; char name[9]; } *p;', 'strcpy(p->name, "x");', /at address 000002/],
  ['unsigned n = 60000u;', 'volatile char a[n]; a[0] = 1;', /`main` needs 60,0\d\d bytes/],
])('`%s %s` is found', async (globals, main, cause) => {
  const source = `${globals}\nint main(void) { ${main} } /* here */`;
  const options = { spec: UNGUARDED, build: { optimise: false, checks: true } };
  const { reason } = await runProgram(withHeaders(source), options);
  expectExplained(reason, { source, within: 'main', cause });
});

test("a task's stack is checked against its own end", async () => {
  const spec = { ...UNGUARDED, model: 'lsi-11' } as const;
  const options = { spec, args: ['at once'], build: { checks: true } };
  const { reason } = await runProgram(taskProgram('overflow'), options);
  expect(reason).toMatch(/^failed check in descend at prog.c:11: task diver overflowed its stack/);
});

describe('from the command line', () => {
  const DIVIDES = 'int zero;\nint main(void) { zero = 7 / zero; return 0; }\n';
  const FOUND = /failed check in main at prog.c:2: division by zero/;

  test('run -g and cc --checks have them; --no-checks and the lab file leave them out', async () => {
    const cwd = scratchFolder({ 'prog.c': DIVIDES });
    const small = ['--memory', '4K'];
    expect((await sps(cwd, ['run', ...small, '-g', 'prog.c'])).stderr).toMatch(FOUND);
    expect((await sps(cwd, ['run', '-g', '--no-checks', 'prog.c'])).status).toBe(0);
    await sps(cwd, ['cc', '--checks', 'prog.c']);
    expect((await sps(cwd, ['l11', ...small, 'a.out'])).stderr).toMatch(FOUND);

    const lab = { 'sps.json': '{ "version": 1, "project": { "checks": false } }' };
    expect(
      (await sps(scratchFolder({ 'prog.c': DIVIDES, ...lab }), ['run', '-g', 'prog.c'])).status,
    ).toBe(0);
  });

  test('a program that would not fit with them runs without, and says so', async () => {
    const stores = Array.from({ length: 420 }, (_, index) => `p[1] = ${index};`).join('\n');
    const cwd = scratchFolder({ 'prog.c': `int a[2], *p = a;\nint main(void) { ${stores} }` });
    const { status, stderr } = await sps(cwd, [
      'run',
      '--memory',
      '4K',
      '-g',
      '-o',
      'a.out',
      'prog.c',
    ]);
    expect(stderr).toMatch(/built without checks/);
    expect(status).toBe(0);
    expect(readFileSync(`${cwd}/a.out.dbg`, 'utf-8')).not.toContain('rt.nullpointer');
  });
});

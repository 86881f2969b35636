import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readLinkInput } from '../../src/main/toolchain/ld/inputs';
import { linkProgram } from '../../src/main/toolchain/ld/program';
import { findV6Root } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { writeProgram } from '../support/write-program';
import { c, holds, run, start } from './job';

const V6 = findV6Root();

/** A copy of the parts that the tools need, to write in. */
function v6Root(files = {}) {
  const root = scratchFolder({ 'tmp/.keep': '', ...files });
  for (const part of ['bin', 'lib', 'etc', 'usr/bin', 'usr/fort']) {
    fs.cpSync(join(V6, part), join(root, part), { recursive: true });
  }
  return root;
}

/** What V6's shell prints for these commands, without its prompts. */
async function sh(root, commands, model = '11/45') {
  const options = { root, input: `${commands}\n`, spec: { model } };
  return (await run(join(root, 'bin/sh'), options)).output().replace(/^(% )+/gm, '');
}

/** Links V6's objects behind our trap handler, and runs them on an 11/20. */
async function runOn1120(root, files, packages) {
  const path = join(root, 'bare');
  const inputs = files.map((file) => readLinkInput(join(root, file)));
  writeProgram(linkProgram(inputs, { packages }), path, root);
  return run(path, { root, spec: { model: '11/20' } });
}

const HELLO = 'main() { printf("hello %d\\n", 6*7); }\n';
const CRASH = 'inner(a, b) { abort(); }\nouter(n) { inner(n, 9); }\nmain() { outer(5); }\n';
const C_LIBRARIES = ['lib/libc.a', 'lib/liba.a'];

describe.skipIf(!V6)("V6's own programs", () => {
  test('a pipeline runs on several satellites', async () => {
    const root = v6Root();
    const names = fs.readdirSync(join(root, 'bin')).sort();
    expect(await sh(root, 'ls /bin | sort -r')).toBe(`${names.toReversed().join('\n')}\n`);
    expect(await sh(root, 'chdir bin; ls | sort -r | wc')).toMatch(
      new RegExp(`^ +${names.length} `),
    );
  });

  test('cc makes programs of each kind, which run', async () => {
    const root = v6Root({ 'hello.c': HELLO });
    const link = (flag) => `ld ${flag} /lib/crt0.o hello.o -lc -l; a.out`;
    expect(await sh(root, 'cc hello.c; a.out', '11/40')).toBe('hello 42\n');
    expect(await sh(root, `cc -c hello.c\n${link('-n')}\n${link('-i')}`)).toBe(
      'hello 42\n'.repeat(2),
    );
  });

  test('mkdir, mv, pwd and rmdir work, and date has the right day', async () => {
    const root = v6Root();
    const output = await sh(root, 'mkdir d\nmv d e\nchdir e; pwd; chdir ..\nrmdir e\nls e\ndate');
    expect(output).toMatch(
      /^\/e\ne not found\n\w{3} \w{3} [ \d]\d [012]\d:\d\d:\d\d E.T 19\d\d\n$/,
    );
  });

  test('mail and ls find the user in the password file, and tty finds the terminal', async () => {
    const root = v6Root({ 'usr/ken/.keep': '' });
    expect(await sh(root, 'echo hello | mail ken\nls -l /usr/ken/.mail')).toMatch(/ 1 bin /);
    expect(fs.readFileSync(join(root, 'usr/ken/.mail'), 'latin1')).toMatch(/^From bin .*\nhello/);
    expect((await run(join(root, 'bin/tty'), { root, terminal: {} })).output()).toBe('tty8\r\n');
  });

  test('control-C ends a command, and not the shell', async () => {
    const root = v6Root();
    const job = await start(join(root, 'bin/sh'), { root, terminal: {}, name: 'sh' });
    await job.shows('% ');
    job.type('cat\r');
    await job.until(() => job.trace.some((line) => line.includes('exec("/bin/cat"')));
    job.type('\x03');
    await job.until(() => job.output().split('% ').length > 2);
    job.type('expr\r');
    await job.shows('expr: not found');
  });

  test("fc's Fortran runs on an 11/20, under floating point emulation", async () => {
    const lines = ['x=2.', 'y=sqrt(x)', 'write(6,1) y'].map((line) => `      ${line}\n`);
    const root = v6Root({ 'root.f': `${lines.join('')}1     format(f10.5)\n      end\n` });
    await sh(root, 'fc -c root.f');
    const files = ['lib/fr0.o', 'root.o', 'lib/libf.a', 'lib/filib.a', 'lib/liba.a'];
    const job = await runOn1120(root, files, ['instructions', 'floatingPoint']);
    expect(job.output()).toBe('   1.41421\n');
  });

  test("cdb reads the core file of cc's program, from an 11/20 and from user space", async () => {
    const root = v6Root({ 'crash.c': CRASH });
    const backtrace = /IOT\n 0: abort\(\)\n 1: inner\(05,011\)\n 2: outer\(05\)\n 3: main\(/;
    expect(await sh(root, "cc -c crash.c; cc crash.o; a.out\necho '$' | cdb")).toMatch(backtrace);
    const job = await runOn1120(root, ['lib/crt0.o', 'crash.o', ...C_LIBRARIES], ['instructions']);
    expect(job.ending.signal).toBe(6);
    expect(await sh(root, "echo '$' | cdb bare core")).toMatch(backtrace);
  });

  test('cdb stops a child at a breakpoint', async () => {
    const root = v6Root({ 'crash.c': CRASH, script: 'inner%b\n%r\n$\n' });
    const output = await sh(root, 'cc crash.c\ncdb a.out <script');
    expect(output).toMatch(/Breakpoint: inner[^]*inner\(05,011\)\n 1: outer\(05\)/);
  });

  test('cdb, nm and prof read what our own compiler makes', async () => {
    const root = v6Root();
    const source = c(`volatile int i;
      void inner(int n) { for (i = 0; i < 9000; i++); if (n == 5) __asm__("iot"); }
      void outer(int n) { inner(n); }
      int main(int argc, char **argv) { for (int n = 0; n < 40; n++) outer(argc + 3); return 0; }`);
    const link = { profile: true, optimise: false };
    const job = await holds(source, { root, link, spec: { speed: 'period' } });
    fs.copyFileSync(job.executable, join(root, 'a.out'));
    expect(await sh(root, 'nm -g')).toMatch(/^\d{6}T _inner$/m);
    expect(await sh(root, 'prof')).toMatch(/_inner +(9\d|100)\.\d +40 /);
    await run(job.executable, { root, args: ['crash'] });
    expect(await sh(root, "echo '$' | cdb")).toMatch(/0: inner\(05\)\n 1: outer\(05\)\n 2: main\(/);
  });
});

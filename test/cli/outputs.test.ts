import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { sps, withoutProgress } from '../support/command';
import { labFile } from '../support/lab';
import { findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';

const HELLO = '#include <stdio.h>\nint main(void) { puts("hi"); return 0; }\n';
const ODD = 'char b[4];\nint main(void) { *(int *)((int)b | 1) = 5; return 0; }\n';
const ESC = '\x1b';
const hostCompiler = findPeer('gcc', 'cc');

const words = (line: string) => line.split(' ');
const snapshot = (folder: string) =>
  Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'latin1')]),
  );

/** A line of the host's shell, in which `sps` is ours. */
function shell(cwd: string, line: string) {
  const define = `sps() { "${process.execPath}" "${join(PACKAGE_ROOT, 'bin/sps.js')}" "$@"; }`;
  const { status, stdout, stderr } = spawnSync('bash', ['-c', `${define}; ${line}`], {
    cwd,
    encoding: 'utf8',
  });
  return { status, stdout, stderr: withoutProgress(stderr) };
}

describe('an output', () => {
  it('never replaces an input, or what a person wrote', async () => {
    const cwd = scratchFolder({
      'x.c': HELLO,
      'y.c': 'int y;\n',
      'x.s': '/ my own\n\trts pc\n',
      notes: 'to do\n',
      wide: Buffer.from('to do\n', 'utf16le'),
      photo: Buffer.from('89504e470d0a1a0a0000000d', 'hex'),
    });
    await sps(cwd, words('cc -c x.c'));
    const before = snapshot(cwd);
    const refusals = {
      'run --stats x.c x.c': 'name of a source',
      'run --wav x.c x.c': 'name of a source',
      'run --stats notes x.c': "not a run's statistics",
      'run --stats x.o x.o': "not a run's statistics",
      'run --stats same --wav same x.c': 'two outputs',
      'run -o y.c x.c': 'name of a source',
      'cc -o y.c x.c': 'name of a source',
      'cc -o new.c x.c': 'name of a source',
      'cc -o sps.json x.c': 'the lab file',
      'cc -o wide x.c': 'left as it is',
      'cc -S x.c': 'left as it is',
      'cc -E -o y.c x.c': 'left as it is',
      'as -o notes x.s': 'left as it is',
      'ldm -m -o y.c x.o': 'name of a source',
      'ldm -m -o x.o x.o': 'this input',
      'ldm -m --map notes x.o': 'left as it is',
      'rom -o y.c': 'name of a source',
      'rom --format bin -o photo': 'left as it is',
    };
    for (const [line, reason] of Object.entries(refusals)) {
      const { status, stdout, stderr } = await sps(cwd, words(line));
      expect({ line, failed: status !== 0, stdout }).toEqual({ line, failed: true, stdout: '' });
      expect(stderr).toContain(reason);
      expect(snapshot(cwd)).toEqual(before);
    }
  });

  it('replaces an earlier one in silence, even of another format', async () => {
    const cwd = scratchFolder({
      'x.c': HELLO,
      'data.c': 'int table[] = { 1 };\n',
      'none.c': 'extern int x;\n',
      out: '',
    });
    await sps(cwd, words('cc -c x.c'));
    const makers = [
      'cc -E x.c',
      'cc -S -g x.c',
      'cc -S data.c',
      'cc -S none.c',
      'cc -c x.c',
      'cc x.c',
      ...['lda', 'simh', 'ihex', 'listing', 'bin', 'bin --byte high'].map(
        (f) => `rom --format ${f}`,
      ),
      ...['simh', 'bin', 'bin --byte low', 'bin --byte high'].map(
        (format) => `ldm x.o --standalone --format ${format}`,
      ),
      'ldm -m x.o --map map',
      'ldm -me x.o --map map',
      'run x.c --stats counts',
      'run x.c --stats counts --model 11/20',
    ];
    for (const line of makers) {
      const { status, stderr } = await sps(cwd, words(`${line} -o out`));
      expect({ line, status, stderr }).toEqual({ line, status: 0, stderr: '' });
    }
  });

  it.skipIf(!hostCompiler)("replaces what the host's compiler has left", async () => {
    const cwd = scratchFolder({ 'x.c': HELLO });
    execFileSync(hostCompiler, ['x.c'], { cwd });
    expect((await sps(cwd, words('cc x.c'))).status).toBe(0);
    expect((await sps(cwd, words('l11 a.out'))).stdout).toBe('hi\n');
  });

  it('is not unpacked from an archive over an edited source', async () => {
    const cwd = scratchFolder({ 'x.c': HELLO });
    await sps(cwd, words('ar r old.a x.c'));
    expect((await sps(cwd, words('ar x old.a'))).status).toBe(0);
    fs.writeFileSync(join(cwd, 'x.c'), 'edited');
    expect((await sps(cwd, words('ar x old.a'))).stderr).toContain('left as it is');
    expect(snapshot(cwd)['x.c']).toBe('edited');
  });

  it("is not the debugger's way over a source or its program", async () => {
    const cwd = scratchFolder({ 'x.c': HELLO });
    await sps(cwd, words('cc -g x.c'));
    const before = snapshot(cwd);
    await sps(cwd, words('db a.out'), 'run > x.c\nrun > a.out\nrun > said\nrun > said\n');
    expect(snapshot(cwd)).toEqual({ ...before, said: 'hi\n' });
  });

  it('tells inputs from outputs whose file numbers differ only in their last digits', () => {
    // As on NTFS, where a double cannot hold them.
    const cwd = scratchFolder({
      'hello.c': HELLO,
      'ntfs.cjs': `const fs = require('node:fs'), { statSync } = fs;
        fs.statSync = (path, options) => {
          const stats = statSync(path, options), id = (64n << 48n) + BigInt(/c$/.test(path));
          if (stats && /hello/.test(path)) stats.ino = options?.bigint ? id : Number(id);
          return stats;
        };
        require('node:module').syncBuiltinESMExports();`,
    });
    const twice = 'export NODE_OPTIONS="-r ./ntfs.cjs"; sps cc -c hello.c && sps cc -c hello.c';
    expect(shell(cwd, twice)).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('a core file', () => {
  it.each([
    ['notes', (path: string) => fs.writeFileSync(path, 'notes')],
    ['a link', (path: string) => fs.symlinkSync('odd.c', path)],
    ['a folder', (path: string) => fs.mkdirSync(path)],
  ])('goes beside %s called core, and replaces only its like', async (_, make) => {
    const cwd = scratchFolder({ 'odd.c': ODD });
    make(join(cwd, 'core'));
    const { mtimeMs, ino } = fs.lstatSync(join(cwd, 'core'));
    for (const line of ['run -g -o a.out odd.c', 'l11 a.out']) {
      expect((await sps(cwd, words(line))).stderr).toContain('core dumped as core.1');
    }
    expect(fs.lstatSync(join(cwd, 'core'))).toMatchObject({ mtimeMs, ino });
    expect(fs.readFileSync(join(cwd, 'odd.c'), 'utf8')).toBe(ODD);
    expect((await sps(cwd, words('db a.out core.1'), 'bt\n')).stdout).toContain('odd.c:2');
  });
});

describe.runIf(process.platform === 'linux')('a write that fails', () => {
  it('on standard output gives a message and a failing status', async () => {
    const cwd = scratchFolder({ 'x.c': HELLO });
    await sps(cwd, words('cc x.c'));
    for (const command of [
      'rom',
      'cc -E x.c',
      'dis a.out',
      'nm a.out',
      'size a.out',
      'l11 a.out',
      'cc --help',
    ]) {
      expect({ command, ...shell(cwd, `sps ${command} > /dev/full`) }).toMatchObject({
        command,
        status: 125,
        stderr: 'sps: cannot write to standard output: the disk is full.\n',
      });
    }
    expect(shell(cwd, 'echo help | sps db a.out > /dev/full').status).toBe(125);
  });

  it('half way is noticed too, and leaves an old output as it was', async () => {
    const cwd = scratchFolder({ 'x.c': HELLO });
    await sps(cwd, words('cc x.c'));
    const before = snapshot(cwd);
    expect(shell(cwd, 'ulimit -f 1; sps cc -O x.c')).toMatchObject({ status: 1 });
    expect(snapshot(cwd)).toEqual(before);
    expect(shell(cwd, 'ulimit -f 1; sps dis a.out > listing')).toMatchObject({
      status: 125,
      stderr: expect.stringContaining('cannot write to standard output'),
    });
  });

  it('because the reader has left stays quiet', async () => {
    const cwd = scratchFolder({ 'x.c': HELLO });
    await sps(cwd, words('cc x.c'));
    const line = 'set -o pipefail; (sleep 0.2; sps dis a.out) | true';
    expect(shell(cwd, line)).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  it('is not caused by a link that lies in a folder where the user may not write', () => {
    // Root may write anywhere, so the refusal that others get is put in.
    const cwd = scratchFolder({
      'x.c': HELLO,
      counts: '',
      'locked/keep': '',
      'user.cjs': `const fs = require('node:fs'), { accessSync } = fs;
        fs.accessSync = (path, mode) => {
          if (/(^\\/dev|locked)$/.test(path)) throw Object.assign(new Error(), { code: 'EACCES' });
          accessSync(path, mode);
        };
        require('node:module').syncBuiltinESMExports();`,
    });
    fs.symlinkSync('../counts', join(cwd, 'locked/link'));
    const statusWith = (stats: string) =>
      shell(cwd, `export NODE_OPTIONS="-r ./user.cjs"; sps run --stats ${stats} x.c 2> log`).status;
    expect(['/dev/stderr', 'locked/link', 'locked/new'].map(statusWith)).toEqual([0, 0, 2]);
  });

  it('is not caused by naming the file that standard error goes to', () => {
    const cwd = scratchFolder({ 'x.c': HELLO, log: 'earlier\n' });
    expect(shell(cwd, 'sps run --stats /dev/stderr x.c 2>> log').status).toBe(0);
    expect(withoutProgress(snapshot(cwd).log)).toMatch(/^earlier\n\{"bytesToSp"/);
  });
});

it('text from a file never reaches the terminal as control codes', async () => {
  const name = `a${ESC}[2J`;
  const cwd = scratchFolder({
    [`${name}.c`]: `#warning ${name}\u009b\nint main(void) { return 0; } /* ${name} */\n`,
    [`${name}.txt`]: '',
  });
  const said = async (args: string[], input?: string) => {
    const { stdout, stderr } = await sps(cwd, args, input);
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\t\n]/u);
    expect(stdout + stderr).toContain('a\\033[2J');
  };
  await said(['cc', '-g', `${name}.c`]);
  await said(['db', 'a.out'], 'break main\nrun\nlist\ninfo source\n');
  await sps(cwd, ['ar', 'r', 'lib.a', `${name}.txt`]);
  await said(['ar', 't', 'lib.a']);
  for (const lab of [{ [name]: 1 }, { project: { files: [`${name}x.c`] } }]) {
    // JSON's escape, and the byte itself.
    const text = labFile(lab)['sps.json'];
    fs.writeFileSync(join(cwd, 'sps.json'), text);
    await said(['run']);
    fs.writeFileSync(join(cwd, 'sps.json'), text.replace('\\u001b', ESC));
    expect((await sps(cwd, ['run'])).stderr).not.toContain(ESC);
  }
});

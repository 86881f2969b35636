import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { encodeArchive } from '../../src/main/pdp11/archive';
import { scratchFolder } from '../support/scratch';

const runnerIn =
  (cwd: string) =>
  (...args: string[]) =>
    spawnSync(process.execPath, [join(PACKAGE_ROOT, 'bin', 'sps.js'), ...args], {
      cwd,
      encoding: 'utf-8',
    });

test('as, ar, ldm, nm, size and dis work together', () => {
  const cwd = scratchFolder({
    'main.s': 'jsr pc,a_long_function\nsys exit\n.data\ncount: 1',
    'part.s': '.globl a_long_function\na_long_function: mul $3,r1\nrts pc',
  });
  const sps = runnerIn(cwd);
  sps('as', 'main.s');
  sps('as', '-o', 'p.o', 'part.s');
  sps('ar', 'rcs', 'libpart.a', 'p.o');
  expect(sps('nm', 'main.o').stdout).toBe('       U a_long_function\n000006 d count\n');
  expect(sps('size', 'libpart.a').stdout).toMatch(/ 6 +0 +0 +6 +libpart.a\(p.o\)\n$/);
  expect(sps('ldm', '-m', 'main.o')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/main.s:1: error: undefined symbol a_long_function/),
  });
  expect(sps('ldm', '-me', 'main.o', '-lpart', '--map', '-').stdout).toContain('instructions.o');
  expect(sps('dis').stdout).toMatch(/jsr\tpc,a_long_function\n.*\na_long_function:\n.*mul\t\$3,r1/);
});

test('ar replaces, deletes and extracts, but never outside the folder', () => {
  const member = (name: string) => ({ name, bytes: Buffer.from('old') });
  const cwd = scratchFolder({
    a: 'new',
    'lib.a': encodeArchive(['a', 'b', 'c'].map(member)),
    'in/bad.a': encodeArchive(['fine', '../escaped'].map(member)),
  });
  const [sps, inside] = [runnerIn(cwd), runnerIn(join(cwd, 'in'))];
  sps('ar', 'r', 'lib.a', 'a');
  sps('ar', 'd', 'lib.a', 'b');
  expect(inside('ar', 'x', 'bad.a').status).toBe(1);
  inside('ar', 'x', '../lib.a');
  expect(readdirSync(join(cwd, 'in')).sort()).toEqual(['a', 'bad.a', 'c']);
  expect(readFileSync(join(cwd, 'in', 'a'), 'utf-8')).toBe('new');
});

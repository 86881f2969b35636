import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { readExecutable } from '../../src/main/toolchain/ld/executable';
import { scratchFolder } from '../support/scratch';

const FILES = {
  'MAIN.C':
    '#include <seven.h>\nint twice(int);\nint main(int n, char **v) { return twice(n) * SEVEN * n + EXTRA; }',
  'my headers/seven.h': '#define SEVEN 7',
  'twice.s': '.globl _twice\n_twice: mov 2(sp),r0; asl r0; rts pc\n',
  'bad.c': 'int i = 40000;\nint j = k;\n',
};
const SETTINGS = ['-I', 'my headers', '-DEXTRA=3'];

const sps = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [join(PACKAGE_ROOT, 'bin/sps.js'), ...args], {
    cwd,
    encoding: 'utf8',
  });

test('-c, then a link, make a program that runs', () => {
  const cwd = scratchFolder(FILES);
  expect(sps(cwd, 'cc', '-c', '-O', ...SETTINGS, 'MAIN.C', 'twice.s')).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(sps(cwd, 'cc', 'MAIN.o', 'twice.o').status).toBe(0);
  expect(readExecutable(join(cwd, 'a.out')).instructionSets).toContain('eis');
  expect(sps(cwd, 'l11', 'a.out').status).toBe(17);
});

test('--model keeps to the instructions of that processor', () => {
  const cwd = scratchFolder(FILES);
  expect(
    sps(cwd, 'cc', '--model', '11/20', '-o', 'p', ...SETTINGS, 'MAIN.C', 'twice.s').status,
  ).toBe(0);
  expect(readExecutable(join(cwd, 'p'))).toMatchObject({ instructionSets: [], packages: [] });
});

test('-E prints, and -S writes assembly', () => {
  const cwd = scratchFolder(FILES);
  expect(sps(cwd, 'cc', '-E', ...SETTINGS, 'MAIN.C').stdout).toContain('twice(n) * 7 * n + 3');
  sps(cwd, 'cc', '-S', ...SETTINGS, 'MAIN.C');
  expect(readFileSync(join(cwd, 'MAIN.s'), 'utf8')).toMatch(/jsr\s+pc,_twice/);
});

test('an error gives status 1 and no object, and the other files are still compiled', () => {
  const cwd = scratchFolder(FILES);
  const { status, stderr } = sps(cwd, 'cc', '-c', 'bad.c', 'twice.s');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^bad.c:1:9: warning: [^]*^bad.c:2:9: error: 'k' is not declared/m);
  expect(['bad.o', 'twice.o'].map((name) => existsSync(join(cwd, name)))).toEqual([false, true]);
});

test('no source is overwritten', () => {
  const cwd = scratchFolder(FILES);
  expect(sps(cwd, 'cc', '-S', 'twice.s').status).toBe(2);
  expect(sps(cwd, 'cc', '-c', '-o', 'my headers/seven.h', ...SETTINGS, 'MAIN.C').stderr).toContain(
    'overwrite',
  );
  expect(readFileSync(join(cwd, 'my headers/seven.h'), 'utf8')).toBe(FILES['my headers/seven.h']);
});

test("takes the usual flags of other compilers' Makefiles", () => {
  const cwd = scratchFolder({ 'a.c': '#ifdef __OPTIMIZE__\noptimised\n#endif\n' });
  const { stdout, status } = sps(cwd, 'cc', '-Wall', '-std=c99', '-O2', '-E', 'a.c');
  expect([stdout.includes('optimised'), status]).toEqual([true, 0]);
});

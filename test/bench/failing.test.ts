/** The benchmarks and long suites, run as commands in ways that must fail. */
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { scratchFolder } from '../support/scratch';

const script = (path: string): string[] => ['--import', 'tsx', path];
const BENCH = script('bench/main.ts');
const LINE_ERRORS = script('test/link/line-errors.ts');
const RANDOM_C = script('test/toolchain/cc/random/main.ts');
const TORTURE = script('test/toolchain/cc/torture/main.ts');
const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];
const SIMH_TESTS = [...VITEST, 'test/sim/simh.test.ts'];

/** With an empty PATH, so that no peer is found. */
function outcome(
  args: string[],
  env: NodeJS.ProcessEnv = {},
): { status: number | null; text: string } {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: PACKAGE_ROOT,
    env: { ...process.env, PATH: scratchFolder(), SPS_TORTURE: '', ...env },
    encoding: 'utf8',
  });
  return { status, text: stdout + stderr };
}

const failure = (reason: RegExp): object => ({ status: 1, text: expect.stringMatching(reason) });

describe('with no peer', () => {
  test.each<[string, string[], RegExp]>([
    ['test:simh', [...SIMH_TESTS, '--mode', 'thorough'], /needs SIMH.*install simh/],
    ['test:random-c', RANDOM_C, /needs the host's C compiler.*install gcc/],
    ['test:torture', TORTURE, /SPS_TORTURE.*install gcc-12-source/],
  ])('%s fails, and says how to get it', (_, args, reason) => {
    expect(outcome(args)).toEqual(failure(reason));
  });

  test('each benchmark that needs one fails, and says how to get it', () => {
    const remedies = {
      simulator: 'install simh',
      'code-quality': 'build-gcc.sh',
      'compile-speed': 'install gcc',
      window: 'install chromium',
    };
    const lines = Object.entries(remedies).map(([name, how]) => `  ${name}: This needs .*${how}.*`);
    const reasons = new RegExp(['Failed:', ...lines].join('\n'));
    expect(outcome([...BENCH, ...Object.keys(remedies)])).toEqual(failure(reasons));
  });

  test('the quick tests skip, and say why', () => {
    expect(outcome(SIMH_TESTS)).toEqual({
      status: 0,
      text: expect.stringContaining('Skipping the tests that need SIMH'),
    });
  });
});

test.each<[string, string[], RegExp]>([
  ['an unknown benchmark', [...BENCH, 'emulation', 'none'], /^There is no benchmark "none"/],
  ['no random programs', [...RANDOM_C, '0'], /COUNT must be/],
  ['no runs over a bad line', [...LINE_ERRORS, 'many'], /RUNS must be/],
  ['a line that damages nothing', [...LINE_ERRORS, '1', '1e-12'], /nothing was checked/],
  [
    'a filter that leaves no test',
    [...VITEST, 'test/sim/translator.test.ts', '--mode', 'thorough', '-t', 'no such test'],
    /No test ran/,
  ],
])('%s is a failure', (_, args, reason) => {
  expect(outcome(args)).toEqual(failure(reason));
});

test('test:line-errors fails when a run is refused, though no file is wrong', () => {
  expect(outcome([...LINE_ERRORS, '1', '0.5'])).toEqual(failure(/refused: 1, wrong: 0/));
});

test('test:torture passes only if a program ran, and gave the right answer', () => {
  const withProgram = (source: string): object =>
    outcome(TORTURE, { SPS_TORTURE: scratchFolder({ 'own-sample.c': source }) });
  expect(withProgram('int main(void) { return 0; }')).toMatchObject({ status: 0 });
  expect(withProgram('int main(void) { return 1; }')).toEqual(failure(/UNEXPLAINED: exit 1/));
  expect(withProgram('/* { dg-skip-if "" { pdp11-*-* } } */')).toEqual(failure(/No program ran/));
});

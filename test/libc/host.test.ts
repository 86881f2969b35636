import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { type EmulationPackage } from '../../src/main/toolchain/ld/packages';
import { linkProgram } from '../../src/main/toolchain/ld/program';
import { translate } from '../../src/main/toolchain/translate';
import { MODELS } from '../../src/shared/satellite';
import { buildFor, openSession, runProgram, startOn } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { writeProgram } from '../support/write-program';
import { hostCompiler, runOnHost, sourceOf } from './programs';

const PORTABLE = [
  'printf',
  'printf-float',
  'scanf',
  'strings',
  'sorting',
  'files',
  'dates',
  'control',
  'processes',
];

/** As `cc -c prog.c; ldm -m... prog.o` does, with no regard for the model. */
function linkAsInThePaper(folder: string, packages: EmulationPackage[]) {
  const { object, diagnostics } = translate('prog.c', { cwd: folder });
  expect(diagnostics).toEqual([]);
  const path = join(folder, 'paper');
  writeProgram(linkProgram([{ name: 'prog.o', object: object! }], { packages }), path, folder);
  return path;
}

function ledgerLines(count: number, seed: number) {
  const names = ['rent', 'tape', ' Core memory ', 'paper', 'a very long account name', 'fuses'];
  return Array.from({ length: count }, (_, index) => {
    const n = (index + seed) * 7919;
    const amount = `${n % 3 ? '' : '-'}${n % 4001}.${n % 97}`;
    return `${1970 + (n % 60)}-${1 + (n % 13)}-${1 + (n % 28)},${names[n % 6]},${amount}\n`;
  }).join('');
}

describe.skipIf(!hostCompiler)("the same bytes as the host's C library", () => {
  test.each(PORTABLE)('%s, by both builds of libc', async (name) => {
    const source = sourceOf(`portable/${name}`);
    const input = 'a bb  longer-than-nine\n';
    const { output, status } = runOnHost(source, { input });
    expect(output.length).toBeGreaterThan(50);
    for (const model of ['11/45', '11/20'] as const) {
      const folder = scratchFolder({ 'prog.c': source });
      const session = await openSession({ model });
      const path = join(folder, 'program');
      await buildFor(session, folder, { files: ['prog.c'], output: path });
      expect(await startOn(session, folder, path, { input }).result).toMatchObject({
        output,
        status,
      });
    }
  });

  test.each(MODELS)('a program that sorts a file and its input, on the %s', async (model) => {
    const source = sourceOf('portable/ledger');
    const files = { book: `# a comment\n${ledgerLines(60, 0)}` };
    const run = { args: ['-r', '-k', 'amount', 'book', 'report'], input: ledgerLines(40, 100) };
    const host = runOnHost(source, { ...run, files });
    const report = readFileSync(join(host.folder, 'report'), 'latin1');
    expect(report.split('\n').length).toBeGreaterThan(90);

    const folder = scratchFolder({ ...files, 'prog.c': source });
    const session = await openSession({ model });
    const { path } = await buildFor(session, folder, { files: ['prog.c'] });
    for (const program of [path, linkAsInThePaper(folder, ['instructions'])]) {
      const result = await startOn(session, folder, program, run).result;
      expect(result).toMatchObject({ output: host.output, status: host.status });
      expect(readFileSync(join(folder, 'report'), 'latin1')).toBe(report);
    }
  });

  test.each(MODELS)(
    'long and double print alike, by routines and by emulation, on the %s',
    async (model) => {
      const source = sourceOf('portable/orbit');
      const { output } = runOnHost(source);
      const { session, folder, ...result } = await runProgram(source, { spec: { model } });
      expect(result).toMatchObject({ output, status: 0 });
      const emulated = linkAsInThePaper(folder, ['instructions', 'floatingPoint']);
      expect(await startOn(session, folder, emulated).result).toMatchObject({ output, status: 0 });
    },
  );

  const EXACT = ['fmod', 'floor', 'ceil', 'round', 'rint', 'trunc'];
  const WITHIN_ONE = ['sqrt', 'cbrt', 'exp', 'exp2', 'log', 'log2', 'log10', 'pow', 'sin', 'cos'];

  test.each([
    ['11/45', Number(process.env.SPS_MATH_SAMPLES ?? 40)],
    ['11/20', 4],
  ] as const)(
    'math.h is within its stated error on the %s',
    { timeout: 600_000 },
    async (model, samples) => {
      const source = sourceOf('portable/math');
      const results = await runProgram(source, { spec: { model }, args: [String(samples)] });
      expect(results.status).toBe(0);
      const report = runOnHost(source, { input: results.output }).output.trim().split('\n');
      if (process.env.SPS_MATH_SAMPLES) console.log(report.join('\n'));
      for (const [name, count, error] of report.map((line) => line.split(' '))) {
        const bound = EXACT.includes(name) ? 0 : WITHIN_ONE.includes(name) ? 1 : 3;
        expect(Number(count)).toBe(samples);
        expect(Number(error), name).toBeLessThanOrEqual(bound);
      }
    },
  );
});

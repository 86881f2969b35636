import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileToAssembly } from '../../../support/bare-machine';
import { randomProgram } from '../random/program';
import { Tally, checkValues } from './check';

const ELEVEN_TWENTY = { eis: false, fpp: false };
const SHAPES = readFileSync(new URL('shapes.c', import.meta.url), 'utf8');

function expectSound({ faults, locals, compared }: Tally) {
  expect([...faults.values()]).toEqual([]);
  expect(locals.printable / locals.live).toBeGreaterThan(0.9);
  expect(Math.min(...Object.values(compared))).toBeGreaterThan(100);
}

test.each([
  ['11/45', {}],
  ['11/20', ELEVEN_TWENTY],
])('on an %s, -O shows the values that the unoptimised build has', async (_, processor) => {
  expectSound(await checkValues(SHAPES, { name: 'shapes.c', mostLooks: 6, ...processor }));
});

test('so it does in random programs', async () => {
  const tally = new Tally();
  for (const seed of [1, 2, 3, 4]) {
    const options = { name: `seed ${seed}`, entry: `run_${seed}`, mostLooks: 1 };
    await checkValues(randomProgram(seed), { ...options, ...(seed % 2 && ELEVEN_TWENTY) }, tally);
  }
  expectSound(tally);
});

test('the check notices a range that lasts one instruction too long', async () => {
  const tamper = ({ symbols }) => {
    for (const { scope } of symbols.functions)
      for (const { ranges = [] } of scope?.variables ?? [])
        for (const range of ranges) range.end += 2;
  };
  const { wrong } = await checkValues(SHAPES, { name: 'shapes.c', mostLooks: 2, tamper });
  expect(wrong).toBeGreaterThan(0);
});

test('-g changes no instruction', () => {
  const instructions = (source: string, debug: boolean) =>
    compileToAssembly(source, { optimise: true, debug })
      .match(/^\t[a-z].*/gm)!
      .map((line) => line.replace(/\bL\d+/g, 'label'));
  for (const source of [SHAPES, randomProgram(5)])
    expect(instructions(source, true)).toEqual(instructions(source, false));
});

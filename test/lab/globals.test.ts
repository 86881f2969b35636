import { describe, expect, it, onTestFinished } from 'vitest';
import { GlobalSampler } from '../../src/main/debug/globals/sampler';
import { suggestGlobals } from '../../src/main/debug/globals/suggest';
import { Symbols } from '../../src/main/debug/program/symbols';
import { memoryBeforeRun } from '../../src/main/debug/stored-memory';
import { Lab } from '../../src/main/lab/lab';
import { readExecutableFile } from '../../src/main/lab/run/executable';
import { settingsIn } from '../../src/main/lab/run/in-lab';
import { encodeAout, SYMBOL_TYPES } from '../../src/main/pdp11/aout';
import { wordBytes } from '../../src/main/pdp11/bytes';
import { buildProgram } from '../../src/main/toolchain/build';
import { readExecutable } from '../../src/main/toolchain/ld/executable';
import type { GlobalSample } from '../../src/shared/api';
import { eventually, isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const FILES = {
  'a.c': `struct voice { int pitch; unsigned loud : 3; int bend : 5; float gain[2]; };
    struct voice voices[12] = {[3] = {440, 5, -7, {0.5, -1.25}}}, *lead = &voices[3];
    signed char c = -5; unsigned char uc = 200; unsigned u = 50000; long l = -100000;
    unsigned long ul = 4000000000; long long ll = -5000000000; double d = 2.5e10; _Bool b = 1;
    enum { OFF, ON = 7 } mode = ON; static volatile int count = 1;
    void *all[] = {&lead, &c, &uc, &u, &l, &ul, &ll, &d, &b, &mode};
    int other(void);
    int main(int argc) { volatile int local = count; return (int)all[argc] + other() + local; }`,
  'b.c': `static volatile int count = 2;
    int other(void) { static volatile long calls = 70000; return count + calls++; }`,
};

async function programWith(debug: boolean) {
  const cwd = scratchFolder(FILES);
  const output = `${cwd}/a.out`;
  await buildProgram({ files: Object.keys(FILES), cwd, output, debug, optimise: true });
  const symbols = new Symbols(readExecutable(output), output);
  const source = memoryBeforeRun(symbols.executable);
  const reads: number[] = [];
  const sampler = new GlobalSampler(symbols, {
    ...source,
    read: (address, count) => (reads.push(count), source.read(address, count)),
  });
  const sample = async (...expressions: string[]) =>
    (await sampler.sample(expressions)).map(({ value, problem }) => value ?? problem);
  const suggest = async (text: string) =>
    (await suggestGlobals(symbols, text)).map((each) => each.text);
  return { sample, suggest, reads };
}

describe('globals', () => {
  it('are read whatever their type, and wherever they are declared', async () => {
    const { sample } = await programWith(true);
    const expected = {
      ...{ c: -5, uc: 200, u: 50000, l: -1e5, ul: 4e9, ll: -5e9, d: 2.5e10, b: 1, mode: 7 },
      ...{ 'voices[3].pitch': 440, 'voices[3].loud': 5, 'lead->bend': -7, 'lead->gain[1]': -1.25 },
      ...{ 'a.c::count': 1, 'b.c::count': 2, calls: 70000, 'other::calls': 70000 },
      'lead - voices': 3,
    };
    expect(await sample(...Object.keys(expected))).toEqual(Object.values(expected));
  });

  it('are read together where they are neighbours, with no byte to spare', async () => {
    const { sample, reads } = await programWith(true);
    const expressions = ['voices[0].pitch', 'voices[1].pitch', 'voices[11].pitch'];
    await sample(...expressions);
    reads.length = 0;
    await sample(...expressions);
    expect(reads).toEqual([14, 2]);
  });

  it('say what is wrong with a name, and what to do', async () => {
    const { sample } = await programWith(true);
    const expected = {
      nothing: 'no global or static variable named "nothing"',
      count: 'Write a.c::count or b.c::count',
      'c.c::count': 'No file or function named "c.c"',
      local: 'local to main',
      voices: 'such as voices[0].pitch',
      'voices[1].pich': 'has no member "pich"',
      'voices[': 'not complete',
      main: 'is code',
      'other()': 'cannot call a function',
      'u = 1': 'cannot change a variable',
      '*(int *)0177562': 'does not read device registers',
      $r0: 'no registers',
    };
    expect(await sample(...Object.keys(expected))).toEqual(
      Object.values(expected).map((text) => expect.stringContaining(text)),
    );
  });

  it('are suggested by name, element and member', async () => {
    const { suggest } = await programWith(true);
    expect(await suggest('vo')).toEqual(['voices[']);
    expect(await suggest('count')).toEqual(['a.c::count', 'b.c::count']);
    expect(await suggest('voices[1')).toEqual(['voices[1].', 'voices[10].', 'voices[11].']);
    expect(await suggest('lead->g')).toEqual(['lead->gain[']);
    expect(await suggest('nothing.')).toEqual([]);
  });

  it('are words without -g, unless they are cast', async () => {
    const { sample, suggest } = await programWith(false);
    expect(await suggest('mod')).toEqual(['mode']);
    expect(await sample('mode', '*(long *)&l', '(&voices)[18]')).toEqual([7, -1e5, 440]);
  });

  it('are followed through a run, a pause and the next run', async () => {
    isolateUser();
    const satellite = 'sp1';
    const lab = new Lab(
      scratchFolder({ 'loop.c': 'volatile long n; int main(void) { for (;;) n++; }' }),
    );
    onTestFinished(() => lab.close());
    const suggest = () => lab.call('globals.suggest', { satellite, text: '' });
    await expect(suggest()).rejects.toThrow('Run a program first');
    const samples: GlobalSample[] = [];
    lab.watch('globals', { satellite, expressions: ['n'] }, (each) => void samples.push(each));
    const latest = () => samples.at(-1)!.readings[0].value!;

    await lab.call('program.run', { satellite, file: 'loop.c' });
    await eventually(() => expect(latest()).toBeGreaterThan(samples[0].readings[0].value!));
    expect((await suggest()).suggestions).toEqual([{ text: 'n', type: 'long', isNumber: true }]);
    await lab.call('debug.attach', { satellite });
    await eventually(() => lab.call('debug.evaluate', { satellite, expression: 'n = -3' }));
    await eventually(() => expect(latest()).toBe(-3));
    const { seconds } = samples.at(-1)!;
    await lab.call('debug.evaluate', { satellite, expression: 'n = -4' });
    await eventually(() => expect(latest()).toBe(-4));
    expect(samples.at(-1)!.seconds).toBe(seconds);

    await lab.call('program.kill', { satellite });
    await eventually(() => lab.call('program.run', { satellite, file: 'loop.c' }));
    await eventually(() => expect(samples.at(-1)!.run).toBeGreaterThan(samples[0].run));
  });

  it("are found in a V6 program's own pages", async () => {
    isolateUser();
    const satellite = 'sp1';
    // 1: movb $7,*$count; br 1b
    const contents = wordBytes([0o112737, 7, 0o10, 0o774, 0]);
    const header = { magic: 0o407, textSize: 8, dataSize: 2, bssSize: 0, entry: 0 };
    const count = { name: '_count', type: SYMBOL_TYPES.data, value: 0o10 };
    const lab = new Lab(scratchFolder({ 'a.out': encodeAout(header, contents, [count]) }));
    onTestFinished(() => lab.close());
    let sample: GlobalSample | undefined;
    lab.watch('globals', { satellite, expressions: ['count'] }, (each) => void (sample = each));
    const output = { write: async () => {} };
    (await lab.connected(satellite)).start({
      ...settingsIn(lab).environment(),
      file: readExecutableFile(`${lab.folder}/a.out`),
      args: ['a.out'],
      streams: { input: { read: async () => new Uint8Array() }, output, error: output },
    });
    await eventually(() => expect(sample?.readings[0].value).toBe(7));
  });
});

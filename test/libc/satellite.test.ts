import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { resourcePath } from '../../src/main/host/installation';
import { Emitter } from '../../src/shared/emitter';
import { MODELS } from '../../src/shared/satellite';
import { memoryStreams, runProgram, startProgram, type ProgramOptions } from '../support/satellite';
import { sourceOf } from './programs';

const SOUND = { output: 'sound\n', error: '', status: 0 };
const example = (name: string) =>
  readFileSync(resourcePath('examples', name, `${name}.c`), 'utf-8');
const main = (body: string) =>
  `#include <assert.h>\n#include <stdio.h>\n#include <stdlib.h>\nint main(int argc, char **argv) { ${body} }`;

/** The names of the system calls that a program makes, with the descriptors of reads and writes. */
async function callsOf(source: string, options: ProgramOptions = {}) {
  const { process, result } = await startProgram(source, options);
  const calls: string[] = [];
  process.traced.on((line) => calls.push(line.replace(/^(\w+)\((\d*).*/s, '$1 $2')));
  await result;
  return calls;
}

test('the heap survives random use, and is whole again afterwards', async () => {
  const spec = { memoryWords: 8 * 1024 };
  expect(await runProgram(sourceOf('satellite/heap'), { spec })).toMatchObject(SOUND);
});

test.each(MODELS)('priorities and interrupt handlers in C work on the %s', async (model) => {
  expect(await runProgram(sourceOf('satellite/machine'), { spec: { model } })).toMatchObject(SOUND);
});

test.each(['11/45', '11/20'] as const)(
  'math.h is exact where it can be, on the %s',
  async (model) => {
    expect(await runProgram(sourceOf('satellite/math-edges'), { spec: { model } })).toMatchObject(
      SOUND,
    );
  },
);

describe('a program pays only for what it uses', () => {
  async function linked(body: string, names: string[]) {
    const { executable, result } = await startProgram(main(body));
    await result;
    return names.filter((name) => executable.addressOf(name) !== undefined);
  }
  const PARTS = [
    '___format',
    '___format_float',
    '___parse_float',
    '_malloc',
    '___write',
    '___read',
  ];

  test.each([
    ['return 0;', []],
    ['char s[9]; return sprintf(s, "%d", argc);', ['___format']],
    ['printf("%lld", (long long)argc);', ['___format', '___write']],
    ['printf("%g", 1.5);', ['___format', '___format_float', '___write']],
    ['float x; sscanf("1", "%f", &x); return x;', ['___parse_float']],
  ])('%s', async (body, parts) => {
    expect(await linked(body, PARTS)).toEqual(parts);
  });

  test('scanf can skip a floating number in a program that has none', async () => {
    const source = main('sscanf("1.5e3 7", "%*f%d", &argc); return argc;');
    expect(await runProgram(source)).toMatchObject({ status: 7 });
  });

  test('hello runs on an 11/20 with 4K words, with no emulation', async () => {
    const spec = { model: '11/20', memoryWords: 4 * 1024 } as const;
    const { executable, result } = await startProgram(example('hello'), { spec });
    expect((await result).output).toMatch(/^hello, world\nAn int has 16 bits here/);
    expect(executable.packages).toEqual([]);
  });
});

describe('buffering', () => {
  const CHATTY = main(`
    printf("%d\\n", 1); fprintf(stderr, "%s %d\\n", "one write", 2);
    puts("two"); printf("name? "); getchar();`);

  test('output to a file waits for the end, and each message to stderr is one write', async () => {
    expect(await callsOf(CHATTY)).toEqual(['gtty 1', 'write 2', 'read 0', 'write 1', 'exit 0']);
  });

  test('a terminal gets each line, and a prompt before its answer is read', async () => {
    const terminal = { keys: new Emitter<Uint8Array>(), write: async () => {} };
    const streams = { ...memoryStreams().streams, terminal, output: 'terminal' } as const;
    expect(await callsOf(CHATTY, { request: { streams } })).toEqual([
      ...['gtty 1', 'write 1', 'write 2', 'write 1', 'write 1', 'read 0', 'exit 0'],
    ]);
  });

  test('a write that fails is reported by the call that makes it', async () => {
    const full = Object.assign(new Error('full'), { code: 'ENOSPC' });
    const { streams, error } = memoryStreams();
    const request = { streams: { ...streams, output: { write: () => Promise.reject(full) } } };
    const source = main(`
      assert(puts("waits") >= 0 && !ferror(stdout));
      assert(printf("%300s", "") < 0 && ferror(stdout) && fflush(stdout) == EOF);
      perror("output");`);
    expect(await runProgram(source, { request })).toMatchObject({ status: 0 });
    expect(error().toString()).toBe('output: No space left on device\n');
  });
});

test("a program's own read, write and getline leave the library's alone", async () => {
  const own =
    'int read(void) { return 1; } int write, link; int getline(char *s, int n) { return n; }';
  const source = `${own}\n${main('putchar(getchar()); return read() + getline("", 2) + write;')}`;
  expect(await runProgram(source, { input: 'x' })).toMatchObject({ output: 'x', status: 3 });
});

test('a failed assertion says where, after the output so far', async () => {
  const result = await runProgram(main('puts("before"); assert(argv[argc] != NULL);'));
  expect(result).toMatchObject({ output: 'before\n', signal: 6 });
  expect(result.error).toMatch(/prog\.c:4: assertion failed: argv\[argc\] != NULL\n$/);
});

test('with no shell, system refuses a command that needs one', async () => {
  const result = await runProgram(main('return system("a.out | wc") >> 8;'));
  expect(result).toMatchObject({ status: 127, error: expect.stringContaining('no /bin/sh') });
});

test('-p writes mon.out, with a count past 16 bits', async () => {
  const source = `int f(void) { return 0; }\n${main('for (long n = 70000; n; n--) f();')}`;
  const { executable, result } = await startProgram(source, {
    build: { profile: true, optimise: false },
  });
  const bytes = readFileSync(join((await result).folder, 'mon.out'));
  const [, , counts, ...rest] = Array.from({ length: bytes.length / 2 }, (_, at) =>
    bytes.readUInt16LE(2 * at),
  );
  const calls = Array.from({ length: counts }, (_, index) => {
    const [pc, high, low] = rest.slice(3 * index);
    return [executable.symbolAt(pc)?.name, high * 65536 + low];
  });
  expect(calls).toEqual([
    ['_main', 1],
    ['_f', 70000],
  ]);
  expect(rest.slice(3 * counts).some((ticks) => ticks > 0)).toBe(true);
});

describe('the examples', () => {
  test('sieve', async () => {
    const { output } = await runProgram(example('sieve'), { args: ['100001'] });
    expect(output).toBe('9592 primes below 100000\n9592 primes below 100001\n');
  });

  test('wordfreq', async () => {
    const run = { args: ['-n', '2', 'text'], files: { text: 'To be, or not to be' } };
    expect((await runProgram(example('wordfreq'), run)).output).toBe('      2 be\n      2 to\n');
  });

  test.each(['11/20', 'lsi-11'] as const)('blink, on the %s', async (model) => {
    const { output } = await runProgram(example('blink'), { args: ['1'], spec: { model } });
    expect(output).toMatch(/^ {2}1 s {2}\.*\*{3}\.*\n$/);
  });
});

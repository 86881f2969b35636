import { describe, expect, test } from 'vitest';
import { placeFirmware } from '../../src/main/toolchain/firmware';
import { buildRom } from '../../src/main/toolchain/rom';
import { LINKS, MODELS } from '../../src/shared/satellite';
import { eventually } from '../support/lab';
import { memoryStreams, openSession, runProgram, startProgram } from '../support/satellite';

const ALL_BYTES = Uint8Array.from({ length: 256 }, (_, i) => i);

function collect(events) {
  const chunks = [];
  events.on((bytes) => chunks.push(Buffer.from(bytes)));
  return () => Buffer.concat(chunks);
}

describe("the paper's sizes", () => {
  test.each(LINKS)('the %s package is under 300 words, below 160000', (link) => {
    const { address, bytes } = buildRom({ memoryWords: 28 * 1024, link });
    expect(bytes.length / 2).toBeLessThan(300);
    expect(address + bytes.length).toBeLessThanOrEqual(0o160000);
  });

  test('vectors, communication area and trap routines take at most 400 words', () => {
    const { symbols } = placeFirmware('trap.o', 0, { start: 0, 'sps.emulate': 0 });
    expect(symbols.get('startup') / 2).toBeLessThanOrEqual(400);
  });
});

test.each([
  ['11/20', { hasEis: false, hasFloatingPoint: false, hasSwitchRegister: true }],
  ['11/40', { hasEis: true, hasFloatingPoint: false, hasSwitchRegister: true }],
  ['11/45', { hasEis: true, hasFloatingPoint: true, hasSwitchRegister: true }],
  ['lsi-11', { hasEis: false, hasFloatingPoint: false, hasSwitchRegister: false }],
] as const)('probing over the link finds an %s and its memory', async (model, features) => {
  const session = await openSession({ model, memoryWords: 12 * 1024 });
  expect(session.processor).toMatchObject({ model, hasClock: true, ...features });
  expect(session.memory.bytes).toBe(24 * 1024);
});

describe.each(['full', 'period'] as const)('at %s speed', (speed) => {
  test('terminal mode passes every byte, both ways', async () => {
    const { screen, terminal } = await openSession({ model: 'lsi-11', speed });
    const [shown, typed] = [collect(screen.received), collect(terminal.keys)];
    await terminal.write(ALL_BYTES);
    screen.write(ALL_BYTES);
    await eventually(() => expect(typed()).toEqual(Buffer.from(ALL_BYTES)));
    expect(shown()).toEqual(Buffer.from(ALL_BYTES));
  });

  test('memory is read and written at any alignment, with no overrun', async () => {
    const session = await openSession({ model: 'lsi-11', speed });
    await session.writeMemory(0o2000, new Uint8Array(260));
    await session.writeMemory(0o2001, ALL_BYTES.subarray(1));
    expect([...(await session.readMemory(0o2000, 257))]).toEqual([...ALL_BYTES, 0]);
    expect((await session.statistics()).retries).toBe(0);
  });

  test.each(['dl11', 'console'] as const)(
    'a program has the terminal over a %s link',
    async (link) => {
      const session = await openSession({ model: '11/20', speed, link });
      const shown = collect(session.screen.received);
      const streams = {
        terminal: session.terminal,
        input: 'terminal',
        output: 'terminal',
        error: 'terminal',
      } as const;
      const source = `#include <stdio.h>
      int main(void) { char s[20]; puts("name?"); printf("hello %s", fgets(s, 20, stdin)); for (;;); }`;
      const { result } = await startProgram(source, { session, request: { streams } });
      await eventually(() => expect(shown().toString()).toBe('name?\r\n'));
      session.screen.write(Buffer.from('Heinz\r'));
      await eventually(() => expect(shown().toString()).toBe('name?\r\nHeinz\r\nhello Heinz\r\n'));
      session.screen.write(Uint8Array.of(3));
      expect((await result).signal).toBe(2);
    },
  );
});

describe('a wild stack pointer', () => {
  const places = { 'in the package': '157000', 'in its patch': '155770', 'at the vectors': '6' };
  test.each(Object.entries(places))(
    '%s ends the program and spares the satellite',
    async (_, sp) => {
      const { reason, session } = await runProgram(`mov $${sp},sp; sys getpid; br .`, {
        name: 'prog.s',
      });
      expect(reason).toMatch(/^memory fault in start at prog.s:1: the stack pointer is wild/);
      expect((await runProgram('int main(void) { return 9; }', { session })).status).toBe(9);
    },
  );

  test('does not keep the link from reaching a loop', async () => {
    const source = 'mov $1,r0; sys write; 0; 1; mov $155770,sp; br .';
    const { session, output, result } = await startProgram(source, {
      name: 'prog.s',
      spec: { clock: false },
    });
    await eventually(() => expect(output().length).toBe(1));
    await session.stop();
    expect((await result).signal).toBe(9);
  });
});

describe.each(MODELS)('on an %s', (model) => {
  test('interrupts are served during a blocked call, and may make calls themselves', async () => {
    const source = `#include <pdp11.h>
      #include <unistd.h>
      static volatile int ticks;
      static void tick(void) { if (++ticks % 20 == 0 && ticks <= 60) write(1, "t", 1); }
      int main(void) { char c; chain_vector(CLOCK_VECTOR, tick); return read(0, &c, 1) + c; }`;
    let answer;
    const chunks = [];
    const output = {
      write: async (bytes) => void (chunks.push(bytes) === 3 && answer(Uint8Array.of(40))),
    };
    const streams = {
      input: { read: () => new Promise((resolve) => (answer = resolve)) },
      output,
      error: output,
    };
    const { status } = await runProgram(source, { spec: { model }, request: { streams } });
    expect([status, Buffer.concat(chunks).toString()]).toEqual([41, 'ttt']);
  });
});

test('a call is served once, however many others were made while it waited', async () => {
  const source = `#include <pdp11.h>
    #include <unistd.h>
    static volatile int left;
    static void tick(void) { for (; left > 1; left--) getpid(); if (left) left = 0, write(1, "", 1); }
    int main(void) {
        char c; int n, sum = 0;
        chain_vector(CLOCK_VECTOR, tick);
        for (n = 250; n < 260; n++) { spl7(); left = n; spl0(); sum += read(0, &c, 1); }
        return sum;
    }`;
  const ready = [];
  let wake = () => {};
  const read = async () => {
    while (ready.length === 0) await new Promise<void>((resolve) => (wake = resolve));
    return ready.pop();
  };
  const output = { write: async (bytes) => void (ready.push(bytes), wake()) };
  const request = { streams: { input: { read }, output, error: output } };
  expect((await runProgram(source, { request })).status).toBe(10);
});

test.each([
  ['priority 5, by the clock', 5, {}],
  ['priority 5 at 9600 baud', 5, { speed: 'period' }],
  ['priority 3 with no clock, by the link', 3, { clock: false, speed: 'period' }],
] as const)('a tight loop is stopped at %s', async (_, priority, spec) => {
  const source = `#include <pdp11.h>
    #include <signal.h>
    #include <unistd.h>
    static void leave(int signal) { _exit(40 + signal); }
    int main(void) { signal(SIGINT, leave); spl(${priority}); write(1, "x", 1); for (;;); }`;
  const { process, output, result } = await startProgram(source, { spec });
  await eventually(() => expect(output().length).toBe(1));
  await new Promise((resolve) => setTimeout(resolve, 50));
  process.interrupt();
  expect((await result).status).toBe(42);
});

test('a halt and a restart at 2 dump core in a blocked call too', async () => {
  const source = '#include <unistd.h>\nint main(void) { char c; return read(0, &c, 1); }';
  let isBlocked = false;
  const read = () => new Promise<Uint8Array>(() => (isBlocked = true));
  const request = { streams: { ...memoryStreams().streams, input: { read } } };
  const { session, result } = await startProgram(source, { spec: { memoryWords: 4096 }, request });
  await eventually(() => expect(isBlocked).toBe(true));
  await session.console.halt();
  await session.console.start(2);
  expect((await result).reason).toMatch(/iot.*core dumped/i);
});

test('Stop reaches a loop at priority 7 through the console', async () => {
  const source =
    '#include <pdp11.h>\nint write(); int main(void) { spl7(); write(1, "x", 1); for (;;); }';
  const { session, output, result } = await startProgram(source, { spec: { virtualTime: false } });
  await eventually(() => expect(output().length).toBe(1));
  await session.stop();
  expect((await result).signal).toBe(9);
  expect((await runProgram('int main(void) { return 9; }', { session })).status).toBe(9);
});

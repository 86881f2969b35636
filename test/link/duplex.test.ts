import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseCore } from '../../src/main/cp/v6/core';
import { attach, simulate } from '../../src/main/lab/satellite/connect';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { wordsOf } from '../../src/main/pdp11/bytes';
import { MODELS } from '../../src/shared/satellite';
import { eventually } from '../support/lab';
import { memoryStreams, openSession, runProgram, startProgram } from '../support/satellite';
import { through, untouched } from './tampering';

const SLOW: SatelliteSpec = { model: 'lsi-11', speed: 'period', memoryWords: 12 * 1024 };
const HEADERS = ['fcntl', 'pdp11', 'signal', 'stdlib', 'string', 'unistd', 'sys/stat', 'sys/wait'];
const main = (
  body: string,
  before = '',
) => `${HEADERS.map((name) => `#include <${name}.h>\n`).join('')}
  static void say(int file, const char *text) { while (*text) write(file, text++, 1); }
  ${before} int main(void) { ${body} return 0; }`;
const DIGITS = '0123456789'.repeat(12);

/** Streams that note all that is written, in the order in which it comes. */
function oneLog(onWrite = async () => {}) {
  const log: string[] = [];
  const into = (change: (text: string) => string) => ({
    write: async (bytes: Uint8Array) => {
      log.push(change(Buffer.from(bytes).toString('latin1')));
      await onWrite();
    },
  });
  const streams = {
    ...memoryStreams().streams,
    output: into((text) => text),
    error: into((text) => text.toUpperCase()),
  };
  return { text: () => log.join(''), request: { streams } };
}

describe('gathered output', () => {
  test.each(MODELS)('has every byte value, and counts its calls, on an %s', async (model) => {
    const source = main('for (int i = 0; i < 600; i++) if (write(1, &i, 1) != 1) return 1;');
    const { bytes, status, session } = await runProgram(source, { spec: { ...SLOW, model } });
    expect([status, [...bytes]]).toEqual([0, Array.from({ length: 600 }, (_, i) => i & 0xff)]);
    const { syscalls, bytesFromSp, retries } = await session.statistics();
    expect({ syscalls, retries }).toEqual({ syscalls: 601, retries: 0 });
    expect(bytesFromSp).toBeLessThan(3 * 600);
  });

  test('keeps its order between descriptors, and with other calls', async () => {
    const log = oneLog();
    const source = main(
      `static char big[200]; memset(big, '-', sizeof big);
      for (int i = 0; i < 3; i++) { say(1, "out"); say(2, "err"); write(1, big, sizeof big); }
      say(1, "last"); close(1); if (write(1, "x", 1) != -1) return 1;
      creat("file", 0666); say(1, "filed");`,
    );
    const { status, folder } = await runProgram(source, { spec: SLOW, request: log.request });
    expect([status, log.text()]).toEqual([0, `${`outERR${'-'.repeat(200)}`.repeat(3)}last`]);
    expect(readFileSync(join(folder, 'file'), 'utf8')).toBe('filed');
  });

  test('from a buffer outside memory is refused as any other', async () => {
    const source = main('say(1, "ab"); write(1, (char *)0177000, 5);');
    expect(await runProgram(source, { spec: SLOW })).toMatchObject({ output: 'ab', signal: 12 });
  });

  test.each([
    ['a fault', 'abort();', 6],
    ['a store that the guard stops', '*(int *)0 = 1;', 11],
    ['a halt', 'static int halt; ((void (*)(void))&halt)();', 6],
  ])('is not lost by %s', async (_, crash, signal) => {
    const spec = { ...SLOW, baud: 38400 };
    const ending = await runProgram(main(`say(1, "${DIGITS}"); ${crash}`), { spec });
    expect(ending).toMatchObject({ output: DIGITS, signal });
    const core = parseCore(readFileSync(ending.coreFile), 'core');
    expect(core.layout.top).toBeLessThan(ending.session.memory.programTop);
  });

  test('is not lost when a program that keeps interrupts out is stopped', async () => {
    const source = main(`say(1, "${DIGITS}"); spl7(); is_deaf = 1; for (;;);`, 'int is_deaf;');
    const { session, executable, result, output } = await startProgram(source, { spec: SLOW });
    const flag = executable.addressOf('_is_deaf');
    await eventually(async () => expect(output().length).toBeGreaterThan(0));
    await eventually(async () => expect(await session.console.examine(flag)).toBe(1));
    expect(output().length).toBeLessThan(DIGITS.length);
    await session.stop();
    expect((await result).output).toBe(DIGITS);
  });

  test('waits for a slow reader, and tells the program of one that has gone', async () => {
    let open = () => {};
    const gate = new Promise<void>((resolve) => (open = resolve));
    const log = oneLog(async () => {
      if (log.text().length > 1) await gate;
      if (log.text().length > 1000) throw Object.assign(new Error('gone'), { code: 'EPIPE' });
    });
    const source = main('for (;;) say(1, "y");');
    const { session, result } = await startProgram(source, { spec: SLOW, request: log.request });
    await eventually(() => expect(log.text().length).toBeGreaterThan(100));
    await new Promise<void>((wake) => session.target.station.after(2000, wake));
    expect(log.text().length).toBeLessThan(500);
    open();
    expect((await result).signal).toBe(13);
  });

  test('does not keep a signal from a program that does nothing else', async () => {
    const source = main(
      'signal(SIGINT, catch); while (!caught) say(1, "y"); return 7;',
      'volatile int caught; void catch(int signal) { caught = 1; }',
    );
    const { process, result, output } = await startProgram(source, { spec: SLOW });
    await eventually(() => expect(output().length).toBeGreaterThan(100));
    process.interrupt();
    expect((await result).status).toBe(7);
  });

  test("from an interrupt routine, among the program's calls, is neither lost nor repeated", async () => {
    const source = main(
      `int file = creat("file", 0666);
      chain_vector(CLOCK_VECTOR, tick);
      while (ticks < 100) { say(file, "f"); say(1, "mm"); mains++; }
      restore_vector(CLOCK_VECTOR); return mains;`,
      `volatile int ticks; int mains;
      void tick(void) { if (ticks < 100 && ++ticks % 10 == 0) say(1, "t"); }`,
    );
    const { output, status, folder } = await runProgram(source, { spec: SLOW });
    expect(status).toBeGreaterThan(10);
    expect([...output].sort().join('')).toBe('mm'.repeat(status) + 't'.repeat(10));
    expect(readFileSync(join(folder, 'file'), 'utf8')).toBe('f'.repeat(status));
  });

  test('is left out when calls are wanted one by one', async () => {
    const request = { gathersWrites: false };
    const { process, result } = await startProgram(main('say(1, "abc");'), { spec: SLOW, request });
    const lines: string[] = [];
    process.traced.on((line) => lines.push(line));
    await result;
    expect(lines.slice(0, 3)).toEqual([...'abc'].map((text) => `write(1, "${text}", 1) = 1`));
  });
});

test("the satellite's own terminal shows all of a program's text, and its keys arrive", async () => {
  const session = await openSession(SLOW);
  let shown = '';
  session.screen.received.on((bytes) => (shown += Buffer.from(bytes).toString()));
  const streams = {
    terminal: session.terminal,
    input: 'terminal',
    output: 'terminal',
    error: 'terminal',
  };
  const source = main(
    `char b[9]; say(1, "name? "); write(1, b, read(0, b, 9)); say(1, "${DIGITS}");`,
  );
  const { result } = await startProgram(source, { session, request: { streams } });
  await eventually(() => expect(shown).toBe('name? '));
  session.screen.write(Buffer.from('Ann\r'));
  await result;
  expect(shown).toBe(`name? Ann\r\nAnn\r\n${DIGITS}`);
});

describe('the ROM alone serves', () => {
  const WRITES = main(`say(1, "${DIGITS.slice(0, 20)}");`, 'char room[ROOM];');
  test.each([
    ['a program that needs the room', {}, 14_000],
    ['a 4K machine', { memoryWords: 4096 }, 1],
    ['a user who asks for that', { duplex: false }, 1],
    ["a link whose transmitter's vector is the clock's", { vector: 0o74 }, 1],
  ])('%s', async (_, spec, room) => {
    const source = `#define ROOM ${room}\n${WRITES.replace('return 0', 'return room[0]')}`;
    const { output, session } = await runProgram(source, { spec: { ...SLOW, ...spec } });
    expect(output).toBe(DIGITS.slice(0, 20));
    expect((await session.statistics()).bytesFromSp).toBeGreaterThan(20 * 30);
  });
});

test('a program that is refused the memory which the package takes is told how to get it', async () => {
  const source = main('while (sbrk(500) != (void *)-1) kept++; return kept;', 'int kept;');
  const run = async (duplex: boolean) => {
    const { process, result } = await startProgram(source, { spec: { ...SLOW, duplex } });
    const warnings: string[] = [];
    process.warned.on((warning) => warnings.push(warning));
    return { kept: (await result).status, warnings };
  };
  const [beside, alone] = [await run(true), await run(false)];
  expect(alone).toEqual({ kept: beside.kept + 5, warnings: [] });
  expect(beside.warnings).toEqual([expect.stringContaining('--no-duplex')]);
});

test('the package is sent again only after a program has overwritten it', async () => {
  const session = await openSession({ ...SLOW, guard: false });
  const sent = async (source: string) => {
    const before = (await session.statistics()).loadBytes;
    expect((await runProgram(source, { session })).output).toBe('ok');
    return (await session.statistics()).loadBytes - before;
  };
  const small = main('say(1, "ok");');
  await sent(small);
  const usual = await sent(small);
  await sent(
    main(
      'say(1, "ok"); memset(sbrk(3500), 1, 3500); char b[2500]; memset(b, 2, 2500); return room[0];',
      'char room[14000];',
    ),
  );
  expect(await sent(small)).toBeGreaterThan(usual + 1500);
});

test('a child goes on with the package or without, as its satellite allows', async () => {
  const source = main(`int status; say(1, "before ");
    if (fork() == 0) { say(1, "child "); _exit(3); }
    wait(&status); say(1, "after"); return status >> 8;`);
  for (const duplex of [true, false]) {
    const child = await openSession({ ...SLOW, duplex, baud: 38400 });
    const session = await openSession({ ...SLOW, baud: 38400 });
    const request = { pool: { marked: () => [{ name: 'child', session: child }], size: 0 } };
    const { output, status } = await runProgram(source, { session, request });
    expect([output, status]).toEqual(['before child after', 3]);
    expect((await child.statistics()).loadBytes).toBeGreaterThan(0);
  }
});

describe.each([0o200, 0o240])('a program at the priority %o', (ps) => {
  test('that masks the link is still read, and stopped', async () => {
    const spec = { ...SLOW, model: '11/40', baud: 9600 } as const;
    const source = main(
      `signal(SIGINT, exit); say(1, "go"); splx(${ps}); for (word = 0123;;);`,
      'volatile int word;',
    );
    const { session, process, executable, result, output } = await startProgram(source, { spec });
    await eventually(() => expect(output().toString()).toBe('go'));
    const read = () => session.readMemory(executable.addressOf('_word'), 2);
    await eventually(async () => expect([...(await read())]).toEqual([0o123, 0]));
    process.interrupt();
    expect((await result).signal).toBeUndefined();
  });
});

describe('a line that changes hands', () => {
  const TALKER = main(
    `say(1, "x"); while (!go); say(1, "${DIGITS}"); return 7;`,
    'volatile int go;',
  );
  async function plugged() {
    const simulated = await simulate({ ...SLOW, virtualTime: true });
    onTestFinished(() => simulated.line.close());
    const plugIn = async () => {
      const cable = { isIn: true };
      const line = through(simulated.line, (byte) => (cable.isIn ? untouched(byte) : []));
      const session = await attach({ ...SLOW, virtualTime: true }, line);
      onTestFinished(() => session.close());
      return { session, cable };
    };
    const first = await plugIn();
    const program = await startProgram(TALKER, first);
    program.result.catch(() => {});
    await eventually(() => expect(program.output().toString()).toBe('x'));
    await first.session.readMemory(0, 2);
    return { simulated, plugIn, ...first, ...program };
  }

  test('loses nothing that was sent while the cable was out', async () => {
    const { simulated, session, cable, executable, result } = await plugged();
    cable.isIn = false;
    await simulated.console.deposit(executable.addressOf('_go'), 1);
    await new Promise<void>((wake) => simulated.line.after(1000, wake));
    cable.isIn = true;
    await session.target.poll();
    expect(await result).toMatchObject({ status: 7, output: `x${DIGITS}` });
  });

  test('is regained by a new CP', async () => {
    const { plugIn, cable } = await plugged();
    cable.isIn = false;
    expect((await runProgram(main('say(1, "new");'), await plugIn())).output).toBe('new');
  });

  test.each([true, false])('tells of a restart (heard: %s)', async (isHeard) => {
    const { simulated, session, cable, result } = await plugged();
    cable.isIn = isHeard;
    await simulated.console.halt();
    await simulated.console.start(session.memory.romAddress);
    await new Promise<void>((wake) => simulated.line.after(200, wake));
    cable.isIn = true;
    await session.target.poll();
    await expect(result).rejects.toThrow(/restarted/);
    expect((await runProgram(main('say(1, "again");'), { session })).output).toBe('again');
  });
});

test('reads get through a noisy line that a program keeps full', async () => {
  const spec = { ...SLOW, model: '11/45', lineErrors: { chance: 0.005, seed: 3 } } as const;
  const source = main(`for (;;) say(1, "${DIGITS}");`);
  const { session, executable, output } = await startProgram(source, { spec });
  await eventually(() => expect(output().length).toBeGreaterThan(0));
  const { handlerEnd: at, image } = executable;
  for (let tries = 0; tries < 20; tries++)
    expect([...(await session.readMemory(at, 100))]).toEqual([...image.subarray(at, at + 100)]);
  expect(DIGITS.repeat(1000).startsWith(output().toString())).toBe(true);
});

test('a short read is all of one moment', async () => {
  const source = main(
    'say(1, "x"); for (;;) { spl7(); pair[0]++; pair[1] = ~pair[0]; spl0(); }',
    'volatile unsigned pair[2] = {0, ~0};',
  );
  const { session, executable, output } = await startProgram(source, { spec: SLOW });
  await eventually(() => expect(output().length).toBe(1));
  const seen = new Set<number>();
  for (let tries = 0; tries < 10; tries++) {
    const [first, second] = wordsOf(await session.readMemory(executable.addressOf('_pair'), 4));
    expect(first ^ second).toBe(0o177777);
    seen.add(first);
  }
  expect(seen.size).toBe(10);
});

test('memory above 28K is reached under a running program', async () => {
  const spec = { speed: 'period', model: '11/40' } as const;
  const { session, output } = await startProgram(main('say(1, "x"); for (;;);'), { spec });
  await eventually(() => expect(output().length).toBe(1));
  const bytes = Uint8Array.from({ length: 300 }, (_, index) => index);
  await session.physicalMemory.write(0o300000, bytes);
  expect(await session.console.examine(0o300400, true)).toBe(0x0100);
  expect(await session.physicalMemory.read(0o300000, 300)).toEqual(bytes);
  expect(session.target.isDuplex).toBe(true);
});

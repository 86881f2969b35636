import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseCore } from '../../src/main/cp/v6/core';
import { PC } from '../../src/main/pdp11/registers';
import { readExecutable } from '../../src/main/toolchain/ld/executable';
import { assembly, c, holds, main, run, start } from './job';

const READY = 'mov $1,r0; sys 4; 9f; 2; .data; 9: <go>; .text';
const SPIN = assembly(`start: ${READY}; mov $123,r3; spin: br spin`);
const READ = assembly(`start: ${READY}; clr r0; sys 3; 9f; 9.; sys 1; .bss; 9: .=.+10.`);

/** A small memory makes a quick core file. */
const spec = { memoryWords: 4096 };

async function started(source, options) {
  const job = await start(source, { terminal: {}, spec, ...options });
  await job.shows('go');
  return job;
}

describe('faults', () => {
  test.each([
    ['tst *$1', 10, 'bus error', ': odd address 000001'],
    ['7', 4, 'illegal instruction', ': 000007 is no instruction'],
    ['bpt', 5, 'breakpoint trap'],
    ['iot', 6, 'iot trap'],
    ['emt 1', 7, 'emt trap'],
    [
      'ldfps $0; clrf fr0; divf fr0,fr0',
      8,
      'floating point exception',
      ': floating division by zero',
    ],
    ['sys 63.', 12, 'bad system call'],
  ])('%s is signal %i, with a core file', async (instruction, signal, name, what = '') => {
    const job = await run(
      assembly(`start: jsr pc,_culprit; _culprit: ${instruction}; nop; _next: 0`),
      { spec },
    );
    expect(job.ending).toEqual({
      status: 128 + signal,
      signal,
      reason: `${name} in culprit at source.s:1${what} (core dumped)`,
      coreFile: join(job.folder, 'core'),
    });
  });

  test("a core file has V6's header, our own facts and all of memory", async () => {
    const source = assembly(`start: mov $10,r0; mov $11,r1; mov $12,r2; mov $13,r3; mov $14,r4
      mov $15,r5; mov $1234,-(sp); sec; iot; after: 0`);
    const job = await run(source, { spec: { memoryWords: 8192 } });
    const bytes = job.file('core');
    const executable = readExecutable(job.executable);
    const core = parseCore(bytes, 'core');
    expect(bytes.length).toBe(1024 + 16384);
    // V6's reg.h counts from r0, which is the third word from the end of the block.
    const saved = [0, -2, -9, -8, -7, -6, 1].map((word) => bytes.readUInt16LE(1018 + 2 * word));
    expect(saved).toEqual([8, 9, 10, 11, 12, 13, executable.addressOf('after')]);
    expect(core).toMatchObject({ signal: 6, buildId: executable.buildId, registers: { ps: 1 } });
    expect(Buffer.from(core.read(core.registers.general[6], 2)).readUInt16LE()).toBe(0o1234);
    expect(core.read(16383, 2)).toBeUndefined();
    expect(() => parseCore(bytes.subarray(0, 5000), 'core')).toThrow(/cut short: it has 5000 of/);
    expect(() => parseCore(Buffer.alloc(2000, 'x'), 'core')).toThrow(/not a core file/);
  });

  test('a core file that cannot be written is said to be missing', async () => {
    const job = await run(assembly('iot'), {
      files: { 'core/in the way': '', 'core.1': 'a', 'core.2': 'b', 'core.3': 'c' },
    });
    expect(job.ending.reason).toMatch(/no core file: other files have the names core, /);
  });

  test('a stack that has grown into the heap is reported as that, with no guard too', async () => {
    const source = c(`char *heap;
      int deep(void) { char here[40]; if (here < heap + 500) getpid(), abort(); return deep() + 1; }
      int main() { heap = sbrk(2000); return deep(); }`);
    const job = await run(source, { spec: { guard: false } });
    expect(job.warnings).toEqual([expect.stringMatching(/has grown into the heap/)]);
    expect(job.ending.reason).toMatch(/the stack has grown into the heap/);
  });

  test('a wild stack pointer is reported as that', async () => {
    const job = await run(assembly('mov $1,sp; iot'));
    expect(job.ending).toMatchObject({ signal: 11, reason: expect.stringMatching(/wild/) });
  });

  test('a debugger can claim a fault, and let it become its signal after all', async () => {
    const job = await start(assembly('start: bpt; emt 0'), {
      stopAtEntry: true,
    });
    job.process.trace({ claims: () => true, conceal: (copy) => copy() });
    const entry = await job.paused();
    const { general } = await entry.registers();
    expect(general[PC]).toBe(readExecutable(job.executable).addressOf('start'));
    await entry.resume();
    expect((await job.paused()).cause).toBe('breakpoint');
    job.process.resume();
    expect((await job.paused()).cause).toBe('emt');
    job.process.resume(undefined, { withSignal: true });
    expect((await job.process.ended).signal).toBe(7);
  });
});

describe('handlers', () => {
  test('run on the satellite, once, and return to where the signal struck', async () => {
    await holds(
      c(`volatile int caught;
      void catch(int number) { caught += number; }
      int main() {
        signal(SIGTERM, catch); signal(SIGEMT, catch); signal(SIGHUP, SIG_IGN);
        CHECK(kill(getpid(), SIGTERM) == 0 && caught == SIGTERM);
        __asm__("emt 0");
        CHECK(caught == SIGTERM + SIGEMT && signal(SIGTERM, SIG_DFL) == SIG_DFL);
        return kill(getpid(), SIGHUP); }`),
    );
  });

  test('are reached from a tight loop, and cut a read and a sleep short', async () => {
    const source = c(`volatile int caught; int __sleep(int);
      void catch(int number) { caught = 1; }
      int main() { char b;
        signal(SIGINT, catch); SAY("1"); while (!caught);
        signal(SIGINT, catch); SAY("2"); FAILS(read(0, &b, 1), EINTR);
        signal(SIGINT, catch); SAY("3"); FAILS(__sleep(999), EINTR);
        return 0; }`);
    const job = await start(source, { terminal: {} });
    for (const calls of [2, 5, 8]) {
      await job.until(() => job.process.systemCalls >= calls && job.output().length > calls / 3);
      job.type('\x03');
    }
    expect([(await job.process.ended).status, job.output()]).toEqual([0, '123']);
  });
});

describe.each([
  ['a tight loop', SPIN],
  ['a blocked call', READ],
])('stopping %s', (_, source) => {
  test.each([
    ['control-C', (job) => job.type('\x03'), 2, /^interrupt$/],
    ['rubout', (job) => job.type('\x7f'), 2, /^interrupt$/],
    ['control-backslash', (job) => job.type('\x1c'), 3, /^quit in s.* \(core dumped\)$/],
    ['interrupt', (job) => job.process.interrupt(), 2, /^interrupt$/],
    ['kill', (job) => job.process.kill(), 9, /^killed$/],
    ['dumpCore', (job) => job.process.dumpCore(), 3, /core dumped/],
  ])('by %s', async (_, stop, signal, reason) => {
    const job = await started(source, { terminal: { rubout: true } });
    stop(job);
    expect(await job.process.ended).toMatchObject({
      signal,
      reason: expect.stringMatching(reason),
    });
    expect(job.session.state).toBe('terminal');
  });

  test('by the switch register, to resume and then to dump core', async () => {
    const job = await started(source);
    await job.session.console.setSwitches(0o177777);
    const fault = await job.paused();
    expect(fault.cause).toBe('switch register');
    const where = readExecutable(job.executable).symbolAt((await fault.registers()).general[PC]);
    expect(where.name).toMatch(/^(start|spin)$/);
    job.process.resume();
    await job.until(() => job.session.state === 'running');
    job.process.pause();
    await job.paused();
    job.process.dumpCore();
    expect((await job.process.ended).coreFile).toBeDefined();
  });

  test('by a restart at location 2', async () => {
    const job = await started(source);
    await job.session.console.halt();
    await job.session.console.start(2);
    expect(await job.process.ended).toMatchObject({ coreFile: join(job.folder, 'core') });
  });
});

test.each([{}, { trapHandler: false }])(
  'a stop that comes during the load is kept (%#)',
  async (link) => {
    const job = await start(assembly('start: br start'), { link });
    job.process.pause();
    expect((await job.paused()).cause).toBe('attention');
  },
);

test('a read that is paused goes on as if it had not been', async () => {
  const job = await started(READ);
  await job.until(() => job.process.systemCalls === 2);
  job.process.pause();
  await job.paused();
  job.process.resume();
  job.type('abcd\r');
  expect((await job.process.ended).status).toBe(5);
});

describe('the terminal', () => {
  const COPY = `char b[99]; int n; SAY("go");
    while ((n = read(open("/dev/tty", 0), b, 99)) > 0) write(f, b, n), write(f, "|", 1);`;

  test('echoes, erases, kills and maps, and gives a line at a time', async () => {
    const job = await started(main(`int f = creat("typed", 0666); ${COPY}`));
    job.type('ab\x7fé\bc\rno\x15yes\x04\x04');
    await job.process.ended;
    expect(job.file('typed').toString()).toBe('ac\n|yes|');
    expect(job.output()).toBe('goab\b \bé\b \bc\r\nno\b \b\b \byes');
  });

  test('stty makes it raw, silent and unmapped', async () => {
    const source = c(`#include <sgtty.h>
      int main() { struct sgttyb t; char b[4];
        FAILS(gtty(open(".", 0), &t), ENOTTY);
        CHECK(gtty(0, &t) == 0 && (t.sg_flags & (ECHO | CRMOD | RAW)) == (ECHO | CRMOD));
        t.sg_flags = RAW | XTABS;
        CHECK(stty(1, &t) == 0); SAY("go\\t\\n");
        CHECK(read(0, b, 4) == 3 && !memcmp(b, "\\3\\r\\177", 3));
        return 0; }`);
    const job = await started(source);
    job.type('\x03\r\x7f');
    expect([(await job.process.ended).status, job.output()]).toEqual([0, 'go      \n']);
  });
});

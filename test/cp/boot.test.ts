import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { boot } from '../../src/main/cp/targets/pdp11/consoles/boot';
import { attach, simulate } from '../../src/main/lab/satellite/connect';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { recordKeeper } from '../link/records';
import { through, untouched } from '../link/tampering';
import { openSession, startProgram } from '../support/satellite';

const keeper = await recordKeeper(2);
afterAll(keeper.remove);

const CONSOLE = { link: 'console' } as const;

async function bareLine(spec: SatelliteSpec) {
  const { line } = await simulate({ speed: 'period', virtualTime: true, ...spec });
  onTestFinished(() => line.close());
  return line;
}

describe('a satellite with no ROM is booted, sized and used', () => {
  test.each([
    ['odt', 'lsi-11', 4, 'period', 9600],
    ['odt', 'lsi-11', 28, 'period', 38400],
    ['odt', 'lsi-11', 12, 'full', 9600],
    ['m9312', '11/40', 16, 'period', 300],
    ['m9312', '11/45', 28, 'full', 9600],
    ['toggled', '11/20', 8, 'period', 9600],
  ] as const)('by %s: %s, %iK, %s speed, %i baud', async (boot, model, k, speed, baud) => {
    const session = await openSession({ boot, model, memoryWords: k * 1024, speed, baud });
    expect([session.processor.model, session.memory.bytes]).toEqual([model, k * 2048]);
    expect(await keeper.run(session)).toEqual(keeper.expected);
  });

  test.each(['console', 'loop', 'dr11c', 'dma'] as const)(
    'by the toggled loader over %s',
    async (link) => {
      const session = await openSession({ boot: 'toggled', link, speed: 'period' });
      expect(await keeper.run(session)).toEqual(keeper.expected);
    },
  );
});

test('a package that is running already is only asked', async () => {
  const line = await bareLine({ boot: 'odt', model: 'lsi-11' });
  await boot(line, 'odt', CONSOLE);
  let sent = 0;
  const counted = through(line, (byte) => (sent++, byte), untouched);
  await boot(counted, 'odt', CONSOLE);
  expect(sent).toBeLessThan(20);
});

test.each([
  ['flipped', (byte: number) => byte ^ 4],
  ['lost', () => []],
  ['repeated', (byte: number) => [byte, byte]],
])('a package with one byte %s is sent again', async (_, fault) => {
  const line = await bareLine({ boot: 'odt', model: 'lsi-11' });
  let sent = 0;
  const faulty = through(line, (byte) => (++sent === 700 ? fault(byte) : byte), untouched);
  const session = await attach({ boot: 'odt', virtualTime: true }, faulty);
  onTestFinished(() => session.close());
  expect(await keeper.run(session)).toEqual(keeper.expected);
});

test.each([
  ['nothing answers', 'odt', 'odt', () => [], /no prompt from console ODT.*Halt the processor/],
  ['it is the other console', 'm9312', 'odt', untouched, /Give --boot m9312/],
  ['it is ODT after all', 'odt', 'm9312', untouched, /Give --boot odt/],
  ['the line has seven bits', 'odt', 'odt', (byte: number) => byte & 0o177, /all eight bits/],
] as const)('a boot fails with advice if %s', async (_, has, asked, fault, advice) => {
  const line = through(await bareLine({ boot: has, model: '11/40' }), fault);
  await expect(boot(line, asked, CONSOLE)).rejects.toThrow(advice);
});

describe('a satellite whose console is all that we have of it', () => {
  const LSI = { boot: 'odt', model: 'lsi-11', memoryWords: 4096 } as const;

  async function outside(speed: SatelliteSpec['speed'] = 'full') {
    const session = await attach({ ...LSI, virtualTime: true }, await bareLine({ ...LSI, speed }));
    onTestFinished(() => session.close());
    const halts: number[] = [];
    session.haltedInOdt.on((pc) => halts.push(pc));
    return { session, halts };
  }

  test('is restarted at 2 when its program halts', async () => {
    const { session, halts } = await outside();
    const source = '.globl _main, after; _main: halt; after: br after';
    const { result, executable } = await startProgram(source, { session, name: 'prog.s' });
    expect((await result).reason).toMatch(/^halt in main at prog.s:1 .core dumped/);
    expect(halts).toEqual([executable.addressOf('after')]);
    expect(await keeper.run(session)).toEqual(keeper.expected);
  });

  test('is restarted at its package if that is of no use', async () => {
    const { session } = await outside();
    const source = '.globl _main; _main: clr *$2; halt';
    const { result } = await startProgram(source, { session, name: 'prog.s' });
    await expect(result).rejects.toThrow(/restarted/);
    expect(await keeper.run(session)).toEqual(keeper.expected);
  });

  test('may run a program that prints like ODT', async () => {
    const { session, halts } = await outside('period');
    const source = `#include <unistd.h>
      int main(void) { write(1, "\\r\\n001000\\r\\n@", 11); return 0; }`;
    const { result } = await startProgram(source, { session });
    expect(await result).toMatchObject({ status: 0, output: '\r\n001000\r\n@' });
    expect([halts, (await session.statistics()).retries]).toEqual([[], 0]);
  });

  test('asks for --boot, and is not started by our frames', async () => {
    const typed: number[] = [];
    const attempts = (['odt', 'm9312'] as const).map(async (boot) => {
      const line = through(await bareLine({ boot }), (byte) => (typed.push(byte), byte), untouched);
      await expect(attach({ virtualTime: true }, line)).rejects.toThrow(`Add --boot ${boot}.`);
    });
    await Promise.all(attempts);
    expect(String.fromCharCode(...typed)).not.toMatch(/[GLP]/);
  });
});

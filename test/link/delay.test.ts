/** Lines with a long delay, in simulated time. bench/lines.bench.ts has the rates. */
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { examineLine } from '../../src/main/cp/targets/pdp11/doctor/examine-line';
import { attach, simulate } from '../../src/main/lab/satellite/connect';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { startProgram } from '../support/satellite';
import { delayed } from './delay';
import { recordKeeper } from './records';

const keeper = await recordKeeper(2);
afterAll(keeper.remove);

const SPEC = { model: 'lsi-11', speed: 'period', virtualTime: true, memoryWords: 4096 } as const;

async function farLine(delayMs: number, spec: SatelliteSpec = {}) {
  const { line } = await simulate({ ...SPEC, ...spec });
  onTestFinished(() => line.close());
  return delayed(line, delayMs);
}

async function farSession(delayMs: number, spec: SatelliteSpec = {}) {
  const line = await farLine(delayMs, spec);
  const session = await attach({ ...SPEC, ...spec }, line);
  onTestFinished(() => session.close());
  return { line, session, station: session.target.station };
}

test('with 500 ms each way, a program loads and runs with no retries', async () => {
  const { session, station } = await farSession(500);
  expect(station.safeBlockBytes).toBeGreaterThanOrEqual(2048);
  expect(await keeper.run(session)).toEqual(keeper.expected);
  expect(station.counts.retries).toBe(0);
  expect(station.roundTripMs).toBeCloseTo(1000, -2);
});

test('a delay that sets in later is learnt from the late answers', async () => {
  const { line, session, station } = await farSession(0);
  line.delayMs = 400;
  await session.writeMemory(0o2000, Uint8Array.of(1, 2));
  const { retries } = station.counts;
  expect(retries).toBeGreaterThan(0);
  expect(await keeper.run(session)).toEqual(keeper.expected);
  expect(station.counts.retries).toBe(retries);
});

test('the duplex package allows for a delay, and learns one that grows under its program', async () => {
  const { line, session, station } = await farSession(200, { memoryWords: 8192 });
  const retriesAt: number[] = [];
  session.target.traps.on(() => {
    expect(session.target.isDuplex).toBe(true);
    if (retriesAt.push(station.counts.retries) === 5) line.delayMs = 500;
  });
  const source = '#include <unistd.h>\nint main(void) { for (int i = 0; i < 20; i++) getpid(); }';
  expect((await (await startProgram(source, { session })).result).status).toBe(0);
  expect(retriesAt[4]).toBe(0);
  expect(retriesAt[12]).toBeGreaterThan(0);
  expect(retriesAt[20]).toBe(retriesAt[12]);
});

test('too long a delay is named', async () => {
  const line = await farLine(3000);
  await expect(attach({ address: 'tcp://far:1' }, line)).rejects.toThrow(
    /delay is too long: an answer takes 6\.0 seconds/,
  );
});

describe('a console', () => {
  test('is named when there is no --boot', async () => {
    await expect(attach({}, await farLine(500, { boot: 'odt' }))).rejects.toThrow(/--boot odt/);
  });

  test('boots as an M9312', async () => {
    const { session } = await farSession(250, { boot: 'm9312', model: '11/40' });
    expect(session.processor.model).toBe('11/40');
  });

  test('boots as ODT, and restarts a program that halts', async () => {
    const { session } = await farSession(500, { boot: 'odt' });
    const { result } = await startProgram('int main(void) { asm("halt"); }', { session });
    expect((await result).status).toBe(134);
  });
});

describe('the doctor', () => {
  test.each([
    ['the line is good', 500, {}],
    ['console ODT is at its prompt', 500, { boot: 'odt' }],
    ['noisy', 500, { lineErrors: { chance: 0.01, seed: 1 } }],
    ['delay is too long', 4000, {}],
  ] as const)('gives the round trip, and finds: %s', async (words, delayMs, spec) => {
    const { cause, roundTripMs } = await examineLine(await farLine(delayMs, spec));
    expect(cause).toContain(words);
    expect(roundTripMs).toBeCloseTo(2 * delayMs, -2);
  });

  test('tells a low rate behind a terminal server from delay', async () => {
    const line = { ...(await farLine(100, { baud: 2400 })), bytesPerSecond: 960 };
    expect((await examineLine(line)).advice).toContain('--baud 2400');
  });

  test('does not take a late answer for one at another rate', async () => {
    const line = { ...(await farLine(4500)), setBaud: async () => {} };
    expect((await examineLine(line)).cause).toContain('delay is too long');
  });
});

test('a hopeless line is given up within 30 seconds, as noisy', async () => {
  const line = await farLine(0, { lineErrors: { chance: 0.05, seed: 1 } });
  await expect(attach({}, line).then(keeper.run)).rejects.toThrow(/too noisy/);
  expect(line.now()).toBeLessThan(30_000);
});

import { describe, expect, onTestFinished, test } from 'vitest';
import { examineLine } from '../../src/main/cp/targets/pdp11/doctor/examine-line';
import { attach, simulate } from '../../src/main/lab/satellite/connect';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { seededRandom } from '../../src/main/sim/cable';
import { Emitter } from '../../src/shared/emitter';
import type { Line } from '../../src/shared/satellite';
import { through, untouched, type Fault } from '../link/tampering';
import { eventually } from '../support/lab';
import { startProgram } from '../support/satellite';

const PACKAGE = { link: 'console' } as const;
const ODT = { boot: 'odt', model: 'lsi-11' } as const;
const M9312 = { boot: 'm9312', model: '11/40' } as const;

const sevenBits: Fault = (byte) => byte & 0o177;
const evenParity: Fault = (byte) => {
  const low = byte & 0o177;
  return low | ((low.toString(2).replaceAll('0', '').length % 2) << 7);
};
const eats =
  (...eaten: number[]): Fault =>
  (byte) =>
    eaten.includes(byte) ? [] : byte;
/** What a receiver makes of a sender at another rate. */
const misread: Fault = (byte) => (byte & 1 ? 0o370 : [0o200, 0]);

async function lineOf(spec: SatelliteSpec) {
  const { line } = await simulate({ speed: 'period', virtualTime: true, ...spec });
  onTestFinished(() => line.close());
  return line;
}

async function findingOn(line: Line) {
  // A package that cannot hear us is known by what it says as it starts.
  const { cause, advice, isSound = false } = await examineLine(line, 500);
  await line.close();
  return { words: `${cause}. ${advice}`, isSound };
}

test.each([
  [PACKAGE, /package answers from 156000/],
  [{ link: 'dl11', memoryWords: 4096 }, /package answers from 16000/],
  [ODT, /--boot odt/],
  [M9312, /--boot m9312/],
] as const)('a good line to %j is found sound', async (spec, words) => {
  const line = await lineOf(spec);
  expect(await findingOn(through(line, untouched))).toEqual({
    words: expect.stringMatching(words),
    isSound: true,
  });
});

describe.each([
  ['the package', PACKAGE],
  ['ODT', ODT],
  ['an M9312', M9312],
] as const)('before %s', (_, spec) => {
  test.each([
    ['no answer', () => []],
    ['top bit of each byte is lost', sevenBits],
    ['with parity', evenParity],
    ['flow control is eating bytes', eats(0o21, 0o23)],
    ['wrong baud rate', misread],
  ] as [string, Fault][])('it finds: %s', async (words, fault) => {
    const line = await lineOf(spec);
    expect(await findingOn(through(line, fault))).toEqual({
      words: expect.stringContaining(words),
      isSound: false,
    });
  });

  test('it finds the rate that works', async () => {
    const line = await lineOf(spec);
    let rate = 9600;
    const port = through(line, (byte) => (rate === 2400 ? byte : misread(byte)));
    port.setBaud = async (baud) => void (rate = baud);
    expect((await findingOn(port)).words).toContain('Give --baud 2400');
    expect(rate).toBe(9600);
  });
});

test.each([
  ['eats or changes certain bytes (015', (byte) => (byte === 0o15 ? 0o12 : byte), untouched],
  ['does not hear us', () => [], untouched],
] as [string, Fault, Fault][])('one way only: %s', async (words, toSp, fromSp) => {
  const line = await lineOf(PACKAGE);
  expect((await findingOn(through(line, toSp, fromSp))).words).toContain(words);
});

test('noise is not taken for a wrong setting', async () => {
  for (let seed = 1; seed <= 8; seed++) {
    const [line, random] = [await lineOf(PACKAGE), seededRandom(seed)];
    const noise: Fault = (byte) => (random() < 0.003 * (seed + 1) ? byte ^ 2 : byte);
    expect((await findingOn(through(line, noise))).words, `seed ${seed}`).toContain('noisy');
  }
});

test.each([
  ['ends in a loopback', (bytes: Uint8Array) => bytes],
  ['something other than a satellite', () => Buffer.from('\r\nlogin: ')],
])('a far end that is no satellite: %s', async (words, answer) => {
  const clock = through(await lineOf(PACKAGE), untouched);
  const received = new Emitter<Uint8Array>();
  const write = (bytes: Uint8Array) => void clock.after(1, () => received.emit(answer(bytes)));
  expect((await findingOn({ ...clock, received, write })).words).toContain(words);
});

test('a running program goes on through the test', async () => {
  const line = await lineOf(PACKAGE);
  let isLent = false;
  const unlessLent: Fault = (byte) => (isLent ? [] : byte);
  const session = await attach({ virtualTime: true }, through(line, unlessLent));
  onTestFinished(() => session.close());
  const source = `#include <unistd.h>
    int main(void) { write(1, "x", 1); while (!*(volatile int *)0100000); return 7; }`;
  const { output, result } = await startProgram(source, { session });
  await eventually(() => expect(output().length).toBe(1));
  await session.readMemory(0, 2);
  isLent = true;
  expect((await findingOn(through(line, untouched))).isSound).toBe(true);
  isLent = false;
  await session.writeMemory(0o100000, Uint8Array.of(1));
  expect((await result).status).toBe(7);
});

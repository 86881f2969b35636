import { afterAll, describe, expect, test } from 'vitest';
import type { Session } from '../../src/main/lab/satellite/session';
import { joinLoop, leaveLoop, loopPaces } from '../../src/main/sim/loop';
import { c, run } from '../cp/job';
import { openSession, runProgram } from '../support/satellite';
import { recordKeeper } from './records';

const keeper = await recordKeeper(3);
afterAll(keeper.remove);

/** Every byte, with runs of the prefix and the escape, and an odd length. */
const AWKWARD = Uint8Array.from([...Array(256).keys(), 0o256, 0o256, 0o257, 0o257, 0o256]);

async function secondsFor(session: Session, work: () => Promise<unknown>) {
  const before = (await session.statistics()).simulatedSeconds;
  await work();
  return (await session.statistics()).simulatedSeconds - before;
}

describe.each([
  ['dl11', 480],
  ['loop', 3000],
  ['dr11c', 10_000],
  ['dma', 100_000],
] as const)('over %s', (link, wordsPerSecond) => {
  test.each(['11/20', 'lsi-11'] as const)(
    'an %s moves any bytes and runs a program, with no retry',
    async (model) => {
      const session = await openSession({ link, model, speed: 'period' });
      await session.writeMemory(0o2001, AWKWARD);
      expect(await session.readMemory(0o2001, AWKWARD.length)).toEqual(AWKWARD);
      expect(await keeper.run(session)).toEqual(keeper.expected);
      expect((await session.statistics()).retries).toBe(0);
    },
  );

  test("an 11/45 comes near the paper's rate, and never passes it", async () => {
    const session = await openSession({ link, speed: 'period' });
    const words = 4096;
    for (const move of [
      () => session.writeMemory(0o2000, new Uint8Array(2 * words)),
      () => session.readMemory(0o2000, 2 * words),
    ]) {
      const share = words / (await secondsFor(session, move)) / wordsPerSecond;
      expect(share).toBeGreaterThan(0.6);
      expect(share).toBeLessThanOrEqual(1);
    }
  });

  test('a slow processor recovers from errors', async () => {
    const lineErrors = { chance: 0.005, seed: 5 };
    const session = await openSession({ link, model: 'lsi-11', speed: 'period', lineErrors });
    expect(await keeper.run(session)).toEqual(keeper.expected);
    // Retries that came faster than the processor took them would pile up without end.
    expect((await session.statistics()).bytesToSp).toBeLessThan(20_000);
  });

  test('the device may be strapped elsewhere', async () => {
    const source = `int main(void) { return *(volatile int *)0340 == *(int *)0156004 ? 7 : 1; }`;
    const spec = { link, csr: 0o161000, vector: 0o340 };
    expect((await runProgram(source, { spec })).status).toBe(7);
  });
});

test('the DMA link reaches a program behind memory management', async () => {
  const copier = c(`#include <unistd.h>
    char text[20000];
    int main(void) { write(1, text, read(0, text, sizeof text)); }`);
  const input = 'crosses a page. '.repeat(1000);
  const job = await run(copier, { spec: { link: 'dma' }, link: { trapHandler: false }, input });
  expect(job.output()).toBe(input);
});

test('stations on the loop have their own addresses', async () => {
  const source = 'int main(void) { return *(volatile unsigned *)0164000 >> 8; }';
  const first = await runProgram(source, { spec: { link: 'loop' } });
  const second = await runProgram(source, { spec: { link: 'loop' } });
  expect([first.status, second.status]).toEqual([1, 2]);
});

test("the loop's time is shared by the stations that use it", () => {
  const seats = [joinLoop(), joinLoop(), joinLoop()];
  const [first, second] = seats.map(loopPaces);
  const alone = first.inward.begin();
  expect(second.outward.begin()).toBe(2 * alone);
  first.inward.end();
  expect(second.outward.begin()).toBe(alone);
  seats.forEach(leaveLoop);
});

test('a DH11 has only its own rates', async () => {
  const session = await openSession({ link: 'dh11', baud: 4800, speed: 'period' });
  expect(session.bytesPerSecond).toBe(480);
  expect(await keeper.run(session)).toEqual(keeper.expected);
  await expect(openSession({ link: 'dh11', baud: 57600 })).rejects.toThrow(/no rate of 57600/);
});

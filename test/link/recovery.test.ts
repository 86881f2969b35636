import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { attach, simulate } from '../../src/main/lab/satellite/connect';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { COMMAND_CODES } from '../../src/main/link/protocol';
import { Emitter } from '../../src/shared/emitter';
import { eventually } from '../support/lab';
import { openSession, startProgram } from '../support/satellite';
import { recordKeeper } from './records';

const keeper = await recordKeeper(2);
afterAll(keeper.remove);

const FAULTS = {
  flipped: (byte: number, at: number) => [byte ^ (1 << (at % 8))],
  lost: () => [],
  repeated: (byte: number) => [byte, byte],
};

/** A satellite whose line can be tampered with, pulled, or handed to another session. */
async function tapped(spec: SatelliteSpec) {
  const simulated = await simulate({ memoryWords: 4096, ...spec });
  onTestFinished(() => simulated.line.close());
  const tamper = { toSp: (bytes: Uint8Array) => bytes, fromSp: (bytes: Uint8Array) => bytes };
  async function plugIn() {
    const received = new Emitter<Uint8Array>();
    const { line } = simulated;
    const unplug = line.received.on((bytes) => received.emit(tamper.fromSp(bytes)));
    let isAlive = true;
    const die = () => ((isAlive = false), unplug());
    const session = await attach(spec, {
      received,
      bytesPerSecond: line.bytesPerSecond,
      latencyMs: line.latencyMs,
      write: (bytes) => isAlive && line.write(tamper.toSp(bytes)),
      after: (ms, callback) => line.after(ms, callback),
      close: async () => die(),
    });
    onTestFinished(() => session.close());
    return { session, die };
  }
  return { simulated, tamper, plugIn };
}

const DUPLEX = { speed: 'period', memoryWords: 8192, baud: 38400 } as const;

describe.each([
  ['toSp', 'the ROM', {}, 17],
  ['fromSp', 'the ROM', {}, 17],
  ['toSp', 'the duplex package', DUPLEX, 71],
  ['fromSp', 'the duplex package', DUPLEX, 23],
] as const)('one byte of a whole run, %s, with %s', (direction, _, spec, stride) => {
  test.each(Object.keys(FAULTS))('is %s: every call happens once', async (fault) => {
    const { tamper, plugIn } = await tapped({ virtualTime: true, ...spec });
    const { session } = await plugIn();
    // From here on each run reloads the same program, which takes few bytes.
    await keeper.run(session);
    let [seen, victim] = [0, -1];
    tamper[direction] = (bytes) =>
      Uint8Array.from(
        [...bytes].flatMap((b) => (seen++ === victim ? FAULTS[fault](b, victim) : b)),
      );
    await keeper.run(session);
    const total = seen;
    expect(total).toBeGreaterThan(200);
    // A stride that shares no factor with the frames' lengths meets each part of each kind.
    for (victim = 0; victim < total; victim += stride) {
      seen = 0;
      expect(await keeper.run(session), `byte ${victim}`).toEqual(keeper.expected);
    }
  });
});

test.each([1, 2, 3, 4])(
  'a line that damages one byte in 100 gets through (seed %i)',
  async (seed) => {
    const speed = seed % 2 ? 'period' : 'full';
    const session = await openSession({
      model: 'lsi-11',
      speed,
      lineErrors: { chance: 0.01, seed },
    });
    expect(await keeper.run(session)).toEqual(keeper.expected);
    expect((await session.statistics()).retries).toBeGreaterThan(0);
  },
);

test('a hopeless line is given up, with advice', async () => {
  await expect(openSession({ lineErrors: { chance: 0.6, seed: 1 } })).rejects.toThrow(
    /too noisy.*--line-errors/,
  );
});

test('a line that answers questions but loses every command is given up', async () => {
  const { tamper, plugIn } = await tapped({ virtualTime: true });
  const { session } = await plugIn();
  tamper.toSp = (bytes) => (bytes[1] === COMMAND_CODES.read ? bytes : new Uint8Array());
  await expect(session.writeMemory(0o2000, new Uint8Array(2))).rejects.toThrow(/too noisy/);
});

const COUNTER = `#include <stdio.h>
#include <unistd.h>
int main(void) { int i; for (i = 0; i < 3; i++) printf("%d ", i), fflush(stdout), sleep(1); return 7; }`;

test('a pulled line is reported, and the program goes on once it is back', async () => {
  const { simulated, plugIn } = await tapped({ memoryWords: 8192 });
  const { session } = await plugIn();
  const { result, output } = await startProgram(COUNTER, { session });
  await eventually(() => expect(output().toString()).toBe('0 '));
  simulated.setPlugged(false);
  await eventually(() => expect(session.state).toBe('line down'));
  simulated.setPlugged(true);
  expect(await result).toMatchObject({ status: 7, output: '0 1 2 ' });
});

test.each([
  ['computes', 'int main(void) { write(1, "x", 1); for (;;); }'],
  ['makes calls', 'int main(void) { for (;;) write(1, "x", 1); }'],
  ['waits in a call', 'int main(void) { write(1, "x", 1); sleep(1000); }'],
])('a new CP regains a satellite whose program %s', async (_, source) => {
  const { plugIn } = await tapped({ virtualTime: true });
  const first = await plugIn();
  const { output, result } = await startProgram(`#include <unistd.h>\n${source}`, first);
  result.catch(() => {});
  await eventually(() => expect(output().length).toBeGreaterThan(0));
  first.die();
  expect(await keeper.run((await plugIn()).session)).toEqual(keeper.expected);
});

test('a satellite that restarts under its program says so', async () => {
  const { session, result, output } = await startProgram(COUNTER);
  await eventually(() => expect(output().toString()).toBe('0 '));
  await session.console.halt();
  await session.console.start(session.memory.romAddress);
  await expect(result).rejects.toThrow(/restarted/);
  expect(await keeper.run(session)).toEqual(keeper.expected);
});

import { expect, test } from 'vitest';
import { MODELS } from '../../src/shared/satellite';
import { findPeer } from '../support/peers';
import { openSimh } from '../support/simh';
import { debug } from './support';

const simh = findPeer('pdp11');
const SOURCE = `struct line { int status; unsigned char buffer, errors; } *console = (void *)0177560;
int *clock = (int *)0177546;
int main(void) {
  return console && *clock & 0100 ? 1 : 2;
}`;

async function stopped(options = {}) {
  const session = await debug(SOURCE, options);
  await session.say('start');
  return session;
}

async function expectClock(options) {
  const { say } = await stopped(options);
  expect(await say('output/o *clock & 0100', 'x/ob 0177546')).toMatch(/^0100\n0177546:\t0[13]00$/);
  expect(await say('x/2o 0177546')).toMatch(/^0177546:\t0[13]00\n(No device .*|0177550:.*)$/);
  expect(await say('print *(int *) 0170000')).toBe('No device answers at 0170000.');
  expect(await say('set var *(char *) 0170001 = 1')).toBe('No device answers at 0170001.');
  expect(await say('set var *clock &= ~0100', 'continue')).toMatch(/exit status 2/);
}

test.each(MODELS)('a register is read and written on an %s', (model) =>
  expectClock({ spec: { model } }),
);

test.skipIf(!simh)('and on SIMH, where the console is the link', async () => {
  const session = await openSimh(simh, '11/20');
  await expectClock({ session });
  const { say } = await stopped({ session });
  expect(await say('print console->buffer')).toMatch(/0177562 is a register of the link/);
});

test('exactly what is asked for is read, once, and nothing unasked', async () => {
  const { say, engine } = await stopped();
  const { program } = engine.snapshot;
  const { readDevice } = program;
  const reads: string[] = [];
  program.readDevice = (address, count) => {
    reads.push(`${address.toString(8)}/${count}`);
    return readDevice(address, count);
  };
  await say('print console', 'info globals', 'print &console->buffer', 'whatis *clock + 1');
  expect(await say('display *clock')).toMatch(/read only on request/);
  expect(await say('watch *clock')).toMatch(/cannot be watched/);
  await expect(engine.snapshot.evaluate('*clock', {}, true)).rejects.toThrow(/only on request/);
  expect(await engine.snapshot.children('console')).toEqual([]);
  expect(reads).toEqual([]);

  await say('print console->errors', 'print *clock', 'print $', 'print *clock', 'print *console');
  expect(reads).toEqual(['177563/1', '177546/2', '177546/2', '177560/4']);
});

test("the link's registers, the PS and a word at an odd address are refused", async () => {
  const { say } = await stopped();
  expect(await say('x 0176502')).toMatch(/0176502 is a register of the link/);
  expect(await say('x 0176510')).toMatch(/No device answers/);
  expect(await say('x 0177776')).toMatch(/Use \$ps/);
  expect(await say('print *(int *) 0177547')).toMatch(/is odd/);
  expect(await say('print *clock@100')).toMatch(/at most 64/);
  const dma = await stopped({ spec: { link: 'dma' } });
  expect(await dma.say('x 0164120')).toMatch(/register of the link/);
});

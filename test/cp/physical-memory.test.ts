import { describe, expect, test } from 'vitest';
import { wordsOf } from '../../src/main/pdp11/bytes';
import { findPeer } from '../support/peers';
import { openSession } from '../support/satellite';
import { openSimh } from '../support/simh';
import { c, start } from './job';

const simh = findPeer('pdp11');
const K = 1024;
const KERNEL_DESCRIPTORS = 0o172300;
const KERNEL_ADDRESSES = 0o172340;
const USER_ADDRESSES = 0o177640;
const MMR0 = 0o177572;

const pattern = (address, count) =>
  Uint8Array.from({ length: count }, (_, i) => (address + i) % 251);

/** Marks more pages than the kernel has windows, and checks them until the last is changed. */
const MARKER = c(`#define MARK(page) (*(volatile int *)((page) * 020000U + 0100))
  char room[0134000];
  int main() {
    int page;
    for (page = 1; page <= 5; page++) MARK(page) = page;
    SAY("go");
    while (MARK(5) == 5) for (page = 1; page < 5; page++) CHECK(MARK(page) == page);
    SAY(" on");
    return MARK(5) + room[0133777]; }`);

/** The program sees the change only if it was made at the right physical address. */
async function changesUserProgram(session) {
  const job = await start(MARKER, { session, link: { trapHandler: false } });
  await job.shows('go');
  const memory = session.physicalMemory;
  const clicks = wordsOf(await session.target.read(USER_ADDRESSES, 16));
  const marks = clicks.slice(1, 6).map((click) => 0o100 * click + 0o100);
  for (const [index, at] of marks.entries()) {
    expect(wordsOf(await memory.read(at, 2))).toEqual([index + 1]);
  }
  expect(marks[4]).toBeGreaterThan(0o160000);
  await memory.write(marks[4], Uint8Array.of(42, 0));
  expect([(await job.process.ended).status, job.output()]).toEqual([42, 'go on']);
}

async function keepsWhatIsWritten(session) {
  const memory = session.physicalMemory;
  const registers = () =>
    Promise.all([
      session.target.read(KERNEL_DESCRIPTORS, 16),
      session.target.read(KERNEL_ADDRESSES, 16),
      session.target.read(MMR0, 1).then(([low]) => low & 1),
    ]);
  const before = await registers();
  const places = [0o160000, 0o177701, memory.bytes - 300];
  for (const at of places) await memory.write(at, pattern(at, 300));
  for (const at of places) expect(await memory.read(at, 300)).toEqual(pattern(at, 300));
  expect(await registers()).toEqual(before);
  return places;
}

describe('physical memory', () => {
  test.each([
    [{ model: '11/45' }, 72],
    [{ model: '11/40', memoryWords: 124 * K, link: 'dma' }, 124],
    [{ model: '11/45', lineErrors: { chance: 0.002, seed: 1 } }, 72],
  ])('is reached with no program and under a bare one: %j', async (spec, size) => {
    const session = await openSession(spec);
    expect(session.physicalMemory.bytes).toBe(2 * size * K);
    for (const at of await keepsWhatIsWritten(session)) {
      const even = (at + 1) & ~1;
      const word = Buffer.from(pattern(even, 2)).readUInt16LE();
      expect(await session.console.examine(even, true)).toBe(word);
    }
    const source = c(`volatile int caught; void catch(int n) { caught = 1; }
      int main() { signal(SIGINT, catch); SAY("go"); while (!caught) getpid(); return 4; }`);
    const job = await start(source, { session });
    await job.shows('go');
    await keepsWhatIsWritten(session);
    job.process.interrupt();
    expect((await job.process.ended).status).toBe(4);
  });

  test.each(['11/40', '11/45'])('is changed under a V6 program on an %s', async (model) => {
    await changesUserProgram(await openSession({ model, link: 'dma' }));
  });

  test('is found where a program has moved a page or split the spaces', async () => {
    const session = await openSession({ model: '11/45' });
    const job = await start(
      c(`int main() { int *page = (int *)0172300, i;
        for (i = 0; i < 16; i++) { page[i] = 077406; page[16 + i] = i % 8 == 7 ? 07600 : i % 8 * 0200; }
        *(int *)040000 = 0; page[16 + 8 + 2] = 02000; *(int *)0172516 = 4; *(int *)0177572 = 1;
        *(int *)040000 = 0403; SAY("go"); for (;;); }`),
      { session },
    );
    await job.shows('go');
    expect([...(await session.physicalMemory.read(0o200000, 2))]).toEqual([3, 1]);
    expect([...(await session.physicalMemory.read(0o40000, 2))]).toEqual([0, 0]);
    expect([...(await session.readMemory(0o40000, 2))]).toEqual([3, 1]);
  });

  test.each([
    [{ model: 'lsi-11' }, 28],
    [{ model: '11/45', memoryWords: 16 * K }, 16],
    [{ model: '11/45', memoryWords: 32 * K }, 32],
  ])('ends with what is fitted: %j', async (spec, size) => {
    const { physicalMemory } = await openSession(spec);
    expect(await physicalMemory.read(2 * size * K - 2, 2)).toHaveLength(2);
    await expect(physicalMemory.read(2 * size * K, 1)).rejects.toThrow('Memory ends at');
  });
});

describe.skipIf(!simh)("physical memory on SIMH's 11/45", () => {
  test('is reached with no program and under a V6 program', async () => {
    const session = await openSimh(simh, '11/45', { memoryWords: 124 * K });
    await keepsWhatIsWritten(session);
    await changesUserProgram(session);
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Loader } from '../../src/main/cp/targets/pdp11/loader';
import { wordBytes } from '../../src/main/pdp11/bytes';
import { openSession, startProgram } from '../support/satellite';

/** Below this are the vectors, which the package needs to be its own. */
const LOW_WORDS = Array(128).fill(0);

async function loaderOn(spec = {}) {
  const { target } = await openSession({
    model: '11/20',
    memoryWords: 8192,
    ...spec,
  });
  const { station, rom } = target;
  let last;
  const history = { recall: () => last, remember: (image) => (last = image) };
  return {
    station,
    /** Gives the bytes sent. */
    async load(words: number[]) {
      const image = wordBytes([...LOW_WORDS, ...words]);
      const before = station.counts.bytesToSp;
      await new Loader(station, rom, image, () => {}).load(history);
      const sent = station.counts.bytesToSp - before;
      expect(Buffer.from(await station.read(0, image.length)).equals(image)).toBe(true);
      return sent;
    },
  };
}

const randomWords = (count: number, seed: number) =>
  fc.sample(fc.noBias(fc.nat(0xffff)), { numRuns: count, seed });

test('one image after another arrives exactly, and never by falling back to plain words', async () => {
  const { load } = await loaderOn();
  const phrases = fc.array(fc.oneof(fc.nat(0xffff), fc.nat(3)), { minLength: 1, maxLength: 40 });
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(30), phrases, fc.integer({ min: -3, max: 3 })));
  let words = [...randomWords(600, 1), ...Array(1500).fill(0)];
  await fc.assert(
    fc.asyncProperty(edits, async (list) => {
      for (const [place, removed, phrase, shift] of list) {
        const at = place % words.length;
        words.splice(at, removed, ...phrase, ...phrase);
        words = words.map((word, i) =>
          i > at && word % 11 === 1 ? (word + shift) & 0xffff : word,
        );
      }
      words = [...words.slice(0, 1500), ...Array(1500).fill(0)];
      expect(await load(words)).toBeLessThan(2 * words.length);
    }),
    { seed: 1978, numRuns: 40, endOnFailure: true },
  );
});

test('zeros are not sent', async () => {
  const { load } = await loaderOn();
  expect(await load([1, ...Array(5000).fill(0), 2])).toBeLessThan(500);
});

test('memory that has changed since the last load is not trusted', async () => {
  const { load, station } = await loaderOn();
  const words = randomWords(3000, 2);
  const cold = await load(words);
  await station.write(0o3000, Uint8Array.of(1, 2, 3));
  expect(await load(words)).toBeLessThan(cold / 5);
});

test('an image that leaves the helper no room is sent as it is', async () => {
  const { load } = await loaderOn({ memoryWords: 4096 });
  expect(await load(Array(3350).fill(7))).toBeGreaterThan(6700);
});

test('a load shows its progress and can be cancelled', async () => {
  const source = `int table[] = {${randomWords(6000, 3).map((word) => word >> 1)}};
    int main(int n) { return table[n]; }`;
  const session = await openSession({ speed: 'period' });
  const shares = [];
  session.progress.on(({ doneBytes, totalBytes }) => {
    if (shares.push(doneBytes / totalBytes) === 2) session.process.interrupt();
  });
  const { result } = await startProgram(source, { session });
  expect((await result).signal).toBe(2);
  expect(shares).toEqual([0, expect.closeTo(0.16, 1)]);
  expect((await session.statistics()).loadBytes).toBeLessThan(6000);
  expect(session.state).toBe('terminal');
});

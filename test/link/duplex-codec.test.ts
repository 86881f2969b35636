import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkOf, encodeFrame, FrameDecoder, type Frame } from '../../src/main/link/duplex/frames';
import { MessageParser } from '../../src/main/link/duplex/messages';
import { RingReader } from '../../src/main/link/duplex/ring-reader';

const SEED = { seed: 1978 };

/** As docs/duplex.md describes it. */
function streamFrame(sequence: number, position: number, data: Uint8Array) {
  const summed = [4 * data.length + sequence, position, ...data];
  const whole = [...summed, ...checkOf(summed, 1)];
  return [0o256, ...whole.flatMap((byte) => (byte === 0o256 ? [0o256, 0o257] : byte))];
}

function decoded(bytes: number[]) {
  const frames: Frame[] = [];
  new FrameDecoder({ frame: (frame) => frames.push(frame), damaged() {} }).push(
    Uint8Array.from(bytes),
  );
  return frames;
}

test("a byte's weights in the check are Fibonacci numbers", () => {
  // For the last byte but one, they are 55 and 89.
  expect(checkOf([100, 0], 0)).toEqual([5500 & 0xff, 5500 >> 8, 8900 >> 8]);
});

test('a frame is found behind any rubbish', () => {
  const data = fc.uint8Array({ maxLength: 42 });
  fc.assert(
    fc.property(
      fc.uint8Array(),
      fc.nat(3),
      fc.nat(255),
      data,
      (rubbish, sequence, position, bytes) => {
        const frames = decoded([...rubbish, ...streamFrame(sequence, position, bytes)]);
        expect(frames.at(-1)).toEqual({ kind: 'stream', sequence, position, bytes });
      },
    ),
    SEED,
  );
});

test('no one or two faults in a frame of plain text give another frame', () => {
  const text = Uint8Array.from(Buffer.from('Record 0011\nRecord 0012\n'));
  const faults = (bytes: number[], from: number) =>
    bytes.flatMap((byte, at) =>
      (at < from
        ? []
        : [[], [byte, byte], ...[0, 1, 2, 3, 4, 5, 6, 7].map((bit) => [byte ^ (1 << bit)])]
      ).map((instead) => ({ at, bytes: bytes.toSpliced(at, 1, ...instead) })),
    );
  const once = faults(streamFrame(1, 40, text), 0);
  const damaged = [...once, ...once.flatMap(({ at, bytes }) => faults(bytes, at))];
  const wrong = damaged
    .flatMap(({ bytes }) => decoded(bytes))
    .filter(
      ({ bytes, position, sequence }) => `${[sequence, position, bytes]}` !== `${[1, 40, text]}`,
    );
  expect(damaged.length).toBeGreaterThan(40_000);
  expect(wrong).toEqual([]);
});

test('bursts carry the same frame, and say their own lengths', () => {
  const care = fc.record({
    prefixes: fc.integer({ min: 1, max: 9 }),
    burstBytes: fc.integer({ min: 4, max: 40 }),
    lastBurstBytes: fc.integer({ min: 2, max: 40 }),
  });
  const body = fc.array(fc.oneof(fc.nat(255), fc.constant(0o256)), { maxLength: 136 });
  fc.assert(
    fc.property(body, care, (bytes, how) => {
      const rest = encodeFrame(bytes, 7, how);
      const bursts: number[][] = [];
      while (rest.length > 0) {
        expect(rest.splice(0, how.prefixes)).toEqual(Array(how.prefixes).fill(0o256));
        bursts.push(rest.splice(0, rest.shift()! - 0o300));
      }
      expect(bursts.flat()).toEqual(encodeFrame(bytes, 7));
      expect(bursts.filter(({ length }) => length > how.burstBytes)).toEqual([]);
      expect(bursts.at(-1)!.length).toBeLessThanOrEqual(how.lastBurstBytes);
    }),
    SEED,
  );
});

test('messages are the same wherever the stream is cut', () => {
  const area = [1, 2, 3, 4, 5, 6, 7, 8];
  const stream = [
    0o321,
    65,
    0o301,
    0o300,
    0o322,
    66,
    0o303,
    3,
    0o224,
    ...area,
    0o343,
    ...area,
  ].concat([0o302, 0o215, 0o304, 0o300, 4, 2, ...area, 0o301, 0o377]);
  const trap = (cause: number, ...data: number[]) => ({
    kind: 'trap',
    cause,
    area: Uint8Array.from(area),
    data: Uint8Array.from(data),
  });
  const output = (descriptor: number, byte: number) => ({ descriptor, byte });
  fc.assert(
    fc.property(fc.array(fc.nat(stream.length)), (cuts) => {
      const ends = [0, ...cuts.sort((a, b) => a - b), stream.length];
      const parser = new MessageParser();
      const messages = ends
        .flatMap((end, index) =>
          parser.push(Uint8Array.from(stream.slice(ends[index - 1] ?? 0, end))),
        )
        .flatMap((each) =>
          each.kind === 'output'
            ? [...each.bytes].map((byte) => output(each.descriptor, byte))
            : each,
        );
      expect(messages).toEqual([
        ...[output(1, 65), output(1, 0o300), output(2, 66), { kind: 'count', calls: 3 }],
        ...[trap(20), trap(0o103), { kind: 'key', key: 0o215 }, { kind: 'count', calls: 256 }],
        trap(4, 0o301, 0o377),
      ]);
    }),
    SEED,
  );
});

test('a ring is read once and in order, whatever is lost and however late a rewind comes', () => {
  const step = fc.record({
    length: fc.integer({ min: 1, max: 40 }),
    isLost: fc.boolean(),
    lag: fc.nat(3),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 20, maxLength: 200 }), (steps) => {
      const [start, size] = [0o1000, 100];
      const reader = new RingReader(start, size, start);
      const got: number[] = [];
      let [sent, rewind] = [0, undefined as { to: number; lag: number } | undefined];
      for (const { length, isLost, lag } of steps) {
        if (rewind && rewind.lag-- === 0) [sent, rewind] = [rewind.to, undefined];
        // The program fills all that is free, and the sender walks round the ring up to there.
        const put = got.length + size - 1;
        while (put - sent >= size) sent += size;
        const bytes = Uint8Array.from(
          { length: Math.min(length, put - sent) },
          (_, at) => sent + at,
        );
        const fresh = isLost ? [] : reader.take(start + (sent % size), bytes);
        sent += bytes.length;
        if (fresh) got.push(...fresh);
        else if (!rewind) {
          expect(reader.rewind()).toBe(start + (got.length % size));
          rewind = { to: got.length, lag };
        }
      }
      expect(got).toEqual(got.map((_, index) => index & 0xff));
    }),
    SEED,
  );
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RecordDecoder, type TaskRecord } from '../../src/main/debug/tasks/records';
import { Timeline } from '../../src/main/debug/tasks/timeline';

const FAR = 0o152;
const SEEDED = { seed: 16, numRuns: 300 };
const idOfRow = (index: number) => 0o10000 + 36 * index;

type Encoded<Value> = [bytes: number[], value: Value];

const byte = fc.nat(0o377).map((value): Encoded<number> => [[value], value]);
const word = fc.nat(0o177776).map((value): Encoded<number> => [[value & 0o377, value >> 8], value]);
const near = fc.nat(FAR - 1).map((index): Encoded<number> => [[index], idOfRow(index)]);
const task = fc.oneof(
  near,
  word.map(([bytes, id]): Encoded<number> => [[FAR, ...bytes], id]),
);

function kind(
  code: number[],
  operands: fc.Arbitrary<Encoded<number>>[],
  record: (...values: number[]) => TaskRecord,
) {
  return fc
    .tuple(...operands)
    .map((all): Encoded<TaskRecord> => [
      [...code, ...all.flatMap(([bytes]) => bytes)],
      record(...all.map(([, value]) => value)),
    ]);
}

/** As resources/libc/tasks/records.h has them. */
const record = fc.oneof(
  kind([], [task], (task) => ({ kind: 'switch', task })),
  kind([0o155], [word, word, task], (high, low, task) => ({
    kind: 'begin',
    ticks: high * 65536 + low,
    task,
  })),
  kind([0o156], [byte], (count) => ({ kind: 'ticks', count })),
  kind([0o157], [byte], (amount) => ({ kind: 'fine', amount })),
  kind([0o160], [word], (amount) => ({ kind: 'fine', amount })),
  kind([0o162, 0o104], [word], (detail) => ({
    kind: 'leave',
    state: 'semaphore',
    hasTimeLimit: true,
    detail,
  })),
  kind([0o163], [word, task], (waitedFor, task) => ({ kind: 'holder', waitedFor, task })),
  kind([0o164], [task, byte], (task, priority) => ({ kind: 'priority', task, priority })),
  kind([0o165], [task, word], (task, unused) => ({ kind: 'stack', task, unused })),
  kind([0o167, 0o215], [], () => ({ kind: 'interrupt', vector: 0o64, isNested: true })),
  kind([0o175], [task], (task) => ({ kind: 'wake', task, waker: 'clock' })),
);

function decodeInPieces(bytes: number[], sizes: number[]) {
  const decoder = new RecordDecoder(idOfRow);
  const rest = [...bytes];
  return [...sizes, Infinity].flatMap((size) =>
    decoder.decode(Uint8Array.from(rest.splice(0, size))),
  );
}

const sizes = fc.array(fc.nat(5), { maxLength: 40, size: 'max' });

test('records are decoded as they were made, wherever their bytes are split', () => {
  const records = fc.array(fc.tuple(record, fc.boolean()), { maxLength: 30 });
  const property = fc.property(records, sizes, (records, sizes) => {
    const bytes = records.flatMap(([[[code, ...rest]], ticked]) => [
      ticked ? code | 0o200 : code,
      ...rest,
    ]);
    expect(decodeInPieces(bytes, sizes)).toEqual(
      records.flatMap(([[, value], ticked]) =>
        ticked ? [{ kind: 'ticks', count: 1 }, value] : [value],
      ),
    );
  });
  fc.assert(property, SEEDED);
});

test('any bytes decode, and alike wherever they are split', () => {
  const property = fc.property(
    fc.array(fc.nat(0o377), { maxLength: 99, size: 'max' }),
    sizes,
    (bytes, sizes) => {
      expect(decodeInPieces(bytes, sizes)).toEqual(decodeInPieces(bytes, []));
    },
  );
  fc.assert(property, SEEDED);
});

test.each([
  ['ten minutes', 60_000, 1, 600],
  ['200,000 entries', 300_000, 0.01, 33],
])('the timeline keeps the latest %s, with nothing missing', (_, turns, ticksEach, seconds) => {
  const timeline = new Timeline();
  timeline.names.set(0, 'even').set(1, 'odd');
  for (let turn = 0; turn < turns; turn++) {
    timeline.advance(turn * ticksEach);
    timeline.run(turn % 2);
  }
  const { from, to, spans } = timeline.view();
  expect(to - from).toBeCloseTo(seconds, 0);
  expect(spans.length).toBeLessThanOrEqual(200_001);
  expect(spans.reduce((sum, span) => sum + span.to - span.from, 0)).toBeCloseTo(to - from);
  expect(timeline.view(to - 1, to - 0.5).spans.length).toBeCloseTo(30 / ticksEach + 2, -1);
});

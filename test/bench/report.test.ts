import { describe, expect, test } from 'vitest';
import { type Figure, median } from '../../bench/figure';
import { report } from '../../bench/report';
import { inTurns } from '../../bench/timing';

const FIGURE: Figure = {
  name: 'speed',
  samples: [1],
  unit: 'times',
  clock: 'wall',
  leavesOut: 'start-up',
};

async function reportOf(
  ...changes: Partial<Figure>[]
): Promise<{ failures: string[]; text: string }> {
  const lines: string[] = [];
  const run = async (): Promise<Figure[]> => changes.map((change) => ({ ...FIGURE, ...change }));
  const failures = await report({ title: 'A benchmark', run }, (line) => lines.push(line));
  return { failures, text: lines.join('\n') };
}

test('a median is the middle sample, or halfway between the middle two', () => {
  expect(median([100, 9, 10])).toBe(10);
  expect(median([100, 9, 20, 10])).toBe(15);
});

test('two measurements take turns, and are compared within each round', async () => {
  const times = [2, 1, 30, 10, 8, 2];
  const next = (): number => times.shift()!;
  expect(await inTurns(next, next, 3)).toEqual({ ratios: [2, 3, 4], medians: [8, 2] });
});

describe('a figure', () => {
  test('meets its target by its median, whatever its worst sample', async () => {
    const { failures, text } = await reportOf({ samples: [1, 2, 3], atLeast: 2, atMost: 2 });
    expect(failures).toEqual([]);
    expect(text).toMatch(/ 2 times +at least 2; at most 2; median of 3, 1 to 3$/);
  });

  test.each<[string, Partial<Figure>]>([
    ['only its best sample and its mean are high enough', { samples: [1, 1, 9], atLeast: 2 }],
    ['only its best sample is low enough', { samples: [1, 3, 3], atMost: 2 }],
    ['it has no samples', { samples: [] }],
    ['a sample is no number', { samples: [1, 1, NaN] }],
    ['a sample took no time', { samples: [Infinity], atLeast: 2 }],
  ])('misses if %s', async (_, change) => {
    const { failures, text } = await reportOf(change);
    expect(failures).toEqual(['MISSED: speed']);
    expect(text).toContain('MISSED');
  });

  test('is printed under its clock and what it leaves out', async () => {
    const { text } = await reportOf({}, {}, { clock: 'processor', leavesOut: 'the browser' });
    expect(text.split('\n').map((line) => line.trim().replace(/ {2}.*/, ''))).toEqual([
      'Wall time. Leaves out start-up.',
      'speed',
      'speed',
      'Processor time. Leaves out the browser.',
      'speed',
    ]);
  });
});

test('a benchmark with no figures fails', async () => {
  expect((await reportOf()).failures).toEqual(['It measured nothing.']);
});

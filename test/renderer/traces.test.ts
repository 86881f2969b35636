import { expect, it } from 'vitest';
import { Traces } from '../../src/renderer/panels/globals/traces';

function tracesOf(points: [seconds: number, value: number][], run = 1, traces = new Traces()) {
  for (const [seconds, value] of points) {
    traces.add({ run, seconds, readings: [{ expression: 'n', value }] });
  }
  return traces;
}

const values = (traces: Traces, step = 0.01) => traces.thinned('n', 0, step).map(({ y }) => y);

it('a thinned trace keeps its peaks', () => {
  const points = [5, 9, 5, 1, 5, 5, 5, 5].map((value, at): [number, number] => [at / 8, value]);
  expect(values(tracesOf(points), 1)).toEqual([9, 1]);
});

it('a trace breaks where nothing was read, but not because a line is slow', () => {
  const at = (...times: number[]) => tracesOf(times.map((time) => [time, time]));
  expect(values(at(0, 1, 30))).toEqual([0, 1, NaN, 30]);
  expect(values(at(0, 4, 8))).toEqual([0, 4, 8]);
});

it('a trace begins again with each run', () => {
  expect(values(tracesOf([[0, 2]], 2, tracesOf([[5, 1]])))).toEqual([2]);
});

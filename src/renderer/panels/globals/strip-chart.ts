import type { Chart } from 'chart.js';
import { theme } from '../../app/theme.svelte';
import { colourToken, linearAxis } from '../devices/plot/line-chart';
import type { Traces } from './traces';

/** More steps than this are not told apart. */
const STEPS = 400;
/** It is fixed, so that the lines do not move sideways as the labels change. */
const AXIS_PIXELS = 52;

export interface Strips {
  /** Each with its place in the list, which gives its colour. */
  lines: { expression: string; index: number; isWhole: boolean }[];
  seconds: number;
  /** On one axis, and not each on a strip of its own. */
  isTogether: boolean;
}

/** Short enough for the axis. */
function labelOf(value: number): string {
  const plain = String(Number(value.toPrecision(7)));
  return plain.length <= 7 ? plain : value.toExponential(2).replace('e+', 'e');
}

export function drawStrips(chart: Chart<'line'>, traces: Traces, strips: Strips): void {
  const { lines, seconds, isTogether } = strips;
  const min = Math.max(0, traces.seconds - seconds);
  const axisOf = (index: number): string => `y${isTogether ? '' : index}`;
  chart.data.datasets = lines.map(({ expression, index }) => {
    const data = traces.thinned(expression, min, seconds / STEPS);
    return {
      data,
      yAxisID: axisOf(index),
      borderColor: theme.token(colourToken(index)),
      pointRadius: data.length === 1 ? 2 : 0,
    };
  });

  const axis = linearAxis();
  const stripPixels = chart.height / (isTogether ? 1 : lines.length);
  const yAxes = lines.map(({ index, isWhole }) => [
    axisOf(index),
    {
      ...axis,
      position: 'left',
      stack: 'values',
      offset: true,
      afterFit: (scale: { width: number }) => (scale.width = AXIS_PIXELS),
      border: { color: theme.token(isTogether ? 'border' : colourToken(index)), width: 2 },
      ticks: {
        ...axis.ticks,
        maxTicksLimit: Math.max(2, Math.floor(stripPixels / 28)),
        precision: isWhole && !isTogether ? 0 : undefined,
        callback: (value: number) => labelOf(value),
      },
    },
  ]);
  chart.options.scales = {
    x: {
      ...axis,
      min,
      max: min + seconds,
      afterFit: (scale) => (scale.paddingRight = 12),
      ticks: { ...axis.ticks, includeBounds: false, callback: (value) => `${value} s` },
    },
    ...Object.fromEntries(yAxes),
  };
  chart.update();
}

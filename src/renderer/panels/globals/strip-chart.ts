import type { Chart, Scale } from 'chart.js';
import { theme } from '../../app/theme.svelte';
import { colourToken, linearAxis, roundedUp } from '../devices/plot/line-chart';
import type { Point, Traces } from './traces';

/** More steps than this are not told apart. */
const STEPS = 400;
/** It is fixed, so that the lines do not move sideways as the labels change. */
const AXIS_PIXELS = 56;
const MARGIN_PIXELS = 7;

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

/** Round values around the points, so that an axis changes seldom. */
function boundsOf(points: Point[], isWhole: boolean): { min: number; max: number } {
  const values = points.map(({ y }) => y).filter(Number.isFinite);
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const step = Math.max(roundedUp((high - low) / 5), Number(isWhole));
  const [min, max] = [step * Math.floor(low / step), step * Math.ceil(high / step)];
  return min < max ? { min, max } : { min: min - step, max: max + step };
}

export function drawStrips(chart: Chart<'line'>, traces: Traces, strips: Strips): void {
  const { lines, seconds, isTogether } = strips;
  const min = Math.max(0, traces.seconds - seconds);
  const points = lines.map(({ expression }) => traces.thinned(expression, min, seconds / STEPS));
  chart.data.datasets = lines.map(({ index }, place) => ({
    data: points[place],
    yAxisID: `y${isTogether ? 0 : place}`,
    borderColor: theme.token(colourToken(index)),
    pointRadius: points[place].length === 1 ? 2 : 0,
  }));

  const axis = linearAxis();
  const valueAxis = {
    ...axis,
    position: 'left',
    afterFit: (scale: Scale) => (scale.width = AXIS_PIXELS),
    ticks: { ...axis.ticks, callback: labelOf },
  };
  const stripPixels = chart.height / lines.length;
  const strip = ({ index, isWhole }: Strips['lines'][number], place: number): object => {
    const { min, max } = boundsOf(points[place], isWhole);
    // The margin keeps the labels of neighbouring strips apart.
    const margin =
      ((max - min) * MARGIN_PIXELS) / Math.max(stripPixels - 2 * MARGIN_PIXELS, 2 * MARGIN_PIXELS);
    return {
      ...valueAxis,
      stack: 'values',
      weight: -place,
      min: min - margin,
      max: max + margin,
      afterBuildTicks: (scale: Scale) => (scale.ticks = [{ value: min }, { value: max }]),
      border: { color: theme.token(colourToken(index)), width: 2 },
    };
  };
  const valueAxes = isTogether ? [valueAxis] : lines.map(strip);
  chart.options.scales = {
    x: {
      ...axis,
      min,
      max: min + seconds,
      afterFit: (scale) => (scale.paddingRight = 12),
      ticks: { ...axis.ticks, includeBounds: false, callback: (value) => `${value} s` },
    },
    ...Object.fromEntries(valueAxes.map((each, place) => [`y${place}`, each])),
  };
  chart.update();
}

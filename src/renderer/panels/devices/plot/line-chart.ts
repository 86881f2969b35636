import { Chart, LinearScale, LineController, LineElement, PointElement } from 'chart.js';
import type { CartesianTickOptions } from 'chart.js';
import type { Plot, PlotSeries } from '../../../../shared/api';
import { theme } from '../../../app/theme.svelte';

Chart.register(LinearScale, LineController, LineElement, PointElement);

/** The series colours, ordered so that successive lines differ most. */
const COLOURS = [0, 2, 3, 1, 4, 5];

export const colourToken = (index: number): string => `series-${COLOURS[index % COLOURS.length]}`;

/** The first of 1, 2, 5, 10, 20 and so on that is at least `span`. */
export function roundedUp(span: number): number {
  const power = 10 ** Math.floor(Math.log10(span));
  return span > 0 ? power * [1, 2, 5, 10].find((step) => step * power >= span)! : 1;
}

/** A growing file widens its axis in steps, so that the lines stand still in between. */
function rangeOf(series: PlotSeries[]): { min: number; suggestedMax: number } | undefined {
  const ends = series.flatMap(({ x }) => [x[0], x[x.length - 1]]).filter(Number.isFinite);
  if (ends.length === 0) return undefined;
  const [first, last] = [Math.min(...ends), Math.max(...ends)];
  const step = roundedUp((last - first) / 5);
  const min = step * Math.floor(first / step);
  return { min, suggestedMax: step * Math.ceil(last / step) };
}

interface Axis {
  type: 'linear';
  border: { display: boolean };
  grid: { color: string; tickLength: number };
  ticks: Pick<CartesianTickOptions, 'color' | 'font' | 'maxRotation' | 'maxTicksLimit'>;
}

/** In the colours of the present theme. */
export function linearAxis(): Axis {
  return {
    type: 'linear',
    border: { display: false },
    grid: { color: theme.token('border'), tickLength: 4 },
    ticks: {
      color: theme.token('text-muted'),
      font: { family: theme.token('font-machine'), size: 10 },
      maxRotation: 0,
      maxTicksLimit: 7,
    },
  };
}

export function drawPlot(chart: Chart<'line'>, { series, xName }: Plot, hidden: string[]): void {
  chart.data.datasets = series.map(({ name, x, y }, index) => ({
    data: y.map((value, at) => ({ x: x[at], y: value })),
    hidden: hidden.includes(name),
    borderColor: theme.token(colourToken(index)),
    borderDash: index < COLOURS.length ? [] : [4, 3],
    pointRadius: y.length === 1 ? 2 : 0,
  }));
  const color = theme.token('text-muted');
  const axis = linearAxis();
  const font = { family: theme.token('font-ui'), size: 11 };
  chart.options.scales = {
    x: {
      ...axis,
      ...rangeOf(series),
      title: { display: true, text: xName, color, font, padding: 0 },
    },
    y: axis,
  };
  chart.update();
}

export function createLineChart(canvas: HTMLCanvasElement): Chart<'line'> {
  const elements = { line: { borderWidth: 1.5, borderJoinStyle: 'round' } } as const;
  const options = { animation: false as const, events: [], maintainAspectRatio: false, elements };
  return new Chart(canvas, { type: 'line', data: { datasets: [] }, options });
}

import type { GlobalSample } from '../../../shared/api';

export const KEPT_SECONDS = 600;
/** No line is drawn across a stretch that is this many times as long as the one before. */
const BREAK_FACTOR = 5;
const LEAST_BREAK_SECONDS = 2;

/** A `y` that is NaN breaks the line. */
export interface Point {
  x: number;
  y: number;
}

/** The values that one run's globals have had. */
export class Traces {
  seconds = 0;
  private run?: number;
  private readonly points = new Map<string, Point[]>();

  add({ run, seconds, readings }: GlobalSample): void {
    if (run !== this.run) this.points.clear();
    [this.run, this.seconds] = [run, seconds];
    const old = new Map(this.points);
    this.points.clear();
    for (const { expression, value = NaN } of readings) {
      const points = old.get(expression) ?? [];
      const [before, last] = [points.at(-2)?.x, points.at(-1)?.x];
      const usual = before === undefined ? Infinity : BREAK_FACTOR * (last! - before);
      if (seconds - last! > Math.max(usual, LEAST_BREAK_SECONDS)) points.push({ x: last!, y: NaN });
      points.push({ x: seconds, y: value });
      while (points[0].x < seconds - KEPT_SECONDS) points.shift();
      this.points.set(expression, points);
    }
  }

  /** From `from` on, with the point before that. Each `step` gives only its lowest and highest. */
  thinned(expression: string, from: number, step: number): Point[] {
    const all = this.points.get(expression) ?? [];
    const points = all.slice(
      Math.max(
        0,
        all.findLastIndex(({ x }) => x < from),
      ),
    );
    const kept: Point[] = [];
    for (let first = 0, end = 0; first < points.length; first = end) {
      // Steps are counted from 0, so that the line keeps its shape as it moves.
      const stepOf = (index: number): number => Math.floor(points[index].x / step);
      while (end < points.length && stepOf(end) === stepOf(first)) end++;
      const group = points.slice(first, end);
      const byValue = group.filter(({ y }) => !isNaN(y)).sort((a, b) => a.y - b.y);
      kept.push(...group.filter((it) => isNaN(it.y) || it === byValue[0] || it === byValue.at(-1)));
    }
    return kept;
  }

  /** Lately; `undefined` until there are two samples. */
  secondsBetween(expression: string): number | undefined {
    const latest =
      this.points
        .get(expression)
        ?.filter(({ y }) => !isNaN(y))
        .slice(-11) ?? [];
    const steps = latest.slice(1).map(({ x }, index) => x - latest[index].x);
    return steps.sort((a, b) => a - b)[steps.length >> 1] || undefined;
  }
}

const bySatellite = new Map<string, Traces>();

/** They outlast the panel, which is unmounted while it is out of sight. */
export function tracesOf(satellite: string): Traces {
  if (!bySatellite.has(satellite)) bySatellite.set(satellite, new Traces());
  return bySatellite.get(satellite)!;
}

import type { TaskView, Turn } from '../../../shared/api';

const TICKS_A_SECOND = 60;
const LATEST_TURNS = 100;
/** A lane is drawn this many units wide and one high. */
export const LANE_UNITS = 1000;
const SERIES = 6;

/** Who ran when, as SVG paths. The key is a task's id, or `undefined` for what was not seen. */
export type Lanes = Map<number | undefined, string>;

export const SPANS = { turns: 'Turns', '1 s': '1 s', '10 s': '10 s' };
export type Span = keyof typeof SPANS;

export function spanText(span: Span): string {
  return span === 'turns' ? `${LATEST_TURNS} turns` : span;
}

/** In the `turns` span all turns are equally wide, which shows their order within one tick. */
export function lanesOf(timeline: Turn[], span: Span): Lanes {
  if (span !== 'turns') return draw(timeline, parseInt(span, 10) * TICKS_A_SECOND);
  const latest = timeline.slice(-LATEST_TURNS);
  return draw(
    latest.map(({ task }, index) => ({ task, from: index, to: index + 1 })),
    LATEST_TURNS,
  );
}

function draw(timeline: Turn[], spanTicks: number): Lanes {
  const start = (timeline.at(-1)?.to ?? 0) - spanTicks;
  const x = (tick: number): string =>
    ((Math.max(0, tick - start) * LANE_UNITS) / spanTicks).toFixed(1);
  const lanes: Lanes = new Map();
  for (const { task, from, to } of timeline) {
    if (to < start) continue;
    // A turn of no length still shows, by its outline.
    lanes.set(task, `${lanes.get(task) ?? ''}M${x(from)} 0H${x(to)}V1H${x(from)}Z`);
  }
  return lanes;
}

export function coloursOf(tasks: TaskView[]): Map<number, string> {
  return new Map(
    tasks.map(({ id, isIdle }, index) => [
      id,
      isIdle ? 'var(--border)' : `var(--series-${index % SERIES})`,
    ]),
  );
}

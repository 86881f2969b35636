/**
 * What is in sight, and where, for both the painter and the pointer.
 *
 * The clock cannot tell apart turns that begin within one tick, but their order is known. Once a
 * tick is wide enough, each of them gets a narrow slot in it, so that they read as a staircase.
 * The other spans of a task then give way to its turns.
 */
import type { TaskSpan, TaskView } from '../../../../shared/api';
import type { Moment, TimelineCache } from './cache';
import { touching, widened, type Range } from './range';

export const AXIS_HEIGHT = 24;
export const LANE_HEIGHT = 20;

/** These stay under the axis while the tasks' lanes scroll. */
export type FixedLane = 'Processor' | 'Interrupts' | 'Marks';

/** A lane takes room only once the program has had something for it. */
export function fixedLanesOf({ kinds }: TimelineCache): FixedLane[] {
  const lanes: FixedLane[] = ['Processor'];
  if (kinds.has('interrupt')) lanes.push('Interrupts');
  if (kinds.has('mark')) lanes.push('Marks');
  return lanes;
}

export const headHeightOf = (lanes: FixedLane[]): number =>
  AXIS_HEIGHT + lanes.length * LANE_HEIGHT;

const LEAST_TICK_PIXELS = 4;
/** A brief turn takes no more of its tick than one of so many would. */
const LEAST_SLOTS = 6;

export type LaneId = number | FixedLane;

/** A span, with the times at which it is drawn. */
export type Bar = TaskSpan & { actual?: TaskSpan; order?: { place: number; of: number } };

export interface Sight {
  range: Range;
  width: number;
  height: number;
  scrollTop: number;
  /** In the order of the table's rows. */
  tasks: TaskView[];
}

function slotted(turns: TaskSpan[], resolution: number): Map<TaskSpan, Bar> {
  const bars = new Map<TaskSpan, Bar>();
  for (let first = 0, end = 0; first < turns.length; first = end) {
    while (turns[end]?.from === turns[first].from) end++;
    const count = end - first;
    const slot = resolution / Math.max(count, LEAST_SLOTS);
    turns.slice(first, end).forEach((turn, index) => {
      const from = turn.from + index * slot;
      const order = { place: index + 1, of: count };
      bars.set(turn, { ...turn, from, to: Math.max(turn.to, from + slot), actual: turn, order });
    });
  }
  return bars;
}

export class Scene {
  readonly fixedLanes: FixedLane[];
  readonly headHeight: number;
  private readonly slots?: Map<TaskSpan, Bar>;
  /** With the whole of the ticks at its edges. */
  private readonly reach: Range;

  constructor(
    readonly cache: TimelineCache,
    readonly sight: Sight,
  ) {
    const { turns } = cache;
    const { resolution } = cache.kept;
    this.fixedLanes = fixedLanesOf(cache);
    this.headHeight = headHeightOf(this.fixedLanes);
    this.reach = widened(sight.range, resolution);
    if (resolution * this.pixelsPerSecond >= LEAST_TICK_PIXELS) {
      this.slots = slotted(touching(turns, this.reach), resolution);
    }
  }

  get pixelsPerSecond(): number {
    const { width, range } = this.sight;
    return width / (range.to - range.from);
  }

  xOf(time: number): number {
    return (time - this.sight.range.from) * this.pixelsPerSecond;
  }

  timeAt(x: number): number {
    return this.sight.range.from + x / this.pixelsPerSecond;
  }

  topOf(lane: LaneId): number {
    const { tasks, scrollTop } = this.sight;
    if (typeof lane === 'string') return AXIS_HEIGHT + this.fixedLanes.indexOf(lane) * LANE_HEIGHT;
    return this.headHeight + tasks.findIndex(({ id }) => id === lane) * LANE_HEIGHT - scrollTop;
  }

  laneAt(y: number): LaneId | undefined {
    const { tasks, scrollTop } = this.sight;
    if (y < this.headHeight) return this.fixedLanes[Math.floor((y - AXIS_HEIGHT) / LANE_HEIGHT)];
    return tasks[Math.floor((y - this.headHeight + scrollTop) / LANE_HEIGHT)]?.id;
  }

  tasksInSight(): TaskView[] {
    const { tasks, scrollTop, height } = this.sight;
    const end = Math.ceil((scrollTop + height - this.headHeight) / LANE_HEIGHT);
    return tasks.slice(Math.max(0, Math.floor(scrollTop / LANE_HEIGHT)), end);
  }

  barsOf(lane: LaneId): Bar[] {
    const { cache, slots, reach } = this;
    if (lane === 'Interrupts' || lane === 'Marks') return [];
    const spans = touching(lane === 'Processor' ? cache.turns : cache.laneOf(lane).spans, reach);
    if (!slots) return spans;
    let reached = -Infinity;
    return spans.map((span, index) => {
      const next = spans.at(index + 1);
      const from = Math.max(span.from, reached);
      const to = (next?.from === span.to && slots.get(next)?.from) || span.to;
      const bar = slots.get(span) ?? { ...span, from, to: Math.max(from, to), actual: span };
      reached = bar.to;
      return bar;
    });
  }

  momentsOf(lane: LaneId): Moment[] {
    const { cache, reach } = this;
    if (lane === 'Processor') return [];
    if (typeof lane === 'number') return touching(cache.laneOf(lane).moments, reach);
    return touching(lane === 'Marks' ? cache.marks : cache.interrupts, reach);
  }

  gaps(): Range[] {
    return touching(this.cache.gaps, this.reach);
  }
}

/**
 * The window's copy of one unbroken stretch of the lab's timeline. It grows a piece at a time
 * towards what is in sight, and lets go of what is far from that.
 */
import type { TaskMoment, TaskSpan, TaskTimeline } from '../../../../shared/api';
import { firstWhere, NOTHING_KEPT, touching, widened, type Range } from './range';

/** The most that one request asks for, so that no answer holds up the window. */
const PIECE_SECONDS = 10;
/** The newest is asked for again, since spans that were open have grown. */
const OVERLAP_SECONDS = 0.1;
/** The lab may learn a mark's text some time after the mark, so this much is fetched once more. */
const RECENT_SECONDS = 5;
const SPARE_SECONDS = 30;

/** With both ends, so that it is found as a span is. */
export type Moment = TaskMoment & Range;

export interface Lane {
  spans: TaskSpan[];
  /** Wake-ups and marks. */
  moments: Moment[];
}

const inOrder = (a: Range, b: Range): number => a.from - b.from || a.to - b.to;

/** Puts `fresh` in the place of all that touches `range`. */
function replaced<Item extends Range>(old: Item[], range: Range, fresh: Item[] = []): Item[] {
  const before = old.slice(
    0,
    firstWhere(old, ({ to }) => to >= range.from),
  );
  return before.concat(fresh, old.slice(firstWhere(old, ({ from }) => from > range.to)));
}

function byTask<Item extends { task?: number }>(items: Item[]): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    if (!groups.has(item.task!)) groups.set(item.task!, []);
    groups.get(item.task!)!.push(item);
  }
  return groups;
}

export class TimelineCache {
  kept = NOTHING_KEPT;
  /** The part of that which is here. */
  held?: Range;
  readonly lanes = new Map<number, Lane>();
  /** Every task's running spans, in the order in which they ran. */
  turns: TaskSpan[] = [];
  interrupts: Moment[] = [];
  marks: Moment[] = [];
  /** The kinds of moment that have ever been here. */
  readonly kinds = new Set<TaskMoment['kind']>();
  gaps: Range[] = [];
  private readonly tasks = new Set<number>();

  /** Any answer tells what the lab has. A task that it has just learnt of may have a past. */
  noteBounds({ from, to, resolution, tasks }: TaskTimeline): void {
    this.kept = { from, to, resolution };
    if (tasks.some(({ id }) => !this.tasks.has(id))) this.held = undefined;
    for (const { id } of tasks) this.tasks.add(id);
  }

  /** What to ask for to get the news, if `wanted` and what is here both reach the present. */
  news(wanted: Range): Range | undefined {
    const { held, kept } = this;
    if (!held || held.to < kept.to || wanted.to < kept.to) return undefined;
    return { from: Math.max(held.from, held.to - OVERLAP_SECONDS), to: held.to + PIECE_SECONDS };
  }

  /** What is here and may yet be corrected. */
  get recent(): Range | undefined {
    const { held, kept } = this;
    const from = Math.max(held?.from ?? Infinity, kept.to - RECENT_SECONDS);
    return held && from <= held.to ? { from, to: held.to } : undefined;
  }

  /** The next piece to ask for, until all that the lab has of `wanted` is here. */
  missing(wanted: Range): Range | undefined {
    const { held, kept } = this;
    const [from, to] = [Math.max(wanted.from, kept.from), Math.min(wanted.to, kept.to)];
    if (from > to) return undefined;
    if (!held || from > held.to || to < held.from) {
      return { from: Math.max(from, to - PIECE_SECONDS), to };
    }
    if (to > held.to) {
      const start = Math.max(held.from, held.to - OVERLAP_SECONDS);
      return { from: start, to: Math.min(to, held.to + PIECE_SECONDS) };
    }
    if (from < held.from) return { from: Math.max(from, held.from - PIECE_SECONDS), to: held.from };
    return undefined;
  }

  /** Takes the lab's answer to a request for `asked`. */
  take(asked: Range, answer: TaskTimeline): void {
    const { held, kept } = this;
    // The next run may have begun, whose clock is behind. The piece must still count as fetched.
    const range = { from: asked.from, to: Math.min(asked.to, Math.max(answer.to, kept.to)) };
    if (!held || range.from > held.to || range.to < held.from) {
      this.lanes.clear();
      [this.turns, this.interrupts, this.marks, this.gaps] = [[], [], [], []];
      this.held = range;
    } else {
      this.held = { from: Math.min(held.from, range.from), to: Math.max(held.to, range.to) };
    }

    const spans = answer.spans.toSorted(inOrder);
    const moments = answer.moments.map((it) => ({ ...it, from: it.at, to: it.at })).sort(inOrder);
    const isOfTask = ({ kind, task }: Moment): boolean =>
      kind !== 'interrupt' && task !== undefined;
    const [spansOf, momentsOf] = [byTask(spans), byTask(moments.filter(isOfTask))];
    for (const task of new Set([...this.lanes.keys(), ...spansOf.keys(), ...momentsOf.keys()])) {
      const lane = this.laneOf(task);
      this.lanes.set(task, {
        spans: replaced(lane.spans, range, spansOf.get(task)),
        moments: replaced(lane.moments, range, momentsOf.get(task)),
      });
    }
    const turns = spans.filter(({ state }) => state === 'running');
    const ofKind = (wanted: string): Moment[] => moments.filter(({ kind }) => kind === wanted);
    for (const { kind } of moments) this.kinds.add(kind);
    this.turns = replaced(this.turns, range, turns);
    this.interrupts = replaced(this.interrupts, range, ofKind('interrupt'));
    this.marks = replaced(this.marks, range, ofKind('mark'));
    this.gaps = replaced(this.gaps, range, answer.gaps.toSorted(inOrder));
  }

  /** Lets go of what is far from `wanted`. */
  trim(wanted: Range): void {
    const { held } = this;
    const far = widened(wanted, 2 * SPARE_SECONDS);
    if (!held || (held.from >= far.from && held.to <= far.to)) return;
    const near = widened(wanted, SPARE_SECONDS);
    const range = { from: Math.max(held.from, near.from), to: Math.min(held.to, near.to) };
    this.held = range.from <= range.to ? range : undefined;
    for (const [task, { spans, moments }] of this.lanes) {
      this.lanes.set(task, { spans: touching(spans, range), moments: touching(moments, range) });
    }
    this.turns = touching(this.turns, range);
    this.interrupts = touching(this.interrupts, range);
    this.marks = touching(this.marks, range);
    this.gaps = touching(this.gaps, range);
  }

  laneOf(task: number): Lane {
    return this.lanes.get(task) ?? { spans: [], moments: [] };
  }
}

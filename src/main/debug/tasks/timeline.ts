import type { TaskMoment, TaskSpan, TaskTimeline, Turn } from '../../../shared/api';
import { octalWord } from '../../pdp11/bytes';

export const TICKS_A_SECOND = 60;
/** What is kept: ten minutes, and no more than so many spans and moments together. */
const KEPT_TICKS = 600 * TICKS_A_SECOND;
const MOST_ENTRIES = 200_000;
/** The old are dropped once in so many entries. */
const TRIM_ENTRIES = 2000;
/** The turns that go with each view. */
const RECENT_TICKS = 10 * TICKS_A_SECOND;
const MOST_RECENT_TURNS = 2000;

export const NO_TIMELINE: TaskTimeline = {
  from: 0,
  to: 0,
  resolution: 1 / TICKS_A_SECOND,
  tasks: [],
  spans: [],
  moments: [],
  gaps: [],
};

/** A moment's text. A task's name and a mark's text may be read only later. */
export type Words = string | { task: number } | { address: number; value: number };

interface Stretch {
  from: number;
  to: number;
}

type Moment = Omit<TaskMoment, 'text'> & { words: Words };

function dropBefore<Entry>(entries: Entry[], isKept: (entry: Entry) => boolean): void {
  const first = entries.findIndex(isKept);
  entries.splice(0, first < 0 ? entries.length : first);
}

/** The window asks for the newest ten times a second, so the older entries are not looked at. */
function latest<Entry>(entries: Entry[], isRecent: (entry: Entry) => boolean): Entry[] {
  return entries.slice(entries.findLastIndex((entry) => !isRecent(entry)) + 1);
}

/** What each task did when, in ticks. Things happen at `now`, which only goes forward. */
export class Timeline {
  now = 0;
  /** The finest step of time so far. */
  stepTicks = 1;
  running?: number;
  /** The task that is always ready, and so never waits for its turn. */
  idle?: number;
  /** A task has a lane once it has a name. */
  readonly names = new Map<number, string>();
  /** By address; `undefined` until it has been read. */
  readonly markTexts = new Map<number, string | undefined>();
  private from?: number;
  private readonly open = new Map<number, TaskSpan>();
  /** Each of these is in the order of its entries' ends. */
  private readonly spans: TaskSpan[] = [];
  private readonly moments: Moment[] = [];
  private readonly gaps: Stretch[] = [];
  private readonly turns: Turn[] = [];
  private readonly worstWaits = new Map<number, number>();
  private untrimmed = 0;

  get hasBegun(): boolean {
    return this.from !== undefined;
  }

  advance(to: number): void {
    this.now = Math.max(this.now, to);
    if (this.running !== undefined) this.turns.at(-1)!.to = this.now;
  }

  /** Nothing is known from now until then, and nothing of any task after it until that is said. */
  skipTo(to: number): void {
    this.closeAll();
    const from = this.now;
    this.advance(to);
    if (!this.hasBegun) return;
    this.gaps.push({ from, to: this.now });
    this.turns.push({ from, to: this.now });
    this.added();
  }

  closeAll(): void {
    for (const task of this.open.keys()) this.enter(task, undefined);
    this.running = undefined;
  }

  run(task: number): void {
    const { running, now } = this;
    if (running !== undefined && this.open.get(running)?.state === 'running') {
      this.enter(running, undefined);
    }
    this.from ??= now;
    this.enter(task, 'running');
    this.running = task;
    this.turns.push({ task, from: now, to: now });
  }

  /** With no state, its lane is empty from now on. */
  enter(task: number, state: TaskSpan['state'] | undefined, waitsFor?: string): void {
    const span = this.open.get(task);
    if (span) {
      const worst = this.worstWait(task);
      if (worst !== undefined) this.worstWaits.set(task, worst);
      span.to = this.now;
      this.spans.push(span);
      this.added();
    }
    this.assume(task, state, this.now, waitsFor);
  }

  /** The task has been in this state since `from`, whatever its lane showed for that time. */
  assume(
    task: number,
    state: TaskSpan['state'] | undefined,
    from: number,
    waitsFor?: string,
  ): void {
    if (!state || (state === 'ready' && task === this.idle)) this.open.delete(task);
    else this.open.set(task, { task, state, from, to: from, ...(waitsFor && { waitsFor }) });
  }

  note(kind: TaskMoment['kind'], task: number, words: Words): void {
    if (typeof words === 'object' && 'address' in words && !this.markTexts.has(words.address)) {
      this.markTexts.set(words.address, undefined);
    }
    this.moments.push({ kind, at: this.now, task, words });
    this.added();
  }

  /** The longest that it has been ready without running, counting a wait that still goes on. */
  worstWait(task: number): number | undefined {
    const [span, worst] = [this.open.get(task), this.worstWaits.get(task)];
    return span?.state === 'ready' ? Math.max(worst ?? 0, this.now - span.from) : worst;
  }

  /** Its row has gone to another task. */
  forgetWaits(task: number): void {
    this.worstWaits.delete(task);
  }

  /** The latest turns, cut off at `since`. */
  turnsSince(since: number): Turn[] {
    return this.turns
      .slice(-MOST_RECENT_TURNS)
      .filter(({ to }) => to >= since)
      .map((turn) => ({ ...turn, from: Math.max(turn.from, since) }));
  }

  /** In whole ticks. */
  recentTurns(): Turn[] {
    return this.turnsSince(this.now - RECENT_TICKS).map(({ task, from, to }) => ({
      task,
      from: Math.floor(from),
      to: Math.floor(to),
    }));
  }

  /** All that touches a range. Both are in seconds. */
  view(fromSeconds = -Infinity, toSeconds = Infinity): TaskTimeline {
    const { names, now } = this;
    const first = Math.max(this.from ?? now, now - KEPT_TICKS);
    const isRecent = (to: number): boolean => to >= first && to / TICKS_A_SECOND >= fromSeconds;
    const touches = (from: number, to: number): boolean =>
      isRecent(to) && from / TICKS_A_SECOND <= toSeconds;
    const inSeconds = <Entry extends Stretch>(entry: Entry): Entry => ({
      ...entry,
      from: Math.max(first, entry.from) / TICKS_A_SECOND,
      to: entry.to / TICKS_A_SECOND,
    });
    const open = [...this.open.values()].map((span) => ({ ...span, to: now }));
    return {
      from: first / TICKS_A_SECOND,
      to: now / TICKS_A_SECOND,
      resolution: this.stepTicks / TICKS_A_SECOND,
      tasks: [...names].map(([id, name]) => ({ id, name, isIdle: id === this.idle })),
      spans: [...latest(this.spans, ({ to }) => isRecent(to)), ...open]
        .filter(({ task, from, to }) => touches(from, to) && names.has(task))
        .map(inSeconds),
      moments: latest(this.moments, ({ at }) => isRecent(at))
        .filter(({ task, at }) => touches(at, at) && names.has(task!))
        .map(({ kind, at, task, words }) => ({
          kind,
          at: at / TICKS_A_SECOND,
          task,
          text: this.textOf(words),
        })),
      gaps: this.gaps.filter(({ from, to }) => touches(from, to)).map(inSeconds),
    };
  }

  private textOf(words: Words): string {
    if (typeof words === 'string') return words;
    if ('task' in words) return this.names.get(words.task) ?? 'a task';
    const text = this.markTexts.get(words.address) ?? `text at ${octalWord(words.address)}`;
    return `${text} ${words.value}`.trim();
  }

  private added(): void {
    if (++this.untrimmed < TRIM_ENTRIES) return;
    const { spans, moments, gaps, turns } = this;
    const excess = spans.length + moments.length + TRIM_ENTRIES - MOST_ENTRIES;
    // The same part of each is dropped, so they still begin at about the same time.
    const part = Math.max(0, excess) / (spans.length + moments.length || 1);
    const lastSpan = spans.splice(0, Math.ceil(part * spans.length)).at(-1);
    const lastMoment = moments.splice(0, Math.ceil(part * moments.length)).at(-1);
    const from = Math.max(
      this.from ?? 0,
      this.now - KEPT_TICKS,
      lastSpan?.to ?? 0,
      lastMoment?.at ?? 0,
    );
    dropBefore(spans, ({ to }) => to >= from);
    dropBefore(moments, ({ at }) => at >= from);
    dropBefore(gaps, ({ to }) => to >= from);
    turns.splice(0, turns.length - MOST_RECENT_TURNS);
    [this.from, this.untrimmed] = [from, 0];
  }
}

/**
 * Plays one unbroken stretch of records, into the timeline and into what is known of each task.
 *
 * The records leave out what can be worked out. A task leaves the processor in the way that it last
 * told of, and a sleep whose length was told ends by itself. They also say nothing of a task until
 * it does something, so what they have told is laid over its row. Any row will do that was read
 * after the stretch began, since a later change would have been told. The kernel saves the reading
 * by describing its rows among the records.
 */
import type { TaskSpan } from '../../../shared/api';
import { WORD_MASK } from '../../pdp11/bytes';
import type { RowState } from '../../toolchain/ld/task-table';
import { DescribedRows } from './described-rows';
import type { TaskRecord, Wait, Waker } from './records';
import type { Row } from './table';
import type { Timeline, Words } from './timeline';
import type { WaitNames } from './wait-names';

const STAYS_READY: Wait = { state: 'ready', hasTimeLimit: false, detail: 0 };
/** A meter that is slower tells no more than the ticks do. */
const LEAST_RATE = 2;

type Activity = Pick<Row, 'state' | 'wait' | 'waitsFor' | 'blocker' | 'hasTimeLimit'>;

const READY: Activity = {
  state: 'ready',
  wait: undefined,
  waitsFor: undefined,
  blocker: undefined,
  hasTimeLimit: 0,
};

interface Told {
  activity?: Activity;
  leave: Wait;
  priority?: number;
  stackUnused?: number;
  /** In this stretch, and before it. */
  turns: number;
  earlierTurns?: number;
  /** What its lane shows until the records tell of it: the state in its row. */
  assumed?: RowState;
}

function spanStateOf(state: RowState): TaskSpan['state'] | undefined {
  if (state === 'ended' || state === 'overflowed' || state === 'free') return undefined;
  return state === 'ready' || state === 'sleeping' ? state : 'waiting';
}

export class Replay {
  /** The tasks whose rows must be read again. */
  readonly changed = new Set<number>();
  readonly described = new DescribedRows();
  private readonly tasks = new Map<number, Told>();
  /** The sleepers that are due at each tick. */
  private readonly alarms = new Map<number, number[]>();
  /** The latest holder of each thing, for the waiters that have not been told of. */
  private readonly holders = new Map<number, number | undefined>();
  private tick: number;
  private interrupt = 'an interrupt';
  private readonly meter = { total: 0, ticks: 0 };

  constructor(
    readonly began: number,
    public current: number,
    private readonly timeline: Timeline,
    private readonly waitNames: WaitNames,
    private readonly idOfRow: (index: number) => number,
  ) {
    this.tick = began;
    timeline.skipTo(began);
    timeline.run(current);
    this.told(current).activity = READY;
  }

  /** How long the stretch has lasted. */
  get ticks(): number {
    return this.tick - this.began;
  }

  play(record: Exclude<TaskRecord, { kind: 'begin' }>): void {
    const { timeline, current, meter } = this;
    switch (record.kind) {
      case 'ticks':
        for (let left = record.count; left > 0; left--) this.passTick();
        return;
      case 'rate':
        meter.total += record.amount;
        meter.ticks++;
        return;
      case 'fine':
        return this.passPartOfTick(record.amount);
      case 'leave':
        this.told(current).leave = record;
        return;
      case 'switch':
        this.leave(current);
        return this.run(record.task);
      case 'wake':
        return this.wake(record.task, record.waker);
      case 'holder':
        return this.hold(record.waitedFor, record.task);
      case 'priority':
        this.told(record.task).priority = record.priority;
        return;
      case 'stack':
        this.told(record.task).stackUnused = record.unused;
        return;
      case 'change':
        Object.assign(this.told(record.task), {
          priority: undefined,
          stackUnused: undefined,
          earlierTurns: undefined,
        });
        this.changed.add(record.task);
        return;
      case 'rows':
      case 'name':
      case 'row':
        return this.described.add(record);
      case 'row state':
        return this.describe(record);
      case 'interrupt': {
        const vector = `vector ${record.vector.toString(8)}`;
        if (!record.isNested) this.interrupt = vector;
        return timeline.note('interrupt', current, vector);
      }
      case 'mark':
        return timeline.note('mark', current, { address: record.text, value: record.value });
    }
  }

  /** Takes note of a row that has just been read. */
  adopt({ id, state, wait, turns = 0 }: Row): void {
    const told = this.told(id);
    // A row of the table may count turns whose records have yet to come.
    told.earlierTurns = Math.min(told.earlierTurns ?? Infinity, turns - told.turns);
    if (told.activity || told.assumed) return;
    told.assumed = state;
    this.timeline.assume(id, spanStateOf(state), this.began, wait);
  }

  /** The row as the records say that it is now. */
  update(row: Row): Row {
    const told = this.tasks.get(row.id);
    const updated = { ...row, ...told?.activity, priority: told?.priority ?? row.priority };
    if (row.turns !== undefined && told?.earlierTurns !== undefined) {
      updated.turns = (told.earlierTurns + told.turns) & WORD_MASK;
    }
    if (told?.stackUnused !== undefined) {
      updated.stackUnused = Math.min(told.stackUnused, row.stackUnused ?? Infinity);
    }
    if (!told?.activity && row.waitsFor && this.holders.has(row.waitsFor)) {
      const holder = this.holders.get(row.waitsFor);
      updated.blocker = holder === row.id ? undefined : holder;
    }
    return updated;
  }

  private told(task: number): Told {
    if (!this.tasks.has(task)) this.tasks.set(task, { leave: STAYS_READY, turns: 0 });
    return this.tasks.get(task)!;
  }

  private passTick(): void {
    this.timeline.advance(++this.tick);
    for (const task of this.alarms.get(this.tick) ?? []) this.wake(task, 'clock');
    this.alarms.delete(this.tick);
  }

  /** A tick is served late at times, so the meter's rate is the mean of all that were told. */
  private passPartOfTick(amount: number): void {
    const rate = this.meter.total / this.meter.ticks;
    if (!(rate >= LEAST_RATE)) return;
    this.timeline.stepTicks = 1 / rate;
    this.timeline.advance(this.tick + Math.min(amount, rate - 1) / rate);
  }

  private activityOf({ state, detail, hasTimeLimit }: Wait): Activity {
    const { waitNames } = this;
    const wait = state === 'calling' ? waitNames.ofCall(detail) : waitNames.of(state, detail);
    const isAtAddress = state !== 'sleeping' && state !== 'calling' && detail !== 0;
    const waitsFor = isAtAddress ? detail : undefined;
    return { state, wait, waitsFor, blocker: undefined, hasTimeLimit: Number(hasTimeLimit) };
  }

  private describe(record: Extract<TaskRecord, { kind: 'row state' }>): void {
    const { priority, turns } = record;
    const id = this.idOfRow(this.described.count);
    this.adopt(this.described.complete({ id, priority, turns, ...this.activityOf(record) }));
  }

  private leave(task: number): void {
    const told = this.told(task);
    const { state, detail } = told.leave;
    told.activity = this.activityOf(told.leave);
    this.timeline.enter(task, spanStateOf(state), told.activity.wait);
    if (state !== 'sleeping' || !detail) return;
    const due = this.tick + detail;
    this.alarms.set(due, [...(this.alarms.get(due) ?? []), task]);
  }

  private run(task: number): void {
    const told = this.told(task);
    // Its waking would have been told.
    if (!told.activity) this.timeline.assume(task, 'ready', this.began);
    told.activity = READY;
    told.turns++;
    this.current = task;
    this.timeline.run(task);
  }

  private wake(task: number, waker: Waker): void {
    const told = this.told(task);
    const before = told.activity?.state ?? told.assumed;
    // Its row was read after this waking.
    if (!told.activity && before === 'ready') this.timeline.assume(task, undefined, this.began);
    if (before === 'ended') this.timeline.forgetWaits(task);
    told.activity = READY;
    this.timeline.enter(task, 'ready');
    this.timeline.note('wake-up', task, this.wordsFor(waker, before));
  }

  private wordsFor(waker: Waker, before?: RowState): Words {
    if (waker === 'task') return { task: this.current };
    if (waker === 'clock') return 'the clock';
    if (waker === 'interrupt') return this.interrupt;
    return before === 'calling'
      ? 'the answer to its call'
      : 'a handler, or code at a raised priority';
  }

  private hold(waitedFor: number, holder?: number): void {
    this.holders.set(waitedFor, holder);
    for (const [task, { activity }] of this.tasks) {
      if (activity?.waitsFor === waitedFor) activity.blocker = task === holder ? undefined : holder;
    }
  }
}

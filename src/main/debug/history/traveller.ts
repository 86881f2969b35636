/** Moves the debugger about in a program's past, and stops it at breakpoints and watchpoints on the way. */
import type { ReverseMotion } from '../../../shared/api/debug';
import type { CodeRange, Moment, PastState } from '../../../shared/history';
import type { FloatWords } from '../../pdp11/float';
import type { Breakpoints } from '../control/breakpoints';
import type { TracedProgram } from '../control/traced-program';
import { findCause, refreshWatched, Stopped, type Cause } from '../control/triggers';
import { refusing } from '../live-program';
import type { Stack } from '../stack/stack';
import { isLogpoint } from '../values/log-text';
import { isIn, successorsOf } from './instructions';
import type { Journal } from './journal';
import { at, BACKWARDS, FORWARDS, Past, type Direction, type View } from './past';
import { Rewinder } from './rewinder';

const TO_THE_PRESENT = 'Return to the present first.';

export const PAST_IS_FIXED = `This is the past, which cannot be changed. ${TO_THE_PRESENT}`;

export const IN_THE_PAST = refusing({
  assign: PAST_IS_FIXED,
  call: `This is the past, in which no function can be called. ${TO_THE_PRESENT}`,
  device: `History has no device registers. ${TO_THE_PRESENT}`,
});

const FROM_OUTSIDE = 'The change came over the link, from a system call or from the debugger.';

export class Traveller {
  readonly past: Past;
  /** Where the debugger stands, unless that is the present. */
  state?: PastState;
  private present!: View;

  constructor(
    private readonly program: TracedProgram,
    private readonly breakpoints: Breakpoints,
    journal: Journal,
  ) {
    this.past = new Past(journal, program.tracee, program.symbols);
  }

  /** `stack` is the one that the user sees. */
  async reverse(motion: ReverseMotion, stack: Stack, level: number): Promise<void> {
    const { past, program } = this;
    const from = this.state ?? {
      ...(await past.stateAt(await past.present())),
      ...program.registers,
    };
    const rewinder = new Rewinder(past, from, stack);
    const end = await rewinder.endOf(motion, level);
    const births = this.births();
    for (let next = from.moment - 1; ;) {
      const find = await this.nextTrigger(next, BACKWARDS, [...births.keys()], end?.moment);
      const state = find?.state ?? end ?? (await rewinder.earliest());
      if (state) await this.arrive(state, find?.remark, BACKWARDS);
      const [, unborn] = [...births].find(([range]) => find && isIn([range], find.state)) ?? [];
      if (unborn) throw new Stopped(unborn);
      if (!find && !end) throw new Stopped(await this.startOfHistory());
      if (!find || (end && find.state.moment <= end.moment)) return;
      next = find.state.moment - 1;
    }
  }

  /** Replays up to a goal. False if the present comes first, and the debugger is there. */
  async replayTo(goals: CodeRange[]): Promise<boolean> {
    for (;;) {
      const find = await this.nextTrigger(this.state!.moment + 1, FORWARDS, goals);
      if (!find) break;
      await this.arrive(find.state, find.remark, FORWARDS);
      if (isIn(goals, find.state)) return true;
    }
    this.leavePast();
    return false;
  }

  /** Like `replayTo`, for one instruction. */
  async replayStep(): Promise<boolean> {
    const { past } = this;
    const execution = await past.executionOf(this.state!);
    if (!execution) return this.replayTo([]);
    const goals = (await successorsOf(past, execution)) ?? past.programCode;
    let isThere: boolean;
    do isThere = await this.replayTo(goals);
    while (isThere && this.state!.moment <= execution.moment);
    return isThere;
  }

  /** An emulation package keeps them in memory, where only its own code could find them. */
  async accumulators(): Promise<FloatWords[] | undefined> {
    const hasUnit = this.program.tracee.processor.hasFloatingPoint;
    return hasUnit ? this.past.accumulatorsAt(this.state!.moment) : undefined;
  }

  async returnToPresent(): Promise<void> {
    this.leavePast();
    await refreshWatched(this.program, this.breakpoints);
  }

  private leavePast(): void {
    if (this.state) Object.assign(this.program, this.present);
    this.state = undefined;
  }

  /** A watched local has no earlier changes than the call of its function. */
  private births(): Map<CodeRange, Cause> {
    return new Map(
      this.breakpoints.enabled.flatMap(({ id, location, watched }) => {
        if (!watched?.frame) return [];
        const description = `Watchpoint ${id}: ${location} has no earlier change in this call.`;
        const cause: Cause = { reason: 'watchpoint', breakpoint: id, description };
        return [[at(watched.frame.start, watched.frame.base), cause]];
      }),
    );
  }

  /**
   * The next moment at one of the goals or breakpoints, or next to a change of what is watched. That
   * is before the change going backwards, as in gdb, so the instruction that is shown is the culprit.
   */
  private async nextTrigger(
    from: Moment,
    direction: Direction,
    goals: CodeRange[],
    limit?: Moment,
  ): Promise<{ state: PastState; remark?: string } | undefined> {
    const { past } = this;
    const stopping = this.breakpoints.enabled.filter((entry) => !isLogpoint(entry));
    const code = [...goals, ...stopping.flatMap(({ addresses }) => addresses.map((pc) => at(pc)))];
    const data = stopping.flatMap(({ watched }) =>
      watched ? { address: watched.address, count: watched.bytes.length } : [],
    );
    if (code.length + data.length === 0) return undefined;
    // Going forwards, the step that leaves the present moment may be the change.
    const own = direction === FORWARDS && data.length > 0;
    const found =
      (own
        ? await past.find(from - 1, direction, { code: [], data, limit: from - 1 })
        : undefined) ?? (await past.find(from, direction, { code, data, limit }));
    if (found?.kind !== 'data') return found;
    const state = await past.moment(found.state.moment + Number(direction === FORWARDS), direction);
    return state && { state, remark: past.isFromOutside(found.state) ? FROM_OUTSIDE : undefined };
  }

  private async arrive(
    state: PastState,
    remark: string | undefined,
    direction: Direction,
  ): Promise<void> {
    const { program, breakpoints } = this;
    if (!this.state) this.present = { registers: program.registers, memory: program.memory };
    this.state = state;
    Object.assign(program, this.past.viewAt(state));
    const cause = await findCause({ program, breakpoints, live: IN_THE_PAST });
    if (!cause) return;
    const isRemarked = remark && cause.reason === 'watchpoint';
    throw new Stopped({
      ...cause,
      description: isRemarked ? `${cause.description}\n${remark}` : cause.description,
      // A breakpoint's commands are written for a program that runs forwards.
      commands: direction === FORWARDS ? cause.commands : [],
    });
  }

  private async startOfHistory(): Promise<Cause> {
    const isWhole = await this.past.isWhole();
    const description = isWhole
      ? 'History begins here.'
      : 'History begins here: what came before is forgotten.';
    return { reason: 'entry', description };
  }
}

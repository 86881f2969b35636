/**
 * A program's past, as its author would see it. The satellite's history has every step of the
 * processor, and most of this file is about which of them count as the program's. The trap
 * handler's, the communication package's and the debugger's helpers' do not; nor does a `bpt` that
 * the debugger planted, or the moment at which an interrupt is taken. So a moment of the program is
 * one at which it is about to execute an instruction.
 *
 * There is one exception, so that going back shows what was shown before. The clock's interrupt is
 * nearly always waiting when a stopped program is let go, and other tasks may then run before its
 * next instruction does. Where the user saw such a stop, the moment before that interrupt stands
 * in for the moment before the instruction.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ByteRange, CodeRange, History, Moment, PastState } from '../../../shared/history';
import type { Tracee } from '../../cp/process';
import type { Registers } from '../../cp/target';
import { ADDRESS_SPACE, setWordAt, wordAt } from '../../pdp11/bytes';
import { PC, PRIORITY_7, SP, T_BIT } from '../../pdp11/registers';
import { Memory } from '../memory';
import type { Symbols } from '../program/symbols';
import type { Journal, Resumption } from './journal';

export const BACKWARDS = -1;
export const FORWARDS = 1;
export type Direction = typeof BACKWARDS | typeof FORWARDS;

/** The room in which the debugger's helpers run. */
const SPARE_BYTES = 0o100;
const USER_MODE = 0o140000;
/** A simulator on this thread answers at once, so a long search must make way for a pause. */
const SEARCHES_IN_A_TURN = 100;

/** Ends a search that the user has interrupted. */
export class SearchCalledOff extends Error {}

export interface Quest {
  code: CodeRange[];
  data?: ByteRange[];
  /** The last moment to look at. By default, the end of history. */
  limit?: Moment;
  /** Also finds the moments at which the code was interrupted. */
  withInterrupts?: boolean;
}

export interface Find {
  /** For `data`, this is just before the change, and may be no moment of the program's. */
  state: PastState;
  kind: 'code' | 'data';
}

export interface View {
  registers: Registers;
  memory: Memory;
}

/** The instruction at `pc`, with this stack pointer if one is given. */
export function at(pc: number, sp?: number): CodeRange {
  return {
    start: pc,
    end: pc + 2,
    register: sp === undefined ? undefined : { number: SP, value: sp },
  };
}

export class Past {
  /** All that may be the program's own code, on the stack too. */
  readonly programCode: CodeRange[];
  isCalledOff: () => boolean = () => false;
  private readonly history: History;
  /** For a stop that the user saw: the moment at which the program left it, and that of its next instruction. */
  private readonly departures = new WeakMap<Resumption, { left: Moment; executed: Moment }>();
  private searches = 0;

  constructor(
    private readonly journal: Journal,
    private readonly tracee: Tracee,
    readonly symbols: Symbols,
  ) {
    this.history = journal.history;
    const { hasTrapHandler, handlerEnd, header } = symbols.executable;
    const start = hasTrapHandler ? handlerEnd || header.entry : 0;
    const end = hasTrapHandler ? tracee.writableEnd : ADDRESS_SPACE;
    const spare = symbols.executable.addressOf('sps.spare') ?? end;
    this.programCode = [
      { start, end: spare },
      { start: Math.min(spare + SPARE_BYTES, end), end },
    ];
  }

  async present(): Promise<Moment> {
    return (await this.history.extent()).last;
  }

  /** Whether nothing that was recorded has been forgotten. */
  async isWhole(): Promise<boolean> {
    return (await this.history.extent()).first === 0;
  }

  stateAt(moment: Moment): Promise<PastState> {
    return this.history.stateAt(moment);
  }

  isInProgram({ general, ps }: Registers): boolean {
    if (!this.symbols.executable.hasTrapHandler) return (ps & USER_MODE) === USER_MODE;
    return this.programCode.some(({ start, end }) => general[PC] >= start && general[PC] < end);
  }

  /** Whether a change at this moment came from the central processor, or from code that the debugger ran. */
  isFromOutside({ moment, general }: PastState): boolean {
    return general[PC] >= this.tracee.writableEnd || !!this.journal.asideAround(moment);
  }

  /** The nearest find from `from` on, that moment included. */
  async find(from: Moment, direction: Direction, quest: Quest): Promise<Find | undefined> {
    for (let next = from; ;) {
      const found = await this.search(next, direction, quest);
      if (!found || found.kind === 'data') return found;
      const { state } = found;
      const aside = this.journal.asideAround(state.moment);
      if (!aside && (await this.counts(state, quest))) return found;
      next = !aside
        ? state.moment + direction
        : direction === FORWARDS
          ? aside.end
          : aside.start - 1;
    }
  }

  /** The nearest moment of the program's in some of its code, or in any. */
  async moment(
    from: Moment,
    direction: Direction,
    code = this.programCode,
  ): Promise<PastState | undefined> {
    return (await this.find(from, direction, { code }))?.state;
  }

  /** Whether the user has seen the program stand here. */
  async wasShown(state: PastState): Promise<boolean> {
    return (await this.departureFor(state))?.left === state.moment;
  }

  /** The moment at which the instruction of this state is executed, if that is not yet to come. */
  async executionOf(state: PastState): Promise<PastState | undefined> {
    if (state.executes) return state;
    const { executed = Infinity } = (await this.departureFor(state)) ?? {};
    return executed === Infinity ? undefined : this.stateAt(executed);
  }

  viewAt({ moment, general, ps }: PastState): View {
    const { journal, tracee, symbols } = this;
    const step = ps & T_BIT ? journal.resumptionBefore(moment) : undefined;
    const priority = step?.pc === general[PC] ? step.priority : ps & PRIORITY_7;
    const source = {
      readable: (address: number): number => tracee.readable(address),
      read: (address: number, count: number): Promise<Uint8Array> =>
        this.read(moment, address, count),
      write: (): Promise<void> => Promise.reject(new Error('The past cannot be changed.')),
    };
    const registers = { general, ps: (ps & ~(T_BIT | PRIORITY_7)) | priority };
    return { registers, memory: new Memory(source, symbols) };
  }

  accumulatorsAt(moment: Moment): Promise<number[][]> {
    return this.history.accumulators(moment);
  }

  /** Memory as it would have been with no debugger. */
  private async read(moment: Moment, address: number, count: number): Promise<Uint8Array> {
    const start = address & ~1;
    const bytes = await this.history.read(moment, start, (address + count + 1 - start) & ~1);
    // Text with an address space of its own is not among the data.
    const hasText = this.symbols.executable.dataAddress !== 0;
    for (let offset = 0; hasText && offset < bytes.length; offset += 2)
      setWordAt(
        bytes,
        offset,
        this.journal.unpatched(moment, start + offset, wordAt(bytes, offset)),
      );
    return bytes.subarray(address - start, address - start + count);
  }

  private async search(
    from: Moment,
    direction: Direction,
    quest: Quest,
  ): Promise<Find | undefined> {
    const { code, data = [], limit = direction === FORWARDS ? Infinity : 0 } = quest;
    for (let next = from; next < Infinity && direction * (limit - next) >= 0;) {
      const [low, high] = direction === FORWARDS ? [next, limit] : [limit, next];
      const result = await this.history.search({
        low,
        high,
        isBackwards: direction === BACKWARDS,
        code,
        data,
      });
      if (result.kind === 'unfinished' || ++this.searches % SEARCHES_IN_A_TURN === 0)
        await nextTurn();
      if (this.isCalledOff()) throw new SearchCalledOff();
      if (result.kind !== 'unfinished') return result.kind === 'nothing' ? undefined : result;
      next = result.next;
    }
    return undefined;
  }

  private async counts(state: PastState, { withInterrupts }: Quest): Promise<boolean> {
    const departure = await this.departureFor(state);
    if (departure?.left === state.moment) return true;
    if (departure?.executed === state.moment) return false;
    return state.executes ? !this.isPlanted(state) : withInterrupts === true;
  }

  private isPlanted({ moment, general, instruction }: PastState): boolean {
    return this.journal.unpatched(moment, general[PC], instruction) !== instruction;
  }

  private async departureFor({
    moment,
    general,
  }: PastState): Promise<{ left: Moment; executed: Moment } | undefined> {
    const stop = this.journal.shownBefore(moment, general[PC], general[SP]);
    if (!stop || stop.at < (await this.history.extent()).first) return undefined;
    const known = this.departures.get(stop);
    if (known && known.executed < Infinity) return known;
    const quest = { code: [at(stop.pc, stop.sp)] };
    let state = (await this.search(stop.at, FORWARDS, quest))?.state;
    const left = state?.moment ?? Infinity;
    while (
      state &&
      (!state.executes || this.journal.asideAround(state.moment) || this.isPlanted(state))
    )
      state = (await this.search(state.moment + 1, FORWARDS, quest))?.state;
    const departure = { left, executed: state?.moment ?? Infinity };
    this.departures.set(stop, departure);
    return departure;
  }
}

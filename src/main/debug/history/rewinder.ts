/**
 * Finds the moment at which each reverse command ends. It is the mirror of Stepper: a reverse step
 * ends at the last moment at which a forward step would have stopped, the start of one of the user's
 * lines. Nothing here moves the debugger, or heeds a breakpoint.
 *
 * One call of a function is told from the others by its frame's base. Each row of the unwind table
 * gives that as a register plus an offset, so "in this call" is a list of ranges of code, each with
 * a value for a register, which the history can search for by itself. A line thus costs a few
 * searches, however long it ran. `reverse-step` also looks for the user's code in a callee, and
 * passes over what it finds in an interrupt routine or another task.
 */
import type { ReverseMotion } from '../../../shared/api/debug';
import type { CodeRange, PastState } from '../../../shared/history';
import { WORD_MASK } from '../../pdp11/bytes';
import { OPCODES } from '../../pdp11/instructions';
import { PC } from '../../pdp11/registers';
import { isSameLine } from '../program/lines';
import { bodyAt } from '../program/locations';
import type { CFunction, Symbols } from '../program/symbols';
import { Stack, type Frame } from '../stack/stack';
import { instructionBefore, instructionOrCallBefore, isIn } from './instructions';
import { at, BACKWARDS, FORWARDS, type Past } from './past';

/** A `jsr` is at most this long. */
const CALL_BYTES = 4;
const RTS_PC = OPCODES.rts | PC;

type Span = Pick<CodeRange, 'start' | 'end'>;

/** One call of a C function. */
interface Activation {
  cFunction: CFunction;
  base: number;
}

const activationOf = ({ cFunction, base }: Frame): Activation | undefined =>
  cFunction && base !== undefined ? { cFunction, base } : undefined;

/** Parts of a function's code, each only while that call is executing it. */
function within({ cFunction, base }: Activation, spans: Span[] = [cFunction]): CodeRange[] {
  return cFunction.unwind.flatMap((row, index) => {
    const rowEnd = cFunction.unwind[index + 1]?.address ?? cFunction.end;
    const register = { number: row.register, value: (base - row.offset) & WORD_MASK };
    return spans
      .map(({ start, end }) => ({
        start: Math.max(start, row.address),
        end: Math.min(end, rowEnd),
        register,
      }))
      .filter(({ start, end }) => start < end);
  });
}

const callReturningTo = (pc: number, sp: number): CodeRange => ({
  ...at(pc, sp),
  start: pc - CALL_BYTES,
  end: pc,
});

export class Rewinder {
  private readonly symbols: Symbols;

  /** `from` is where the debugger stands, and `stack` the one that it shows there. */
  constructor(
    private readonly past: Past,
    private readonly from: PastState,
    private readonly stack: Stack,
  ) {
    this.symbols = past.symbols;
  }

  /** `undefined` if history does not reach so far back. `reverse-finish` leaves frame `level`. */
  async endOf(motion: ReverseMotion, level: number): Promise<PastState | undefined> {
    const { past, from } = this;
    switch (motion) {
      case 'reverse-continue':
        return undefined;
      case 'reverse-stepi':
        return instructionBefore(past, from);
      case 'reverse-nexti':
        return instructionOrCallBefore(past, from);
      case 'reverse-finish':
        return this.lastIn((await this.stack.at(level + 1))!, from);
      default:
        return this.line(motion === 'reverse-step');
    }
  }

  /** Where history begins for the user: at their first line, since from the start-up code `next` would run away. */
  async earliest(): Promise<PastState | undefined> {
    const { past, symbols, from } = this;
    const code = this.ownLines.map(({ start, end }) => ({ start: bodyAt(symbols, start), end }));
    const own = await past.find(0, FORWARDS, { code, limit: from.moment });
    return own?.state ?? past.moment(0, FORWARDS);
  }

  private stackAt(state: PastState): Stack {
    if (state === this.from) return this.stack;
    const { registers, memory } = this.past.viewAt(state);
    return new Stack(this.symbols, memory, registers);
  }

  /** The last instruction that a caller executed before `state`: its call. */
  private lastIn(caller: Frame, state: PastState): Promise<PastState | undefined> {
    const activation = activationOf(caller);
    const call = callReturningTo(caller.pc, caller.sp);
    return this.past.moment(state.moment - 1, BACKWARDS, activation ? within(activation) : [call]);
  }

  private async line(entersCalls: boolean): Promise<PastState | undefined> {
    const { symbols } = this;
    if (!symbols.lines.some(({ isLibrary }) => !isLibrary)) {
      const caller = await this.stack.at(1);
      return caller && this.lastIn(caller, this.from);
    }
    for (let state = await this.ownCodeBefore(this.from, entersCalls); state;) {
      const frame = this.stackAt(state).top;
      const activation = activationOf(frame);
      // A line of assembly is one instruction.
      if (!activation) return state;
      if (frame.pc < activation.cFunction.body) {
        state = await this.ownCodeBefore(state, entersCalls);
        continue;
      }
      const [line, others] = this.split(activation.cFunction, frame.pc);
      const before = await this.lastOutside(state, activation, others, entersCalls);
      if (!before?.isInCallee) {
        const start =
          before &&
          (await this.past.moment(before.state.moment + 1, FORWARDS, within(activation, line)));
        // As going forwards, a line that was entered in its middle is no place to stop.
        if (!start || line.some((span) => span.start === start.general[PC])) return start;
      }
      state = before!.state;
    }
    return undefined;
  }

  /** A function's code: that of the line at `pc`, and the rest. The prologue belongs to no line. */
  private split(cFunction: CFunction, pc: number): [line: Span[], others: Span[]] {
    const { start, body, end } = cFunction;
    const here = this.symbols.lineAt(pc)!;
    const parts: [Span[], Span[]] = [[], [{ start, end: body }]];
    for (const range of this.symbols.lines.filter((each) => each.end > body && each.start < end))
      parts[isSameLine(range, here) ? 0 : 1].push({
        start: Math.max(range.start, body),
        end: range.end,
      });
    return parts;
  }

  /** The last of the user's instructions before `state`, in its own thread of control. */
  private async ownCodeBefore(
    state: PastState,
    entersCalls: boolean,
  ): Promise<PastState | undefined> {
    const { past, symbols } = this;
    const stack = this.stackAt(state);
    // Before a prologue's first instruction, the function has done nothing.
    const isEntry = ({ level, pc, cFunction }: Frame): boolean =>
      level === 0 && pc === cFunction?.start && pc < cFunction.body;
    const frame = await stack.find((each) => !!symbols.ownLineAt(each.site) && !isEntry(each));
    if (!frame) return past.moment(state.moment - 1, BACKWARDS, this.ownLines);

    const activation = activationOf(frame);
    let last: PastState | undefined;
    if (activation)
      last = (await this.lastOutside(state, activation, [activation.cFunction], entersCalls))
        ?.state;
    else if (frame.level > 0) last = await this.lastIn(frame, state);
    else last = await (entersCalls ? instructionBefore : instructionOrCallBefore)(past, state);
    return !last || symbols.ownLineAt(last.general[PC])
      ? last
      : this.ownCodeBefore(last, entersCalls);
  }

  private get ownLines(): Span[] {
    return this.symbols.lines
      .filter(({ isLibrary }) => !isLibrary)
      .map(({ start, end }) => ({ start, end }));
  }

  /** The last moment before `state` in some of a call's code, at the call itself, or with `entersCalls` in a callee. */
  private async lastOutside(
    state: PastState,
    activation: Activation,
    spans: Span[],
    entersCalls: boolean,
  ): Promise<{ state: PastState; isInCallee: boolean } | undefined> {
    const { past } = this;
    const { cFunction, base } = activation;
    // With no prologue to end at, the search would run on into the function's previous call.
    const returnAddress =
      cFunction.body === cFunction.start && (await past.viewAt(state).memory.word(base));
    const call = returnAddress ? [callReturningTo(returnAddress, base + 2)] : [];
    const own = [...within(activation, spans), ...call];
    const code = entersCalls ? [...own, ...this.calleesOf(cFunction)] : own;
    for (let from = state.moment - 1; ;) {
      const found = await past.moment(from, BACKWARDS, code);
      if (!found || isIn(own, found)) return found && { state: found, isInCallee: false };
      if (await this.isCalledBy(activation, found)) return { state: found, isInCallee: true };
      // An interrupt routine or another task. Go on from where this call last had the processor.
      const quest = { code: [...within(activation), ...call], withInterrupts: true };
      from = (await past.find(found.moment - 1, BACKWARDS, quest))?.state.moment ?? -1;
    }
  }

  /** A recursive call is found by its `rts`, since the rest of the function's code is the caller's too. */
  private calleesOf({ start, end }: CFunction): Span[] {
    const spans = this.ownLines.filter((line) => line.start < start || line.start >= end);
    for (let address = start; address < end; address += 2) {
      if (this.symbols.fixedCodeAt(address) === RTS_PC) spans.push(at(address));
    }
    return spans;
  }

  private async isCalledBy({ cFunction, base }: Activation, state: PastState): Promise<boolean> {
    const frame = await this.stackAt(state).find(
      (each) => each.wasInterrupted || (each.base ?? each.sp) >= base,
    );
    return (
      !!frame &&
      frame.level > 0 &&
      !frame.wasInterrupted &&
      frame.base === base &&
      frame.cFunction === cFunction
    );
  }
}

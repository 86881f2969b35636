/**
 * Unwinds a stack. Frame 0 has the program's registers, and each caller's are worked out from its
 * callee's by the first of these that applies:
 * 1. A C function's unwind row, from the debug file. It gives the frame's base (where the return
 *    address lies) as a register plus an offset, and says where registers are saved.
 * 2. The fixed layout around r5, in a V6 function that begins with `jsr r5,csv`.
 * 3. Symbolic execution of the code from the pc to its return (epilogue.ts).
 * 4. A search near the top of the stack for the return address of a call to this routine.
 *
 * The stack may be damaged, so each result is checked. The sp must rise (but see `hasPushed`), so
 * the walk ends, and the return address must follow a `jsr pc` unless an interrupt pushed it. A
 * failed check ends the backtrace, and `problem` says why.
 */

import type { Registers } from '../../cp/target';
import { WORD_MASK } from '../../pdp11/bytes';
import { FRAME_POINTER, PC, SP } from '../../pdp11/registers';
import { VECTORS_END } from '../../pdp11/vectors';
import type { UnwindRow } from '../../toolchain/debug-info';
import { octal } from '../machine';
import type { Memory } from '../memory';
import { bodyAt } from '../program/locations';
import type { CFunction, Symbols } from '../program/symbols';
import { flowOf, isSystemCall, systemCallName } from './flow';
import type { SymbolicWord } from './symbolic-state';
import { callBefore, unwindByEpilogue, type Return } from './epilogue';

/** How far up the stack to look for the call of a routine that never returns. */
const SEARCH_WORDS = 16;
const OUTERMOST = ['main', 'start', 'start_task'];
/** V6's `csv` saves these below r5, in this order. */
const V6_SAVED = [4, 3, 2];

export interface Frame {
  level: number;
  pc: number;
  sp: number;
  /** An address within the instruction that it is at: for a caller, the call. */
  site: number;
  name: string;
  /** A register with a value and no `home` has not been saved, and is still in the processor. */
  registers: SymbolicWord[];
  ps?: number;
  wasInterrupted: boolean;
  cFunction?: CFunction;
  /** Where a C function's return address is, and how to find its caller. */
  base?: number;
  row?: UnwindRow;
}

/** The frames of one stack, each found when it is first wanted. */
export class Stack {
  readonly top: Frame;
  /** Why the backtrace ends early. It is set once unwinding gets that far. */
  problem?: string;
  private readonly frames: Promise<Frame | undefined>[];

  /** A fault leaves pc past the instruction that made it. */
  constructor(
    private readonly symbols: Symbols,
    private readonly memory: Memory,
    { general, ps }: Registers,
    isAfterFault = false,
  ) {
    const registers = general.map((value) => ({ value }));
    const isWithin = isAfterFault && general[PC] % 2 === 0;
    const site = Math.max(0, general[PC] - Number(isWithin));
    this.top = { ...this.frameOf(0, registers, site, site), ps };
    this.frames = [this.named(this.top)];
  }

  async at(level: number): Promise<Frame | undefined> {
    for (let known = this.frames.length - 1; known < level; known++) {
      const callee = await this.frames[known];
      if (!callee) return undefined;
      this.frames[known + 1] ??= this.callerOf(callee);
    }
    return this.frames[level];
  }

  /** The innermost frame that passes a test. */
  async find(test: (frame: Frame) => boolean): Promise<Frame | undefined> {
    for (let level = 0; ; level++) {
      const frame = await this.at(level);
      if (!frame || test(frame)) return frame;
    }
  }

  private frameOf(level: number, registers: SymbolicWord[], site: number, rowAt: number): Frame {
    const { symbols, memory } = this;
    const [pc, sp] = [registers[PC].value!, registers[SP].value!];
    const cFunction = symbols.functionAt(site);
    const row = cFunction?.unwind.findLast(({ address }) => address <= rowAt);
    const anchor = row && registers[row.register].value;
    const base = anchor === undefined ? undefined : (anchor + row!.offset) & WORD_MASK;
    const isSound = base !== undefined && base % 2 === 0 && base >= sp && memory.has(base, 2);
    const name = symbols.labelAt(site)?.name ?? '??';
    const frame = { level, pc, sp, site, name, registers, cFunction, row, wasInterrupted: false };
    return isSound ? { ...frame, base } : frame;
  }

  /** Names the system call, if the pc is in a `sys` that the C library has built on the stack. */
  private async stackedCall({ site, sp, pc }: Frame): Promise<string | undefined> {
    if (this.symbols.isText(site) || pc <= sp || pc > sp + SEARCH_WORDS) return undefined;
    const word = await this.memory.word(sp + 2);
    return isSystemCall(word) ? systemCallName(word!) : undefined;
  }

  private async named(frame: Frame): Promise<Frame> {
    return { ...frame, name: (await this.stackedCall(frame)) ?? frame.name };
  }

  private async callerOf(callee: Frame): Promise<Frame | undefined> {
    if (OUTERMOST.includes(callee.name)) return undefined;
    const found = callee.row ? await this.byUnwindRow(callee) : await this.byCode(callee);
    const [sp, pc] = [SP, PC].map((register) => found?.registers[register].value);
    const floor = found?.hasPushed && callee.level === 0 ? 0 : callee.sp;
    if (!found || pc === undefined || sp === undefined || sp <= floor) {
      const where = callee.name === '??' ? `the code at ${octal(callee.pc)}` : callee.name;
      return this.end(`The caller of ${where} cannot be found; the stack may be damaged.`);
    }
    const { registers, ps } = found;
    if (ps !== undefined) {
      const frame = this.frameOf(callee.level + 1, registers, pc, pc);
      return this.named({ ...frame, ps, wasInterrupted: true });
    }
    if (!(await callBefore(this.memory, pc))) {
      // A task's first function returns to the start of a routine that never called it.
      if (pc > 0 && this.symbols.isText(pc) && this.symbols.labelAt(pc)?.offset === 0)
        return undefined;
      return this.end(
        `The stack is damaged: ${callee.name} would return to ${octal(pc)}, where no call is.`,
      );
    }
    // Assembly may have popped its arguments, which the row at the return address allows for.
    const rowAt = callee.row ? pc - 1 : pc;
    const afterCall = registers.map((register, number) => (number < 2 ? {} : register));
    return this.frameOf(callee.level + 1, afterCall, pc - 1, rowAt);
  }

  private end(problem: string): undefined {
    this.problem = problem;
  }

  private async byUnwindRow({
    base,
    row,
    cFunction,
    registers,
  }: Frame): Promise<Return | undefined> {
    if (base === undefined) return undefined;
    const found = await this.returnFrom(base, registers, row!.saved);
    if (!cFunction!.interrupt) return found;
    found.registers[SP] = { value: base + 4 };
    return { ...found, ps: await this.memory.word(base + 2) };
  }

  private async byCode(frame: Frame): Promise<Return | undefined> {
    const { memory, symbols } = this;
    const { handlerEnd } = symbols.executable;
    const label = symbols.isText(frame.site) ? symbols.labelAt(frame.site) : undefined;
    const start = label && frame.site - label.offset;
    const pointer = frame.registers[FRAME_POINTER].value;
    if (start !== undefined && pointer && frame.pc > start && bodyAt(symbols, start) > start) {
      const saved = V6_SAVED.map((register, index): [number, number] => [register, -4 - 2 * index]);
      return this.returnFrom(pointer + 2, frame.registers, [[FRAME_POINTER, -2], ...saved]);
    }
    // A call through a null pointer ends among the vectors.
    if (frame.site < Math.min(VECTORS_END, handlerEnd)) return this.bySearch(frame, start);
    const found = await unwindByEpilogue(frame.registers, memory, handlerEnd);
    // The routine that stacked a system call counts as part of it.
    if (found && (await this.stackedCall(frame)))
      return unwindByEpilogue(found.registers, memory, handlerEnd);
    return found ?? this.bySearch(frame, start);
  }

  /**
   * Searches the stack for the return address of a call to `start`. A call through a pointer has no
   * known target, so it is accepted only on top of the stack.
   */
  private async bySearch(frame: Frame, start: number | undefined): Promise<Return | undefined> {
    for (let offset = 0; offset < 2 * SEARCH_WORDS; offset += 2) {
      const word = await this.memory.word(frame.sp + offset);
      const call = word === undefined ? undefined : await callBefore(this.memory, word);
      const flow = call && flowOf(call);
      if (flow?.kind !== 'call') continue;
      const fits = flow.target === undefined ? offset === 0 : flow.target === start;
      if (fits) return this.returnFrom(frame.sp + offset, frame.registers, []);
    }
    return undefined;
  }

  private async returnFrom(
    base: number,
    own: SymbolicWord[],
    saved: UnwindRow['saved'],
  ): Promise<Return> {
    const registers = own.with(SP, { value: base + 2 });
    const places = [...saved, [PC, 0]].map(([register, offset]) => [register, base + offset]);
    for (const [register, home] of places.sort(([, a], [, b]) => a - b)) {
      registers[register] = { value: await this.memory.word(home), home };
    }
    return { registers };
  }
}

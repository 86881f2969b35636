/**
 * gdb's stepping commands, built on Runner. Each stop costs exchanges on the link, so a line of C
 * is not single-stepped. `exitsOf` follows the control flow from the pc to find the line's exits:
 * the first addresses outside it, and instructions that must be stepped singly, such as a return or
 * a call that `step` may enter. The program runs at full speed to a breakpoint on one of them, and
 * this repeats until the pc is at the start of one of the user's lines. Assembly goes an
 * instruction at a time, and library code runs until it returns to the user's.
 *
 * A deeper call of a recursion, or another task, can hit the same breakpoints. So a hit counts only
 * in the right frame, which is known by its base (where its return address lies) or, after a call,
 * by sp. A breakpoint on `longjmp` catches calls that leave without returning. A user's breakpoint
 * or a fault ends any step early, by the `Stopped` that Runner throws.
 */

import type { ForwardMotion } from '../../../shared/api/debug';
import { PC, SP } from '../../pdp11/registers';
import { OWN_STACKS_SYMBOL } from '../../toolchain/ld/marks';
import { isSameLine, type LineRange } from '../program/lines';
import { bodyAt } from '../program/locations';
import type { Symbols } from '../program/symbols';
import { flowOf, type Flow } from '../stack/flow';
import { Stack } from '../stack/stack';
import type { Runner, RunOptions } from './runner';
import type { TracedProgram } from './traced-program';

/** The most that a routine pops of its arguments. */
const ARGUMENT_BYTES = 16;

/** Where a line of C can be left. */
interface Exits {
  /** Outside the line, or at an instruction that must be stepped by itself. */
  addresses: Set<number>;
  makesCalls: boolean;
  loopsBack: boolean;
}

export class Stepper {
  private readonly program: TracedProgram;
  private readonly symbols: Symbols;

  constructor(private readonly runner: Runner) {
    this.program = runner.program;
    this.symbols = runner.program.symbols;
  }

  perform(motion: ForwardMotion, level: number): Promise<void> {
    if (motion === 'continue') return this.continue();
    if (motion === 'finish') return this.finish(level);
    if (motion === 'next' || motion === 'step') return this.line(motion === 'step');
    return this.instruction(motion === 'stepi');
  }

  /** Only a stop or the program's end gets out of this. */
  async continue(): Promise<void> {
    await this.runner.runTo(new Set());
  }

  private async instruction(entersCalls: boolean): Promise<void> {
    const flow = await this.flowAt(this.program.pc);
    if (entersCalls || (flow.kind !== 'call' && flow.kind !== 'linked call'))
      return this.runner.step();
    if (flow.kind === 'call') return this.returnTo(flow.next[0], this.sp);
    // Nothing says how many inline arguments there are, so this kind is followed all the way.
    const [after] = flow.next;
    const { sp } = this;
    await this.runner.step();
    while (this.program.pc !== after && this.sp < sp) {
      await this.instruction(
        (await this.flowAt(this.program.pc)).kind !== 'call' || this.isV6Prologue(after),
      );
    }
  }

  /** Runs to the start of another line of the user's own code. */
  private async line(entersCalls: boolean): Promise<void> {
    const { program, symbols } = this;
    if (!symbols.lines.some(({ isLibrary }) => !isLibrary)) return this.finish(0);
    for (;;) {
      const from = symbols.ownLineAt(program.pc);
      if (!from) await this.returnToOwnCode();
      else if (await this.leave(from, entersCalls)) return;
      if (symbols.ownLineAt(program.pc)?.start === program.pc) return;
    }
  }

  private async finish(level: number): Promise<void> {
    const caller = await this.stack().at(level + 1);
    await (caller ? this.returnTo(caller.pc, caller.sp) : this.continue());
  }

  private get sp(): number {
    return this.program.registers.general[SP];
  }

  private stack(): Stack {
    return new Stack(this.symbols, this.program.memory, this.program.registers);
  }

  private async flowAt(address: number): Promise<Flow> {
    const instruction = await this.program.memory.instruction(address);
    return instruction ? flowOf(instruction) : { kind: 'computed' };
  }

  private async returnToOwnCode(): Promise<void> {
    const own = await this.stack().find(({ site }) => this.symbols.ownLineAt(site) !== undefined);
    if (own && own.level > 0) await this.returnTo(own.pc, own.sp);
    else await (own ? this.runner.step() : this.continue());
  }

  /** Runs until the program leaves a line. True if it has stepped into a function instead. */
  private async leave(line: LineRange, entersCalls: boolean): Promise<boolean> {
    const { program, symbols } = this;
    const { base } = this.stack().top;
    do {
      const exits = base === undefined ? undefined : await this.exitsOf(line, entersCalls);
      if (exits && !exits.addresses.has(program.pc)) await this.runWithin(base!, exits);
      else if (await this.stepAlone(entersCalls)) return true;
    } while (isSameLine(symbols.lineAt(program.pc), line) && this.stack().top.base === base);
    return false;
  }

  /** V6's `csv` goes back to its caller by calling it. */
  private isV6Prologue(after: number): boolean {
    return !this.symbols.executable.hasTrapHandler && bodyAt(this.symbols, after - 4) === after;
  }

  private mayEnter(flow: Flow): boolean {
    if (flow.kind !== 'call' && flow.kind !== 'linked call') return false;
    return flow.target === undefined || this.symbols.ownLineAt(flow.target) !== undefined;
  }

  private async stepAlone(entersCalls: boolean): Promise<boolean> {
    const { program, symbols } = this;
    const flow = await this.flowAt(program.pc);
    const enters = entersCalls && this.mayEnter(flow);
    await this.instruction(enters);
    if (!enters || !symbols.ownLineAt(program.pc)) return false;
    const body = bodyAt(symbols, program.pc);
    if (body !== program.pc)
      await this.runWithin(this.stack().top.base!, {
        addresses: new Set([body]),
        makesCalls: false,
        loopsBack: true,
      });
    return true;
  }

  private async exitsOf(line: LineRange, entersCalls: boolean): Promise<Exits> {
    const exits: Exits = { addresses: new Set(), makesCalls: false, loopsBack: false };
    const reached = new Set([this.program.pc]);
    for (const address of reached) {
      const flow = isSameLine(this.symbols.lineAt(address), line)
        ? await this.flowAt(address)
        : undefined;
      if (
        !flow ||
        flow.kind === 'computed' ||
        flow.kind === 'linked call' ||
        (entersCalls && this.mayEnter(flow))
      ) {
        exits.addresses.add(address);
        continue;
      }
      exits.makesCalls ||= flow.kind !== 'onward' && !this.isArithmetic(flow);
      exits.loopsBack ||= flow.next.includes(this.program.pc);
      for (const next of flow.next) reached.add(next);
    }
    return exits;
  }

  /** A call of one of the compiler's run-time routines, which never call the user's code. */
  private isArithmetic(flow: Flow): boolean {
    const label =
      flow.kind === 'call' && flow.target !== undefined && this.symbols.labelAt(flow.target);
    return !!label && label.name.startsWith('rt.');
  }

  /** Runs to one of a function's addresses, but only in the frame that has this base. */
  private async runWithin(
    base: number,
    { addresses, makesCalls, loopsBack }: Exits,
  ): Promise<void> {
    const hasTasks = this.symbols.executable.addressOf(OWN_STACKS_SYMBOL) !== undefined;
    const isOneWay = !makesCalls && !loopsBack && !hasTasks;
    for (let isFirst = true; ; isFirst = false) {
      if (
        await this.runOrJump(addresses, makesCalls ? base : undefined, {
          isOneWay: isOneWay && isFirst,
        })
      )
        return;
      const stack = this.stack();
      if (stack.top.base === base) return;
      const ours = await stack.find((frame) => (frame.base ?? 0) >= base);
      if (ours?.base !== base || ours.wasInterrupted) continue;
      await this.returnTo(ours.pc, ours.sp, true);
      if (addresses.has(this.program.pc) || this.stack().top.base !== base) return;
    }
  }

  /**
   * Runs until a call has returned to this address and stack pointer. Each deeper call of a
   * recursion would stop there too, so after the first its return address is diverted instead.
   */
  private async returnTo(address: number, sp: number, isRecursive = false): Promise<void> {
    const { program } = this;
    // The entry point serves as the detour, since the start-up routine never runs again.
    const detour = this.symbols.executable.header.entry;
    const goal = { address, least: sp, most: sp + ARGUMENT_BYTES };
    for (let divertsNow = isRecursive; ; divertsNow = true) {
      const mayDivert = divertsNow && detour > 0 && !this.runner.isInPast;
      const diverts = mayDivert && (await program.memory.word(sp - 2)) === address;
      const patches: RunOptions['patches'] = diverts ? [[sp - 2, detour]] : [];
      if (await this.runOrJump(new Set([diverts ? detour : address]), sp, { patches, goal }))
        return;
      if (diverts) return program.setRegister(PC, address);
      if (this.sp >= sp && this.sp <= sp + ARGUMENT_BYTES) return;
    }
  }

  /** Runs to one of the addresses. True if instead a `longjmp` lands at or above `floor`. */
  private async runOrJump(
    addresses: Set<number>,
    floor: number | undefined,
    options: RunOptions,
  ): Promise<boolean> {
    const { program, runner, symbols } = this;
    const longjmp = floor === undefined ? undefined : symbols.executable.addressOf('_longjmp');
    for (;;) {
      await runner.runTo(
        longjmp === undefined ? addresses : new Set([...addresses, longjmp]),
        options,
      );
      if (addresses.has(program.pc)) return false;
      while (symbols.lineAt(program.pc)?.isLibrary && !symbols.functionAt(program.pc))
        await this.instruction(false);
      const landing = this.stack().top;
      if ((landing.base ?? landing.sp) >= floor!) return true;
    }
  }
}

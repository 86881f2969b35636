/**
 * Serves the traps of one program, as V6's `trap.c` does. A system call is looked up in
 * calls/table.ts, run, and answered with its results, or with an error number and the carry bit. A
 * fault becomes a signal, unless a debugger claims it. Several calls may be under way at once,
 * since an interrupt routine or another task can trap while one is blocked.
 *
 * A pause or a caught signal can take effect only at a trap. `getAttention` brings one about: it
 * interrupts the newest blocked call, or else asks the target to stop. `leave` then acts on what is
 * due: a core dump, a pause, or each pending signal, which either kills the process or pushes ps
 * and pc and enters its handler. A call that is interrupted with no signal pending is backed up to
 * its `sys`, and made again later. A program may end or `exec` during any `await`, and its
 * satellite go to another; hence the calls of `throwIfAbandoned`.
 */

import { PC, SP, T_BIT } from '../../pdp11/registers';
import { CallError, type ErrorName } from '../call-error';
import type { ResumeOptions } from '../process';
import type { Fault, FaultCause, Registers, SystemCall, Trap } from '../target';
import { afterCall, Call, Interrupted } from './call';
import { systemCall, type SystemCallEntry } from './calls/table';
import { ERRNO, errorNameOf } from './errors';
import type { Process } from './process';
import type { Program } from './program';
import { SIGNAL, SIGNAL_OF_FAULT } from './signals';
import { describeCall } from './trace';

const SETD = 0o170011;

/** The signals that come with a call's error. */
const SIGNAL_OF_ERROR: Partial<Record<ErrorName, number>> = {
  EFAULT: SIGNAL.badCall,
  EPIPE: SIGNAL.brokenPipe,
};

/** Takes the first trap of a program that was started so as to stop at its entry. */
export type AtEntry = (dispatcher: Dispatcher, trap: Trap) => Promise<void> | void;

export class Dispatcher {
  /** Oldest first. There are several if an interrupt handler or another task has trapped too. */
  private readonly calls: Call[] = [];
  private pausedAt?: { trap: Trap; shown: Fault; registers?: Registers; signal?: number };
  private pauseCause: FaultCause = 'attention';
  private hasWarnedOfStack = false;
  /** The stack pointer at the last trap. */
  sp: number;

  constructor(
    private readonly process: Process,
    private readonly program: Program,
    private atEntry?: AtEntry,
  ) {
    this.sp = program.memory.layout.top;
  }

  get isPaused(): boolean {
    return this.pausedAt !== undefined;
  }

  get pausedFault(): Fault | undefined {
    return this.pausedAt?.shown;
  }

  /** A trap at which the program is known to wait. */
  get waitingTrap(): Trap | undefined {
    return this.pausedAt?.trap ?? this.calls.at(-1)?.trap;
  }

  /** The newest call is blocked, and can be made to end in a stop, which stops other tasks too. */
  get canBeStopped(): boolean {
    const call = this.calls.at(-1);
    return !this.pausedAt && call?.interrupt !== undefined && call.trap.stopWith !== undefined;
  }

  async serve(trap: Trap): Promise<void> {
    const { atEntry } = this;
    if (atEntry) {
      this.atEntry = undefined;
      return atEntry(this, trap);
    }
    this.sp = trap.sp;
    const isStackInPlace = this.program.memory.noteStack(trap.sp);
    if (trap.cause !== 'system call') return this.serveFault(trap);
    if (!isStackInPlace) this.warnOfStack();
    return this.serveCall(trap);
  }

  /** Brings the program to a trap, so that a signal or a pause can take effect. */
  getAttention(): void {
    if (this.pausedAt || this.atEntry || this.process.traceStop) return;
    const blocked = this.calls.findLast((call) => call.interrupt);
    if (blocked) blocked.interrupt!();
    else this.program.target.requestStop();
  }

  /** Interrupts every blocked call, so that a dead program's `read` takes no more input. */
  abandon(): void {
    this.program.isAbandoned = true;
    for (const call of this.calls) call.interrupt?.();
  }

  /** Lets the program go on from a trap, by way of any pause and any signals that are due. */
  async leave(trap: Trap, changed?: Registers): Promise<void> {
    const { process, program } = this;
    if (
      (process.wantsCore || process.wantsPause) &&
      trap.cause === 'system call' &&
      trap.stopWith
    ) {
      return trap.stopWith(changed ?? (await trap.registers()));
    }
    if (process.wantsCore) return process.die(SIGNAL.quit, trap);
    if (process.wantsPause) return this.pause(trap, changed);
    if (!process.signals.hasPending) return trap.resume(changed);

    const { general, ps } = changed ?? (await trap.registers());
    const registers = { general: [...general], ps };
    const push: number[] = [];
    program.throwIfAbandoned();
    while (process.signals.hasPending) {
      let signal = process.signals.take()!;
      if (process.isTraced) signal = await process.stopForParent(signal, registers);
      program.throwIfAbandoned();
      if (signal === 0 || process.signals.ignores(signal)) continue;
      const sp = registers.general[SP];
      if (process.signals.diesOf(signal) || !program.memory.canPush(sp, push.length + 2)) {
        return process.die(signal, trap, registers);
      }
      push.push(registers.ps, registers.general[PC]);
      registers.ps &= ~T_BIT;
      registers.general[PC] = process.signals.enterHandler(signal);
    }
    return trap.resume(registers, push);
  }

  /** `signal` is that of a fault that the debugger has claimed. */
  pause(trap: Trap, registers?: Registers, signal?: number): void {
    this.process.wantsPause = false;
    const isAskedFor = trap.cause === 'system call' || trap.cause === 'attention';
    const shown: Fault = {
      cause: isAskedFor ? this.pauseCause : trap.cause,
      detail: isAskedFor ? undefined : trap.detail,
      sp: trap.sp,
      registers: async () => structuredClone(registers) ?? trap.registers(),
      resume: async (changed) => this.process.resume(changed),
    };
    this.pauseCause = 'attention';
    this.pausedAt = { trap, shown, registers, signal };
    this.process.job.paused.emit(shown);
  }

  async resume(changed: Registers | undefined, options: ResumeOptions): Promise<void> {
    if (!this.pausedAt || this.program.isAbandoned) return;
    const { trap, registers, signal } = this.pausedAt;
    this.pausedAt = undefined;
    if (this.cannotGoOn(trap)) return this.process.die(SIGNAL.memoryFault, trap);
    if (options.holdSignals) return trap.resume(changed ?? registers);
    if (options.withSignal && signal) this.process.raise(signal);
    return this.leave(trap, changed ?? registers);
  }

  private async serveFault(fault: Fault): Promise<void> {
    if (fault.cause === 'switch register') return this.onSwitches(fault);
    const signal = SIGNAL_OF_FAULT[fault.cause];
    if (!signal) return this.leave(fault);
    if (fault.cause === 'illegal instruction' && (await this.skipsSetd(fault))) {
      return this.leave(fault);
    }
    if (this.process.tracer?.claims(fault, this.process.signals.diesOf(signal))) {
      return this.pause(fault, undefined, signal);
    }
    if (this.cannotGoOn(fault)) return this.process.die(signal, fault);
    if (fault.cause === 'breakpoint' && this.process.hadTracer) {
      const { general, ps } = await fault.registers();
      if (ps & T_BIT) return this.leave(fault, { general, ps: ps & ~T_BIT });
    }
    this.process.raise(signal);
    return this.leave(fault);
  }

  /** An instruction that the guard refuses would be tried for ever, if the signal were ignored. */
  private cannotGoOn({ cause }: Trap): boolean {
    const isIgnored = this.process.signals.ignores(SIGNAL.memoryFault);
    return cause === 'wild stack' || (cause === 'guard' && isIgnored);
  }

  /** The switch register pauses only the first process, since nobody could resume a child. */
  private async onSwitches(fault: Fault): Promise<void> {
    if (!this.process.isFirst) return this.leave(fault);
    if (!(await fault.isInHandler?.())) return this.pause(fault);
    this.pauseCause = fault.cause;
    await fault.resume();
    this.process.pause();
  }

  /** V6's C programs all begin with `setd`, so V6 ignores it where there is no floating point. */
  private async skipsSetd(fault: Fault): Promise<boolean> {
    const { program, process } = this;
    if (program.target.processor.hasFloatingPoint) return false;
    if (!process.signals.diesOf(SIGNAL.illegalInstruction)) return false;
    const { general } = await fault.registers();
    program.throwIfAbandoned();
    const instruction = await program.memory.readText((general[PC] - 2) & 0xffff);
    program.throwIfAbandoned();
    return instruction === SETD;
  }

  private async serveCall(trap: SystemCall): Promise<void> {
    const { process, program } = this;
    const entry = systemCall(trap.number);
    const call = new Call(process, program, trap);
    call.result.skipWords = trap.indirect ? 1 : entry.words;
    process.job.systemCalls++;

    this.calls.push(call);
    const error = await this.carryOut(entry, call);
    this.calls.splice(this.calls.indexOf(call), 1);
    if (error === 'EINTR' && !process.signals.hasPending) return this.leaveToRepeat(trap);
    process.trace(() => describeCall(entry.format, call, error));
    if (program.isAbandoned) return;
    if (error) {
      call.result.failed = true;
      call.result.r0 = ERRNO[error];
      if (SIGNAL_OF_ERROR[error]) process.raise(SIGNAL_OF_ERROR[error]);
    }

    // Not awaited, so that it and the answer are one exchange. The answer reports a dead link.
    if (call.output) program.target.write(call.output.address, call.output.bytes).catch(() => {});
    if (!process.needsAttention) return trap.answer(call.result);
    const registers = afterCall(await trap.registers(), call.result);
    program.throwIfAbandoned();
    return this.leave(trap, registers);
  }

  private async carryOut(entry: SystemCallEntry, call: Call): Promise<ErrorName | undefined> {
    try {
      if (entry.words > 0) call.args = await call.trap.arguments(entry.words);
      this.program.throwIfAbandoned();
      const returned = await entry.run(call);
      if (typeof returned === 'number') call.result.r0 = returned;
      else if (returned) [call.result.r0, call.result.r1] = returned;
      return undefined;
    } catch (error) {
      const name = error instanceof Interrupted ? 'EINTR' : errorNameOf(error);
      if (!name) throw error;
      if (error instanceof CallError && error.explanation)
        this.process.job.warnOnce(error.explanation);
      return name;
    }
  }

  /** Backs the pc up to the `sys`, so that a call interrupted by a pause is made again. */
  private async leaveToRepeat(trap: SystemCall): Promise<void> {
    const { general, ps } = await trap.registers();
    this.program.throwIfAbandoned();
    return this.leave(trap, { general: general.with(PC, general[PC] - 2), ps });
  }

  private warnOfStack(): void {
    if (this.hasWarnedOfStack) return;
    this.hasWarnedOfStack = true;
    this.process.job.warned.emit(
      `The stack of ${this.program.file.name} has grown into the heap, and has overwritten data. ` +
        'Use less of either, or a satellite with more memory.',
    );
  }
}

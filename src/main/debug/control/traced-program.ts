import { UserError } from '../../../shared/errors';
import type { CpProcess, Tracee } from '../../cp/process';
import {
  detailOf,
  type Fault,
  type FaultCause,
  type FaultDetail,
  type Registers,
} from '../../cp/target';
import { CAUSE, faultCauseOf } from '../../cp/targets/pdp11/trap-handler';
import { wordBytes } from '../../pdp11/bytes';
import { OPCODES } from '../../pdp11/instructions';
import { PC, PRIORITY_7, SP, T_BIT } from '../../pdp11/registers';
import { outsideCheck } from '../crash/checks';
import { Journal } from '../history/journal';
import { octal } from '../machine';
import { Memory } from '../memory';
import type { Symbols } from '../program/symbols';
import { Patches } from './patches';

/** What the trap handler uses below the program's sp while it waits. */
export const HANDLER_BYTES = 0o52;
/** The handler has an entry of this size for each cause, in the order of their numbers. */
const ENTRY_BYTES = 4;

/** Why a program has stopped. `planted` is one of the debugger's own breakpoints. */
export type Halt = 'planted' | 'traced' | FaultCause;

/** The program that was being followed has ended, or has been replaced by `exec`. */
export class ProgramGone extends Error {}

export interface RunPlan {
  /** Addresses to stop at. */
  traps: Iterable<number>;
  /** Other words to change until the next stop. */
  patches?: Iterable<[address: number, word: number]>;
  /** Sets the T bit. */
  isTraced?: boolean;
}

/** One program under the debugger: resumes it, and waits for its next stop. */
export class TracedProgram {
  readonly tracee: Tracee;
  registers!: Registers;
  memory!: Memory;
  /** The program is stopped at a fault, whose signal is delivered when it resumes. */
  owesSignal = false;
  stoppedBy?: FaultCause;
  detail?: FaultDetail;
  /** Absent on a satellite that keeps no history. */
  readonly journal?: Journal;

  private isStepping = false;
  private hasEnded = false;
  private onEnd?: () => void;
  private readonly patches: Patches;
  private asFound!: Registers;
  /** The guard's fault is no longer the latest trap, and only its instruction can make it again. */
  private mustFaultAgain = false;
  /** All breakpoints planted during this run, since one that was removed may have been hit. */
  private armed = new Set<number>();
  private trapWord: number = OPCODES.bpt;

  constructor(
    readonly process: CpProcess,
    readonly symbols: Symbols,
  ) {
    this.tracee = process.tracee!;
    const { history } = this.tracee;
    this.journal = history && new Journal(history);
    this.patches = new Patches(this.tracee, symbols, this.journal);
    const noteEnd = (): void => {
      this.hasEnded = true;
      this.stopRecording();
      this.onEnd?.();
    };
    process.ended.then(noteEnd, noteEnd);
    process.trace({
      claims: ({ cause }, isFatal) =>
        isFatal ||
        this.isStepping ||
        cause === 'breakpoint' ||
        (cause === 'iot' && this.trapWord === OPCODES.iot),
      conceal: (copy) => this.patches.conceal(copy),
    });
  }

  get pc(): number {
    return this.registers.general[PC];
  }

  /** The sp below which the trap handler waits. */
  get waitingSp(): number {
    return this.asFound.general[SP];
  }

  setRegister(register: number, word: number): void {
    const { general, ps } = this.registers;
    this.registers =
      register < general.length
        ? { general: general.with(register, word), ps }
        : { general, ps: word & ~T_BIT };
  }

  /** Waits for a program that is on its way to a pause, or is there already. History begins there. */
  async catchUp(): Promise<Halt> {
    const halt = await this.settle(this.process.pausedAt ?? (await this.nextPause()));
    await this.tracee.history?.record(!this.symbols.executable.hasTrapHandler);
    return halt;
  }

  /** Puts the plan's breakpoints and patches in memory. It may be called while the program runs. */
  async arm({ traps, patches = [], isTraced }: RunPlan): Promise<void> {
    // The trace routine could not tell a `bpt` from the T bit, since they share a vector.
    this.trapWord = isTraced ? OPCODES.iot : OPCODES.bpt;
    const wanted = new Map([...traps].map((address) => [address, this.trapWord]));
    for (const address of wanted.keys()) this.armed.add(address);
    await this.patches.set(new Map([...wanted, ...patches]));
  }

  /** Arms, and runs to the next stop. If `isCalledOff` by then, gives `attention` at once. */
  async go(plan: RunPlan, isCalledOff: () => boolean): Promise<Halt> {
    this.armed = new Set();
    await this.arm(plan);
    await this.journal?.noteResumption(this.registers);
    if (isCalledOff()) return 'attention';
    const { general, ps } = this.registers;
    const { mustFaultAgain } = this;
    const withSignal = this.owesSignal && !mustFaultAgain;
    this.owesSignal = this.mustFaultAgain = false;
    const halt = await this.settle(
      await this.resume({ general, ps: plan.isTraced ? ps | T_BIT : ps }, { withSignal }),
    );
    if (!mustFaultAgain || halt !== 'guard' || this.pc !== general[PC]) return halt;
    this.owesSignal = true;
    return this.go(plan, isCalledOff);
  }

  /**
   * One instruction by the T bit. It runs at priority 7, for the clock would otherwise
   * interrupt first every time, and signals wait for the same reason.
   */
  async trace(): Promise<Halt> {
    const { general, ps } = this.registers;
    await this.patches.without(this.pc);
    await this.journal?.noteResumption(this.registers);
    this.armed = new Set();
    const halt = await this.settle(await this.resumeAlone({ general, ps: ps | T_BIT }));
    this.registers.ps = (this.registers.ps & ~PRIORITY_7) | (ps & PRIORITY_7);
    return halt === 'breakpoint' ? 'traced' : halt;
  }

  /**
   * Runs code for the debugger, at priority 7 and with no breakpoints but `traps`, up to its next
   * trap. It gets the program's registers with some `changes`, and `registers` stays as it was.
   */
  async runAside(
    changes: Record<number, number>,
    traps: number[] = [],
    onStart?: () => void,
  ): Promise<{ cause: FaultCause; registers: Registers }> {
    if (this.stoppedBy === 'wild stack')
      throw new UserError("The program's stack pointer is wild, so no more code can run on it.");
    await this.patches.set(new Map(traps.map((address) => [address, OPCODES.bpt])));
    await this.journal?.noteAside();
    const general = Object.assign([...this.registers.general], changes);
    const stopped = this.resumeAlone({ general, ps: 0 });
    onStart?.();
    const fault = await stopped;
    if (this.process.tracee !== this.tracee) throw new ProgramGone();
    this.asFound = await fault.registers();
    return { cause: fault.cause, registers: this.asFound };
  }

  /** Runs a helper aside, up to its `bpt`. Only a want of stack can stop one sooner. */
  async runHelper(changes: Record<number, number>): Promise<Registers> {
    const { cause, registers } = await this.runAside(changes);
    if (cause === 'breakpoint') return registers;
    throw new UserError("The program's stack has no room left for the debugger's code.");
  }

  /**
   * After `runAside` has ended lower on the stack, makes the program's own trap again. The CP
   * delivers the signal of the latest trap, so this is what keeps a fault's signal owed.
   */
  async returnToStop(): Promise<void> {
    const { general, ps } = this.registers;
    this.mustFaultAgain = this.owesSignal && this.stoppedBy === 'guard';
    const cause = this.owesSignal && !this.mustFaultAgain ? this.stoppedBy! : 'breakpoint';
    const offsetOf = (wanted: FaultCause): number => {
      let offset = 0;
      while (faultCauseOf(CAUSE.fault + offset) !== wanted) offset += ENTRY_BYTES;
      return offset;
    };
    const entries = this.symbols.executable.addressOf('sps.trace')! - offsetOf('breakpoint');
    const pushed = wordBytes([general[PC], ps]);
    const sp = general[SP] - pushed.length;
    await this.tracee.write(sp, pushed);
    await this.runAside({ [SP]: sp, [PC]: entries + offsetOf(cause) });
  }

  /** Takes out every breakpoint, and lets the program go its own way. */
  async release(): Promise<void> {
    await this.patches.set(new Map());
    this.stopRecording();
    this.process.trace(undefined);
    this.process.resume(this.registers, { withSignal: this.owesSignal && !this.mustFaultAgain });
  }

  private stopRecording(): void {
    // The satellite may have been switched off.
    this.tracee.history?.stop().catch(() => {});
  }

  private async resumeAlone({ general, ps }: Registers): Promise<Fault> {
    this.isStepping = true;
    try {
      return await this.resume({ general, ps: ps | PRIORITY_7 }, { holdSignals: true });
    } finally {
      this.isStepping = false;
    }
  }

  private async resume(
    registers: Registers,
    options: Parameters<CpProcess['resume']>[1],
  ): Promise<Fault> {
    if (!this.process.pausedAt) throw new ProgramGone();
    const problem = this.whyStuck(registers);
    if (problem) throw new UserError(problem);
    const paused = this.nextPause();
    const isAsFound =
      registers.ps === this.asFound.ps && `${registers.general}` === `${this.asFound.general}`;
    this.process.resume(isAsFound ? undefined : registers, options);
    return paused;
  }

  /** The trap handler waits just below the stack pointer, and cannot be written over. */
  private whyStuck({ general }: Registers): string | undefined {
    const [sp, found] = [general[SP], this.asFound.general[SP]];
    if (sp === found || (sp % 2 === 0 && (sp >= found - 2 || sp < found - HANDLER_BYTES)))
      return undefined;
    return `The program cannot go on with its sp at ${octal(sp)}. Make it ${octal(found)} again, or higher.`;
  }

  private nextPause(): Promise<Fault> {
    return new Promise((resolve, reject) => {
      const stopListening = this.process.paused.on((fault) => {
        stopListening();
        this.onEnd = undefined;
        resolve(fault);
      });
      this.onEnd = () => reject(new ProgramGone());
      if (this.hasEnded) this.onEnd();
    });
  }

  private async settle(fault: Fault): Promise<Halt> {
    if (this.process.tracee !== this.tracee) throw new ProgramGone();
    this.asFound = await fault.registers();
    this.stoppedBy = fault.cause;
    this.detail = detailOf(fault);
    const { general, ps } = this.asFound;
    this.registers = { general, ps: ps & ~T_BIT };
    await this.patches.clearStack();
    this.memory = new Memory(this.patches, this.symbols);
    const trapCause = this.trapWord === OPCODES.iot ? 'iot' : 'breakpoint';
    if (fault.cause === 'breakpoint' && ps & T_BIT) return 'traced';
    if (fault.cause === trapCause && this.armed.has(this.pc - 2)) {
      this.setRegister(PC, this.pc - 2);
      return 'planted';
    }
    if (fault.cause === 'iot')
      this.registers = await outsideCheck(this.symbols, this.memory, this.registers);
    return fault.cause;
  }
}

/**
 * The two primitives of stepping. `runTo` plants breakpoints at its goals and at the user's, steps
 * off one that is under the pc, and resumes the program. `step` runs one instruction by the T bit,
 * at priority 7 so that no interrupt takes the step. An instruction that would notice that priority
 * (`sys`, `wait`, `rti`, an access to the PS) is stepped by breakpoints on its successors instead.
 * While there are watchpoints the program runs with the T bit set, and a routine on the satellite
 * (helpers.ts) stops it when a watched word has changed.
 *
 * After each run or step, `review` throws `Stopped` for a fault, a pause, or a breakpoint or
 * watchpoint whose condition holds; other halts are passed over. So when either primitive returns,
 * the program has reached its goal, and has met nothing on the way that the user should see.
 *
 * While the debugger stands in the past, both replay history instead, and go on live from its end.
 */

import type { CodeRange } from '../../../shared/history';
import type { FaultCause } from '../../cp/target';
import type { Disassembly } from '../../pdp11/disassemble';
import { decode, OPCODES } from '../../pdp11/instructions';
import { at } from '../history/past';
import { Traveller } from '../history/traveller';
import type { LiveProgram } from '../live-program';
import { PS_ADDRESS } from '../machine';
import { returnsFrom } from '../program/locations';
import { SP } from '../../pdp11/registers';
import { flowOf } from '../stack/flow';
import type { Breakpoints } from './breakpoints';
import { Caller } from './caller';
import { Devices } from './devices';
import { describeFault } from './faults';
import { Helpers } from './helpers';
import type { RunPlan, Halt, TracedProgram } from './traced-program';
import { findCause, refreshWatched, Stopped, type Cause, type Log } from './triggers';

/** Instructions that would reveal, keep or hang at the priority 7 of a T-bit step. */
const NEEDS_OWN_PRIORITY = /^(trap|emt|wait|rti|rtt|spl|mtps|mfps)$/;
const TRACE_TRIES = 3;

export interface RunOptions {
  /** Other words to change meanwhile. */
  patches?: RunPlan['patches'];
  /** The program cannot come back to where it is, so a breakpoint there may stay out. */
  isOneWay?: boolean;
  /** One of the addresses counts only with sp in this range. A replay can pass the other hits quickly. */
  goal?: { address: number; least: number; most: number };
}

export function causeOfFault(fault: FaultCause): Cause {
  if (fault === 'attention') return { reason: 'pause', description: 'Program paused.' };
  if (fault === 'switch register')
    return { reason: fault, description: 'Stopped by the switch register.' };
  return { reason: 'fault', description: `Program received ${describeFault(fault)}.` };
}

function goalsOf(addresses: ReadonlySet<number>, { goal }: RunOptions): CodeRange[] {
  return [...addresses].flatMap((address) => {
    if (address !== goal?.address) return at(address);
    const length = (goal.most - goal.least) / 2 + 1;
    return Array.from({ length }, (_, index) => at(address, goal.least + 2 * index));
  });
}

export class Runner {
  readonly helpers: Helpers;
  readonly live: LiveProgram;
  /** Absent on a satellite that keeps no history. */
  readonly traveller?: Traveller;
  wantsPause = false;
  private readonly caller: Caller;
  /** Gives the breakpoints and patches that should be in memory. Set only during a free run. */
  private plan?: () => RunPlan;
  /** The pc of the last halt. A pause that finds the program still there is not another hit. */
  private judgedAt?: number;
  /** Where task switches return. A task resumes without the T bit, so a watch stops here. */
  private readonly awakenings: number[];

  constructor(
    readonly program: TracedProgram,
    readonly breakpoints: Breakpoints,
    readonly log: Log,
  ) {
    const helpers = (this.helpers = new Helpers(program));
    const devices = new Devices(program, helpers);
    this.caller = new Caller(program, helpers, () => this.wantsPause);
    this.live = {
      assign: (store) => store(),
      call: (call) => helpers.inTurn(() => this.caller.call(call)),
      readDevice: (address, count) => helpers.inTurn(() => devices.read(address, count)),
      writeDevice: (address, bytes) => helpers.inTurn(() => devices.write(address, bytes)),
    };
    this.traveller = program.journal && new Traveller(program, breakpoints, program.journal);
    if (this.traveller) this.traveller.past.isCalledOff = () => this.wantsPause;
    this.awakenings = returnsFrom(program.symbols, '___task_switch');
  }

  get isInPast(): boolean {
    return this.traveller?.state !== undefined;
  }

  private get standingTraps(): number[] {
    const { addresses, watchedWords } = this.breakpoints;
    return watchedWords.length > 0 ? [...addresses, ...this.awakenings] : addresses;
  }

  /** Waits for a new program to reach its first instruction. */
  async begin(): Promise<void> {
    await this.program.catchUp();
    await refreshWatched(this.program, this.breakpoints);
    await this.review('planted');
  }

  /** Waits for a program that has been asked to pause. */
  async join(): Promise<void> {
    await this.review(await this.program.catchUp());
  }

  pause(): void {
    this.wantsPause = true;
    if (this.plan || this.caller.isUnderWay) this.program.process.pause();
  }

  /** Puts a change to the breakpoints into a program that is running. */
  async rearm(): Promise<void> {
    if (this.plan) await this.program.arm(this.plan());
  }

  /** Returns once the program is at one of these addresses, having moved. */
  async runTo(addresses: ReadonlySet<number>, options: RunOptions = {}): Promise<void> {
    const { program } = this;
    if (this.isInPast) {
      if (await this.traveller!.replayTo(goalsOf(addresses, options))) return;
      await this.reviewPresent();
      if (addresses.has(program.pc)) return;
    }
    do {
      const isAtTrap = addresses.has(program.pc) || this.standingTraps.includes(program.pc);
      if (isAtTrap && !options.isOneWay) await this.step();
      else await this.runFreely(addresses, options.patches, isAtTrap ? program.pc : undefined);
    } while (!addresses.has(program.pc));
  }

  async step(): Promise<void> {
    const { program } = this;
    if (this.isInPast)
      return (await this.traveller!.replayStep()) ? undefined : this.reviewPresent();
    const instruction = await program.memory.instruction(program.pc);
    const next = instruction && (await this.untracedSuccessors(instruction));
    if (next || program.owesSignal) return this.stepByBreakpoint(next ?? [program.pc]);
    // In user mode the priority cannot be raised, so a clock tick may use up the step: try again.
    const before = `${program.registers.general}`;
    let halt: Halt = 'traced';
    for (let tries = 0; tries < TRACE_TRIES && halt === 'traced'; tries++) {
      halt = await program.trace();
      if (`${program.registers.general}` !== before) break;
    }
    const isOwnBreakpoint = instruction?.words[0] === OPCODES.bpt;
    await this.review(isOwnBreakpoint ? 'breakpoint' : halt);
  }

  /** The program's fault, if it has made one, is shown again before its signal is delivered. */
  private async reviewPresent(): Promise<void> {
    const { program } = this;
    if (program.owesSignal) await refreshWatched(program, this.breakpoints);
    await this.review(program.owesSignal ? program.stoppedBy! : 'planted');
  }

  /** A pause may land in an emulation package: runs on until the registers are the program's. */
  private async finishEmulation(): Promise<void> {
    const { program } = this;
    const { header, handlerEnd, symbols } = program.symbols.executable;
    const isInside = (address: number): boolean => address > header.entry && address < handlerEnd;
    const returns = symbols
      .filter(({ name, value }) => name === 'return' && isInside(value))
      .map(({ value }) => value);
    while (returns.length > 0 && isInside(program.pc)) {
      const traps = returns.includes(program.pc)
        ? [(await program.memory.word(program.registers.general[SP]))!]
        : returns;
      const halt = await program.go({ traps }, () => false);
      if (halt !== 'planted') await this.review(halt);
    }
  }

  /** Where an instruction leads, if it is one that the T bit must not step. */
  private async untracedSuccessors(instruction: Disassembly): Promise<number[] | undefined> {
    const { memory, registers } = this.program;
    const [word, ...operands] = instruction.words;
    const mnemonic = decode(word)?.mnemonic ?? '';
    const touchesPs =
      [...operands, instruction.target].includes(PS_ADDRESS) || this.pointsAtPs(word);
    if (!NEEDS_OWN_PRIORITY.test(mnemonic) && !touchesPs) return undefined;
    const flow = flowOf(instruction);
    if (flow.kind !== 'computed') return flow.next;
    const returnTo = mnemonic.startsWith('rt')
      ? await memory.word(registers.general[SP])
      : undefined;
    return returnTo !== undefined && this.mayPlantAt(returnTo) ? [returnTo] : undefined;
  }

  private pointsAtPs(word: number): boolean {
    const isPointer = (field: number): boolean =>
      (field & 0o70) === 0o10 && this.program.registers.general[field & 7] === PS_ADDRESS;
    return isPointer(word) || isPointer(word >> 6);
  }

  private mayPlantAt(address: number): boolean {
    const { symbols, tracee } = this.program;
    return (
      address % 2 === 0 &&
      address >= symbols.executable.header.entry &&
      address < tracee.writableEnd
    );
  }

  /** Steps with interrupts and signals enabled. A hit with a distant sp is another task's. */
  private async stepByBreakpoint(next: number[]): Promise<void> {
    const { program } = this;
    const { pc, registers } = program;
    const isNear = (): boolean =>
      Math.abs(program.registers.general[SP] - registers.general[SP]) <= 4;
    const addresses = new Set(next.filter((address) => this.mayPlantAt(address)));
    do await this.runFreely(addresses, undefined, addresses.has(pc) ? undefined : pc);
    while (!addresses.has(program.pc));
    while (!isNear()) await this.runTo(addresses);
  }

  private async runFreely(
    addresses: Iterable<number>,
    others: RunPlan['patches'] = [],
    lifted?: number,
  ): Promise<void> {
    const { program, breakpoints } = this;
    const words = breakpoints.watchedWords;
    const isTraced = words.length > 0;
    const patches = [...others, ...(isTraced ? await this.helpers.watch(words) : [])];
    const plan = (): RunPlan => {
      const traps = [...this.standingTraps, ...addresses].filter((address) => address !== lifted);
      return { traps, patches, isTraced };
    };
    this.plan = plan;
    const halt = await program
      .go(plan(), () => this.wantsPause)
      .finally(() => (this.plan = undefined));
    await this.review(halt);
  }

  private async review(halt: Halt): Promise<void> {
    const { program } = this;
    const isOurs = halt === 'planted' || halt === 'traced';
    const isAskedFor = halt === 'attention' || halt === 'switch register';
    if (!isOurs && !isAskedFor) {
      program.owesSignal = halt !== 'breakpoint';
      throw new Stopped(causeOfFault(halt));
    }
    if (isAskedFor) await this.finishEmulation();
    const cause = program.pc === this.judgedAt && isAskedFor ? undefined : await findCause(this);
    this.judgedAt = program.pc;
    if (cause) throw new Stopped(cause);
    if (isAskedFor || this.wantsPause)
      throw new Stopped(causeOfFault(isAskedFor ? halt : 'attention'));
  }
}

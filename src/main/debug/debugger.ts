import * as api from '../../shared/api/debug';
import { Emitter } from '../../shared/emitter';
import { messageOf, UserError } from '../../shared/errors';
import type { CpProcess, Ending } from '../cp/process';
import { SIGNAL_OF_FAULT } from '../cp/v6/signals';
import { BreakpointEditor } from './breakpoint-editor';
import { Breakpoints, publicPart } from './control/breakpoints';
import { causeOfFault, Runner } from './control/runner';
import { Stepper } from './control/stepper';
import { ProgramGone, TracedProgram } from './control/traced-program';
import { refreshWatched, Stopped, type Cause, type Log } from './control/triggers';
import { explainCrash, isAfterFault, type Crash } from './crash/explain';
import { SearchCalledOff } from './history/past';
import { IN_THE_PAST } from './history/traveller';
import type { Call, LiveProgram, Returned } from './live-program';
import { Memory } from './memory';
import { readPostMortem } from './post-mortem';
import { Symbols } from './program/symbols';
import type { CType } from './program/types';
import { Snapshot } from './snapshot';
import { memoryBeforeRun } from './stored-memory';
import { Formatter, ROOM } from './values/format';
import { returnedValue } from './values/returned';
import type { LiveRegisters } from './values/scope';

type Outcome = Cause & { returns?: CType };

const STEPPED: Cause = { reason: 'step', description: '' };

const NO_HISTORY = {
  satellite: 'Only a simulated satellite keeps a history, so this one cannot go backwards.',
  core: 'A core file has no history. Debug the program to its crash, and go back from there.',
};

const isReverse = (motion: api.Motion): motion is api.ReverseMotion =>
  api.REVERSE_MOTIONS.some((each) => each === motion);

let lastRevision = 0;

/** One program file, its breakpoints, and the process or core file that is being looked at. */
export class Debugger {
  readonly changed = new Emitter();
  /** The user has asked for a pause, whether or not the program was running. */
  readonly pauseAsked = new Emitter();
  readonly breakpoints: BreakpointEditor;
  status: Exclude<api.DebugState['status'], 'none'> = 'idle';
  stop?: api.Stop;
  process?: CpProcess;
  /** How the last process ended; an error if it could not be loaded or its link was lost. */
  ending?: Ending | Error;
  warnings: string[];
  /** The function that an expression is calling. Meanwhile the status is `running`. */
  calling?: string;
  /** The commands of the breakpoints at this stop, until a console takes them to carry them out. */
  dueCommands: string[][] = [];
  /** Where logpoints' text goes. */
  log: Log = async () => {};

  private readonly table: Breakpoints;
  private view!: Snapshot;
  private runner?: Runner;
  private revision = 0;
  private wantsPause = false;

  constructor(private readonly symbols: Symbols) {
    this.warnings = symbols.warnings;
    this.table = new Breakpoints(symbols);
    this.breakpoints = new BreakpointEditor(this.table, this, async () => {
      await this.runner?.rearm();
      this.changed.emit();
    });
    this.rest();
  }

  get snapshot(): Snapshot {
    if (this.status === 'running') throw new UserError('The program is running. Pause it first.');
    return this.view;
  }

  get isInPast(): boolean {
    return this.runner?.isInPast ?? false;
  }

  private get whyNoHistory(): string | undefined {
    if (this.status === 'core') return NO_HISTORY.core;
    return this.runner && !this.runner.traveller ? NO_HISTORY.satellite : undefined;
  }

  state(): api.DebugState {
    const { status, revision, stop, warnings, calling } = this;
    return {
      status,
      revision,
      stop,
      warnings,
      calling,
      isInPast: this.isInPast,
      whyNoHistory: this.whyNoHistory,
      breakpoints: this.table.all.map(publicPart),
    };
  }

  /** Resolves once the program is no longer running. */
  async settled(): Promise<void> {
    while (this.status === 'running') await this.nextChange();
  }

  async openCore(path: string, name: string): Promise<void> {
    const { snapshot, cause, crash, warnings } = await readPostMortem(this.symbols, path, name);
    this.warnings = [...this.symbols.warnings, ...warnings];
    await this.show('core', snapshot, await withExplanation(cause, snapshot, crash));
  }

  /** Takes a process that was started with `stopAtEntry`, and runs it to its first stop. */
  start(process: CpProcess, staysAtEntry = false): void {
    this.follow(process, async (runner) => {
      await runner.begin();
      if (!staysAtEntry) await new Stepper(runner).continue();
      return { reason: 'entry', description: '' };
    });
  }

  /** Takes a process that is running or paused, and stops it. */
  attach(process: CpProcess): void {
    process.pause();
    this.follow(process, async (runner) => {
      await runner.join();
      return STEPPED;
    });
  }

  /** Returns as the program sets off; `settled` waits for its stop. `finish` leaves frame `level`. */
  async move(motion: api.Motion, level = 0): Promise<void> {
    if (isReverse(motion) && this.whyNoHistory) throw new UserError(this.whyNoHistory);
    const stack = await this.stoppedView().threads!.stackOf(undefined);
    const leaving = motion === 'finish' ? await stack.at(level) : undefined;
    if (motion === 'present' && !this.isInPast) throw new UserError('This is the present already.');
    if (motion.endsWith('finish') && !(await stack.at(level + 1))) {
      throw new UserError(
        stack.problem ?? 'This is the outermost frame, so there is none to return to.',
      );
    }
    const type = leaving?.cFunction?.unit.types[leaving.cFunction.type ?? -1];
    this.stoppedView();
    void this.drive(async (runner) => {
      if (isReverse(motion)) await runner.traveller!.reverse(motion, stack, level);
      else if (motion === 'present') return returnToPresent(runner);
      else await new Stepper(runner).perform(motion, level);
      return { ...STEPPED, returns: type?.kind === 'function' ? type.returns : undefined };
    });
  }

  pause(): void {
    this.pauseAsked.emit();
    if (this.status !== 'running') return;
    this.wantsPause = true;
    this.runner?.pause();
  }

  /** Takes every breakpoint out of the program, and lets it go on by itself. */
  async leave(): Promise<void> {
    this.pause();
    await this.settled();
    const { runner } = this;
    this.process = this.runner = undefined;
    await runner?.helpers.idle;
    await runner?.traveller?.returnToPresent();
    await runner?.program.release();
    this.rest();
  }

  private stoppedView(): Snapshot {
    if (this.status === 'stopped' || this.status === 'running') return this.snapshot;
    throw new UserError(
      this.status === 'core' ? 'A core file cannot be run on.' : 'The program is not running.',
    );
  }

  private follow(process: CpProcess, first: (runner: Runner) => Promise<Outcome>): void {
    const noteEnd = (ending: Ending | Error): void => {
      if (this.process !== process) return;
      this.process = this.runner = undefined;
      this.ending = ending;
      this.rest();
    };
    process.ended.then(noteEnd, noteEnd);
    this.process = process;
    this.ending = undefined;
    this.warnings = this.symbols.warnings;
    this.takeProgram();
    void this.drive(first);
  }

  /** Makes a Runner for the process's program. If the load failed, there is no program. */
  private takeProgram(): void {
    const { tracee } = this.process!;
    if (!tracee) return;
    const symbols = this.symbols.of(tracee.executable);
    this.table.moveTo(symbols);
    this.runner = new Runner(new TracedProgram(this.process!, symbols), this.table, (text) =>
      this.log(text),
    );
  }

  private async drive(motion: (runner: Runner) => Promise<Outcome>): Promise<void> {
    const { runner, process } = this;
    this.status = 'running';
    this.stop = undefined;
    this.dueCommands = [];
    this.wantsPause = false;
    this.changed.emit();
    if (!runner) return;
    runner.wantsPause = false;
    try {
      await runner.helpers.idle;
      const { commands = [], ...outcome }: Outcome = await motion(runner).catch((error: unknown) =>
        outcomeOf(error, process!),
      );
      this.dueCommands = commands;
      if (this.runner === runner) await this.showLive(runner, outcome);
    } catch {
      // Unless `exec` has replaced the program, the process is ending, and says how by itself.
      const isReplaced = this.runner === runner && process!.tracee !== runner.program.tracee;
      if (!isReplaced) return;
      this.takeProgram();
      const wantsPause = this.wantsPause;
      void this.drive(async (next) => {
        next.wantsPause = wantsPause;
        await next.begin();
        await new Stepper(next).continue();
        return STEPPED;
      });
    }
  }

  private async showLive(runner: Runner, outcome: Outcome): Promise<void> {
    const { program, helpers, traveller } = runner;
    const moment = traveller?.state?.moment;
    if (moment === undefined && program.journal) program.journal.isShown = true;
    const crash = outcome.reason === 'fault' ? crashOf(program) : undefined;
    let accumulators: ReturnType<LiveRegisters['accumulators']> | undefined;
    const live: LiveRegisters = {
      set: (register, word) => program.setRegister(register, word),
      accumulators: () =>
        (accumulators ??=
          moment === undefined ? helpers.accumulators() : traveller!.accumulators()),
    };
    const explained = crash ? await withExplanation(outcome, program, crash) : outcome;
    const look = (): Snapshot =>
      new Snapshot(program.symbols, program.memory, {
        registers: program.registers,
        isAfterFault: crash && isAfterFault(crash),
        live,
        program: moment === undefined ? this.whileStopped(runner) : IN_THE_PAST,
        onChange: async () => {
          if (this.runner !== runner) return;
          await refreshWatched(program, this.table);
          if (this.status === 'stopped') await this.show('stopped', look(), explained);
        },
      });
    await this.show('stopped', look(), explained);
  }

  /** An expression may still be at work when the user moves the program, or calls something else. */
  private whileStopped(runner: Runner): LiveProgram {
    const live = (): LiveProgram => {
      if (this.runner === runner && this.status === 'stopped' && !runner.isInPast)
        return runner.live;
      throw new UserError('The program is no longer stopped there.');
    };
    return {
      assign: async (store) => live().assign(store),
      call: async (call) => this.showingCall(runner, live(), call),
      readDevice: async (address, count) => live().readDevice(address, count),
      writeDevice: async (address, bytes) => live().writeDevice(address, bytes),
    };
  }

  private async showingCall(runner: Runner, live: LiveProgram, call: Call): Promise<Returned> {
    runner.wantsPause = false;
    [this.status, this.calling] = ['running', call.name];
    this.changed.emit();
    try {
      return await live.call(call);
    } finally {
      if (this.runner === runner) this.publish('stopped', this.view, this.stop);
    }
  }

  private async show(
    status: 'stopped' | 'core',
    view: Snapshot,
    { returns, ...cause }: Outcome,
  ): Promise<void> {
    const { process } = this;
    const scope = await view.scope();
    const value = returns && returnedValue(scope, returns);
    const returned =
      value && (await new Formatter(scope, ROOM.brief).format(value).catch(() => undefined));
    const trouble =
      cause.reason === 'fault' && (await view.threads!.trouble().catch(() => undefined));
    const description = trouble ? `${cause.description}\n${trouble}` : cause.description;
    const frame = await view.describeFrame(scope.frame!);
    if (this.process === process)
      this.publish(status, view, { ...cause, description, returned, frame });
  }

  private rest(): void {
    const { symbols } = this;
    this.publish(
      'idle',
      new Snapshot(symbols, new Memory(memoryBeforeRun(symbols.executable), symbols), {}),
    );
  }

  private publish(status: Debugger['status'], view: Snapshot, stop?: api.Stop): void {
    Object.assign(this, { status, view, stop, calling: undefined, revision: ++lastRevision });
    this.changed.emit();
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => {
      const stopListening = this.changed.on(() => resolve(stopListening()));
    });
  }
}

async function returnToPresent({ traveller, program }: Runner): Promise<Outcome> {
  await traveller!.returnToPresent();
  if (program.owesSignal) return causeOfFault(program.stoppedBy!);
  return { reason: 'pause', description: 'Back in the present.' };
}

function crashOf({ stoppedBy, registers, detail, process }: TracedProgram): Crash {
  const signal = SIGNAL_OF_FAULT[stoppedBy!]!;
  return { signal, registers, detail, heapEnd: process.extent?.break ?? 0 };
}

async function withExplanation(
  cause: Outcome,
  { symbols, memory }: Pick<Snapshot, 'symbols' | 'memory'>,
  crash: Crash,
): Promise<Outcome> {
  const text = await explainCrash(symbols, memory, crash);
  return {
    ...cause,
    description: `${cause.description}\n${text[0].toUpperCase()}${text.slice(1)}.`,
  };
}

/** A motion that fails while the program is still paused is shown as a stop, with the error. */
function outcomeOf(error: unknown, process: CpProcess): Outcome {
  if (error instanceof Stopped) return error.why;
  if (error instanceof SearchCalledOff) return causeOfFault('attention');
  if (error instanceof ProgramGone || !process.pausedAt) throw error;
  return { reason: 'pause', description: messageOf(error) };
}

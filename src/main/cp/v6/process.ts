import type { Unsubscribe } from '../../../shared/emitter';
import { messageOf, UserError } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { advice } from '../../../shared/remedies';
import { T_BIT } from '../../pdp11/registers';
import { CallError } from '../call-error';
import type { RootedPath } from '../files/root-folder';
import { Wakeup } from '../files/wakeup';
import type { Ending, Loan, Remains, ResumeOptions, Tracer } from '../process';
import type { Registers, SystemCall, Trap } from '../target';
import { afterCall } from './call';
import type { Descriptors } from './descriptors';
import { Dispatcher, type AtEntry } from './dispatcher';
import type { Job } from './job';
import type { Placed } from './memory';
import { place } from './placement';
import { endingBy, examine, examineRemains } from './post-mortem';
import { Abandoned, Program, type ProgramFile } from './program';
import { dumpsCore, SIGNAL, type SignalTable } from './signals';

const CORE_DUMPED = 0o200;
const CROWDED = `The program was refused memory that the duplex package takes. ${advice('freeDuplexMemory')}`;

export interface Ticks {
  user: number;
  system: number;
}

/** A traced process that has stopped for a signal, and waits for its parent's `ptrace`. */
export interface TraceStop {
  signal: number;
  registers: Registers;
  isReported: boolean;
  /** Lets it go on, with this signal or with none (0). */
  release(signal: number): void;
}

/** What a process gets from its parent, or from the job. */
export interface Inheritance {
  parent?: Process;
  files: Descriptors;
  folder: RootedPath;
  signals: SignalTable;
}

function addTicks(a: Ticks, b: Ticks): Ticks {
  return { user: a.user + b.user, system: a.system + b.system };
}

/** One UNIX process, on a satellite of its own. */
export class Process {
  /** Absent once the parent has ended. */
  parent?: Process;
  readonly isFirst: boolean;
  readonly files: Descriptors;
  folder: RootedPath;
  readonly signals: SignalTable;
  program!: Program;
  dispatcher!: Dispatcher;

  wantsPause = false;
  wantsCore = false;
  isTraced = false;
  traceStop?: TraceStop;
  /** A debugger on the CP. `isTraced` is for one that is a process itself. */
  tracer?: Tracer;
  /** A debugger has been attached, and may have left the T bit in a ps saved on some stack. */
  hadTracer = false;
  readonly childChanged = new Wakeup();
  childTicks: Ticks = { user: 0, system: 0 };
  /** What `wait` gives, once it has ended. */
  waitStatus?: number;
  isEnding = false;
  /** A core file is being read, and is still wanted. */
  isDumping = false;

  /** The ticks of the programs that this process has finished running. */
  private earlierTicks: Ticks = { user: 0, system: 0 };
  private subscriptions: Unsubscribe[] = [];

  constructor(
    readonly job: Job,
    readonly pid: number,
    public satellite: Loan,
    { parent, files, folder, signals }: Inheritance,
  ) {
    this.parent = parent;
    this.isFirst = parent === undefined;
    this.files = files;
    this.folder = folder;
    this.signals = signals;
  }

  get needsAttention(): boolean {
    return this.signals.hasPending || this.wantsPause || this.wantsCore;
  }

  async ticks(): Promise<Ticks> {
    return addTicks(this.earlierTicks, await this.program.target.ticks());
  }

  /** Counts a child that has ended, and those that it waited for. */
  chargeFor(child: Process): void {
    this.childTicks = addTicks(this.childTicks, addTicks(child.earlierTicks, child.childTicks));
  }

  /** Loads and starts a program, in place of the present one. */
  load(file: ProgramFile, args: readonly Uint8Array[], placed: Placed, atEntry?: AtEntry): void {
    const { memory, image, warnings } = placed;
    const command = printable(args.map((arg) => Buffer.from(arg).toString()).join(' '));
    const start = (): Promise<void> => memory.target.start(image, { stopAtEntry: !!atEntry });
    this.run(new Program(file, memory, command || file.name), start, atEntry);
    // The first program is loaded before anyone can listen.
    queueMicrotask(() => warnings.forEach((warning) => this.job.warned.emit(warning)));
  }

  async exec(file: ProgramFile, args: readonly Uint8Array[]): Promise<void> {
    const { program } = this;
    const placed = place(this.satellite.target, file, args);
    const ticks = await this.ticks();
    program.throwIfAbandoned();
    this.earlierTicks = ticks;
    this.signals.forgetHandlers();
    if (this.isTraced) this.raise(SIGNAL.trace);
    if (this.tracer) this.wantsPause = true;
    const leave: AtEntry = (dispatcher, trap) => dispatcher.leave(trap);
    this.load(file, args, placed, this.needsAttention ? leave : undefined);
  }

  /** The child returns from the same call, past `skipWords` words. */
  async fork(trap: SystemCall, skipWords: number): Promise<Process> {
    const { program, job } = this;
    const { memory } = program;
    const loan = await job.borrow((satellite) => memory.fitsOn(satellite));
    if (!loan) throw new CallError('EAGAIN');
    try {
      program.throwIfAbandoned();
      const registers = afterCall(await trap.registers(), {
        r0: this.pid,
        failed: false,
        skipWords,
      });
      program.throwIfAbandoned();
      if (this.tracer) registers.ps &= ~T_BIT;
      const copy = await this.copying(() => memory.copyTo(loan.target, registers));
      program.throwIfAbandoned();
      const child = job.addProcess(loan, {
        parent: this,
        files: this.files.forChild(),
        folder: this.folder,
        signals: this.signals.forChild(),
      });
      child.run(
        new Program(program.file, copy.memory, program.command),
        copy.start,
        (dispatcher, entry) => dispatcher.leave(entry, registers),
      );
      return child;
    } catch (error) {
      loan.giveBack();
      throw error;
    }
  }

  trace(describe: () => string): void {
    const { traced } = this.job;
    if (traced.hasListeners) traced.emit(`${this.isFirst ? '' : `[${this.pid}] `}${describe()}`);
  }

  /** Reads memory as it would be with no debugger. */
  copying<T>(copy: () => Promise<T>): Promise<T> {
    return this.tracer ? this.tracer.conceal(copy) : copy();
  }

  /** A signal that takes effect as the present trap returns. */
  raise(signal: number): void {
    if (this.isTraced || !this.signals.ignores(signal)) this.signals.post(signal);
  }

  /** A signal from outside, at any time. */
  post(signal: number): void {
    if (signal === SIGNAL.interrupt || signal === SIGNAL.kill) this.cancelDump();
    if (this.isEnding) return;
    const trap = this.dispatcher.waitingTrap;
    const isFatal = signal === SIGNAL.kill || (this.signals.diesOf(signal) && !this.isTraced);
    if (isFatal && !dumpsCore(signal)) return this.end(endingBy(signal));
    if (isFatal && signal === SIGNAL.quit) return this.dumpCore();
    if (isFatal && trap) return this.die(signal, trap);
    this.raise(signal);
    if (this.needsAttention) this.dispatcher.getAttention();
  }

  pause(): void {
    if (this.isEnding || this.dispatcher.isPaused) return;
    this.wantsPause = true;
    this.dispatcher.getAttention();
  }

  resume(registers?: Registers, options: ResumeOptions = {}): void {
    this.wantsPause = false;
    this.watch(this.dispatcher.resume(registers, options));
  }

  dumpCore(): void {
    if (this.isEnding) return;
    const trap = this.dispatcher.canBeStopped ? undefined : this.dispatcher.waitingTrap;
    if (trap) return this.die(SIGNAL.quit, trap);
    this.wantsCore = true;
    this.dispatcher.getAttention();
  }

  /** Gives the signal to go on with. The parent may have changed `registers` by then. */
  async stopForParent(signal: number, registers: Registers): Promise<number> {
    const { parent } = this;
    if (!parent) return SIGNAL.kill;
    const next = await new Promise<number>((release) => {
      this.traceStop = { signal, registers, isReported: false, release };
      parent.childChanged.wake();
    });
    this.traceStop = undefined;
    return next;
  }

  exit(status: number): void {
    this.end({ status, reason: `exit status ${status}` });
  }

  die(signal: number, trap: Trap, registers?: Registers): void {
    if (this.isEnding) return;
    this.isDumping = dumpsCore(signal);
    this.end(examine(this, signal, trap, registers).catch(() => endingBy(signal)));
  }

  dumpRemains(remains: Remains): void {
    if (this.isEnding) return;
    this.isDumping = true;
    this.end(examineRemains(this, remains));
  }

  private cancelDump(): void {
    if (this.isDumping) this.program.target.finish().catch(() => {});
    this.isDumping = false;
  }

  private run(program: Program, start: () => Promise<void>, atEntry?: AtEntry): void {
    this.abandonProgram();
    const dispatcher = new Dispatcher(this, program, atEntry);
    this.program = program;
    this.dispatcher = dispatcher;
    this.subscriptions = [
      program.target.lost.on((error) => this.lose(error)),
      program.target.traps.on((trap) => {
        this.job.noteStarted();
        this.watch(dispatcher.serve(trap), program);
      }),
    ];
    const afterStart = (): void => {
      if (program.isAbandoned) return;
      this.job.noteStarted();
      // A stop that was asked for during the load found no program to stop.
      if (this.needsAttention) dispatcher.getAttention();
    };
    this.watch(start().then(afterStart));
    this.job.announceProcesses();
  }

  private abandonProgram(): void {
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe();
    this.dispatcher?.abandon();
  }

  /** Takes a failure of `work` for the loss of the satellite, unless the program is abandoned. */
  private watch(work: Promise<unknown>, program: Program = this.program): void {
    work.catch((error: unknown) => {
      if (!program.isAbandoned && !(error instanceof Abandoned)) this.lose(error);
    });
  }

  /** To its parent, a process whose satellite is lost has been killed. */
  private lose(error: unknown): void {
    if (this.isEnding) return;
    if (this.isFirst || !(error instanceof UserError)) return this.job.fail(error);
    this.job.warned.emit(`Process ${this.pid} on ${this.satellite.name} is lost: ${error.message}`);
    this.end(endingBy(SIGNAL.kill));
  }

  private end(ending: Ending | Promise<Ending>): void {
    if (this.isEnding) return;
    this.isEnding = true;
    this.traceStop = undefined;
    this.abandonProgram();
    void Promise.resolve(ending).then((known) => this.leaveSatellite(known));
  }

  /** The satellite is free again before the parent's `wait` returns, and so before its next `fork`. */
  private async leaveSatellite(ending: Ending): Promise<void> {
    this.isDumping = false;
    this.files.closeAll();
    if (ending.status !== 0 && this.program.memory.wasCrowded) this.job.warnOnce(CROWDED);
    const ticks = this.parent && !ending.signal ? this.ticks() : undefined;
    this.earlierTicks = (await ticks?.catch(() => undefined)) ?? this.earlierTicks;
    await this.program.target.finish().catch((error: unknown) => {
      if (this.isFirst && !this.job.hasFailed) this.job.warned.emit(messageOf(error));
    });
    this.satellite.giveBack();
    const { status, signal, coreFile } = ending;
    this.waitStatus = signal ? signal | (coreFile ? CORE_DUMPED : 0) : status << 8;
    this.job.noteEnded(this, ending);
  }
}

import { Emitter, type Unsubscribe } from '../../../shared/emitter';
import { EXIT_BAD_USAGE, messageOf, UserError } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { READ_WRITE, type Access, type OpenFile } from '../files/open-file';
import { Pipe, PipeEnd } from '../files/pipe';
import { RootFolder, type RootedPath } from '../files/root-folder';
import { StreamFile } from '../files/streams';
import { Terminal } from '../files/terminal';
import type { Ending, Loan, ProcessOptions, ProcessSummary } from '../process';
import type { Fault, Target } from '../target';
import { Descriptors } from './descriptors';
import { FileSystem } from './file-system';
import { place } from './placement';
import { Process, type Inheritance } from './process';
import { SIGNAL, SignalTable } from './signals';
import { NAME_BYTES } from './structures';
import { TerminalModes } from './terminal-modes';

/** 1 is V6's `init`. */
const FIRST_PID = 2;
const LAST_PID = 30000;
/** Processes that have ended count until they are waited for. */
const MOST_PROCESSES = 250;
const MOST_WARNINGS = 5;

/** A program and all that it forks: the process table, and what the processes share. */
export class Job {
  readonly started = new Emitter();
  readonly traced = new Emitter<string>();
  readonly warned = new Emitter<string>();
  readonly paused = new Emitter<Fault>();
  readonly processes = new Emitter<ProcessSummary[]>();
  readonly ended: Promise<Ending>;
  readonly terminalModes = new TerminalModes();
  systemCalls = 0;
  first?: Process;
  fileSystem!: FileSystem;

  private readonly table = new Map<number, Process>();
  private readonly warnings = new Set<string>();
  private lastPid = FIRST_PID - 1;
  private lastPipe = 0;
  private hasStarted = false;
  private isAnnouncing = false;
  private firstEnding?: Ending;
  private failure?: { error: unknown };
  private terminal?: Terminal;
  private stopReadingKeys?: Unsubscribe;
  private settle!: () => void;

  constructor(readonly options: ProcessOptions) {
    this.ended = new Promise((resolve, reject) => {
      this.settle = () => {
        this.stopReadingKeys?.();
        this.terminal?.putRight();
        this.fileSystem?.close();
        if (this.failure) reject(this.failure.error);
        else resolve(this.firstEnding!);
      };
    });
    try {
      this.startFirst();
    } catch (error) {
      this.fail(error);
    }
  }

  get all(): Process[] {
    return [...this.table.values()];
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  warnOnce(warning: string): void {
    if (this.warnings.size >= MOST_WARNINGS || this.warnings.has(warning)) return;
    const isLast = this.warnings.add(warning).size === MOST_WARNINGS;
    this.warned.emit(isLast ? `${warning} No more such refusals are shown.` : warning);
  }

  childrenOf(parent: Process): Process[] {
    return this.all.filter((process) => process.parent === parent);
  }

  signalAll(signal: number): void {
    for (const process of this.all) process.post(signal);
  }

  async borrow(fits: (satellite: Target) => boolean): Promise<Loan | undefined> {
    if (this.table.size >= MOST_PROCESSES) return undefined;
    return this.options.pool?.borrow(fits, (message) => this.warned.emit(message));
  }

  addProcess(satellite: Loan, inheritance: Inheritance): Process {
    do this.lastPid = this.lastPid < LAST_PID ? this.lastPid + 1 : FIRST_PID;
    while (this.table.has(this.lastPid));
    const process = new Process(this, this.lastPid, satellite, inheritance);
    this.table.set(process.pid, process);
    return process;
  }

  makePipe(): Pipe {
    const id = ++this.lastPipe;
    return new Pipe(id, this.fileSystem.inodes.ofSpecialFile(`pipe ${id}`, 0));
  }

  noteStarted(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    this.started.emit();
  }

  /** Orphans run on, and nobody needs their status. */
  noteEnded(process: Process, ending: Ending): void {
    if (process.isFirst) this.firstEnding = ending;
    for (const child of this.childrenOf(process)) {
      child.parent = undefined;
      if (child.traceStop) child.post(SIGNAL.kill);
      if (child.waitStatus !== undefined) this.table.delete(child.pid);
    }
    if (process.parent) process.parent.childChanged.wake();
    else this.table.delete(process.pid);
    this.announceProcesses();
    if (this.table.size === 0) this.settle();
  }

  reap(child: Process, parent: Process): void {
    parent.chargeFor(child);
    this.table.delete(child.pid);
  }

  /** Kills every process; `ended` then rejects. */
  fail(error: unknown): void {
    this.failure ??= { error };
    this.signalAll(SIGNAL.kill);
    if (this.table.size === 0) this.settle();
  }

  /** Emits `processes` once for all the changes of one turn of the event loop. */
  announceProcesses(): void {
    if (this.isAnnouncing) return;
    this.isAnnouncing = true;
    queueMicrotask(() => {
      this.isAnnouncing = false;
      if (!this.processes.hasListeners) return;
      this.processes.emit(this.all.filter(({ isEnding }) => !isEnding).map(summarize));
    });
  }

  private startFirst(): void {
    const { target, executable, satelliteName = 'satellite', stopAtEntry } = this.options;
    const file = { name: printable(this.options.args[0] ?? 'the program'), executable };
    const args = this.options.args.map((arg) => Buffer.from(arg));
    const placed = place(target, file, args);
    this.terminal = this.openTerminal();
    this.openRoot(this.terminal);
    const inheritance = {
      files: new Descriptors(this.standardFiles()),
      folder: this.startingFolder(),
      signals: new SignalTable(),
    };
    this.first = this.addProcess({ name: satelliteName, target, giveBack: () => {} }, inheritance);
    this.first.load(file, args, placed, stopAtEntry ? (at, trap) => at.pause(trap) : undefined);
  }

  private openTerminal(): Terminal | undefined {
    const device = this.options.streams.terminal;
    if (!device) return undefined;
    const terminal = new Terminal(device, (signal) => this.signalAll(SIGNAL[signal]));
    this.stopReadingKeys = device.keys.on((keys) =>
      terminal.receive(keys, this.first?.dispatcher.isPaused === true && !this.first.isEnding),
    );
    return terminal;
  }

  private openRoot(terminal: Terminal | undefined): void {
    const { root, cwd, devices = {} } = this.options;
    try {
      this.fileSystem = new FileSystem(new RootFolder(root, NAME_BYTES, cwd), terminal, devices);
    } catch (error) {
      throw new UserError(
        `${root} cannot be the program's root (${messageOf(error)}). Name a folder that exists.`,
        EXIT_BAD_USAGE,
      );
    }
  }

  private startingFolder(): RootedPath {
    try {
      return this.fileSystem.root.rootedPathOf(Buffer.from(this.options.cwd)) ?? [];
    } catch {
      // The current folder has been removed.
      return [];
    }
  }

  private standardFiles(): OpenFile[] {
    const { input, output, error, terminal } = this.options.streams;
    const { fileSystem } = this;
    const onTerminal = (): OpenFile => fileSystem.openDevice(terminal ? 'tty' : 'null', READ_WRITE);
    const stream = (name: string, ends: StreamFile['ends']): OpenFile =>
      new StreamFile(ends, () => fileSystem.inodes.ofSpecialFile(`standard ${name}`, 0));
    return [
      input === 'terminal' ? onTerminal() : stream('input', { input }),
      output === 'terminal' ? onTerminal() : stream('output', { output }),
      error === 'terminal' ? onTerminal() : stream('error', { output: error }),
    ];
  }
}

function summarize({ pid, parent, satellite, program, files }: Process): ProcessSummary {
  const pipes = (use: keyof Access): number[] => [
    ...new Set(
      files.all.flatMap((file) =>
        file instanceof PipeEnd && file.access[use] ? file.pipe.id : [],
      ),
    ),
  ];
  return {
    pid,
    parent: parent?.pid,
    satellite: satellite.name,
    command: program.command,
    readsPipes: pipes('read'),
    writesPipes: pipes('write'),
  };
}

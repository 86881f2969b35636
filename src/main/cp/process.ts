import type { Events } from '../../shared/emitter';
import type { History } from '../../shared/history';
import type { Executable } from '../toolchain/ld/executable';
import type { Fault, FaultDetail, Processor, Registers, Target } from './target';

export interface Input {
  /** Up to `limit` bytes as soon as there are any; none at the end. An abort loses no byte. */
  read(limit: number, abort: AbortSignal): Promise<Uint8Array>;
}

export interface Output {
  /** Rejects with the host's error, such as EPIPE or ENOSPC. */
  write(bytes: Uint8Array): Promise<void>;
}

/** A terminal with no line discipline of its own: the CP process echoes, edits and maps. */
export interface RawTerminal extends Output {
  readonly keys: Events<Uint8Array>;
  /** A period terminal, whose 0177 is rubout and interrupts. Otherwise 0177 is Backspace. */
  readonly rubout?: boolean;
  /** Is told when a program begins to wait for keys, and when none waits any more. */
  noteWaiting?(isWaiting: boolean): void;
}

export interface StandardStreams {
  /** The control channel, and `/dev/tty`. */
  terminal?: RawTerminal;
  input: Input | 'terminal';
  output: Output | 'terminal';
  error: Output | 'terminal';
}

/** A satellite that is lent to one process. */
export interface Loan {
  readonly name: string;
  readonly target: Target;
  /** The program on it has been finished, or the satellite is lost. */
  giveBack(): void;
}

/** Where `fork` finds satellites. */
export interface Pool {
  /** `undefined` when none that fits is free. */
  borrow(
    fits: (satellite: Target) => boolean,
    warn: (message: string) => void,
  ): Promise<Loan | undefined>;
}

export interface ProcessOptions {
  target: Target;
  /** What `ProcessSummary` calls the target. */
  satelliteName?: string;
  /** Without one, `fork` fails. */
  pool?: Pool;
  executable: Executable;
  /** The program's name comes first. */
  args: string[];
  /** The host folder that is the program's `/`, and the one that it starts in if that is inside. */
  root: string;
  cwd: string;
  streams: StandardStreams;
  /** The CP's peripherals: a name in `/dev`, and the host file behind it. */
  devices?: Record<string, string>;
  stopAtEntry?: boolean;
  /** False makes each write a call of its own, so that a trace shows them as they were made. */
  gathersWrites?: boolean;
  /** Says from a core file's bytes what went wrong and where, as an `Ending`'s reason begins. */
  explain?(executable: Executable, core: Uint8Array): Promise<string>;
}

/** A debugger, as the process that it follows sees it. */
export interface Tracer {
  /** Sees each fault before it becomes a signal; true keeps the program paused there. */
  claims(fault: Fault, isFatal: boolean): boolean;
  /** Runs `copy` with the breakpoints out of memory, so that no child or core file gets them. */
  conceal<T>(copy: () => Promise<T>): Promise<T>;
}

/** What a process runs, as a debugger sees it. `exec` makes a new one, and pauses at its entry. */
export interface Tracee {
  readonly executable: Executable;
  readonly processor: Processor;
  /** Only a simulated satellite has one. */
  readonly history?: History;
  /** How many bytes there are from `address` on. */
  readable(address: number): number;
  /** Above this lie the communication package, and any duplex package. */
  readonly writableEnd: number;
  read(address: number, count: number): Promise<Uint8Array>;
  write(address: number, bytes: Uint8Array): Promise<void>;
  readText(address: number): Promise<number | undefined>;
  writeText(address: number, word: number): Promise<unknown>;
}

export interface ResumeOptions {
  /** Lets a claimed fault become its signal after all. */
  withSignal?: boolean;
  /** Leaves other signals waiting, for a step of one instruction. */
  holdSignals?: boolean;
}

export interface Ending {
  /** The program's status, or 128 plus its signal. */
  status: number;
  signal?: number;
  /** For people: "exit status 3", "bus error in main at f.c:3: odd address 000005 (core dumped)". */
  reason: string;
  coreFile?: string;
}

/** A program that the link cannot reach, as the operator's console finds it. */
export interface Remains {
  registers: Registers;
  /** From address 0. */
  memory: Uint8Array;
  /** Absent if the program is sound, and the user has asked for its core. */
  detail?: FaultDetail;
}

/** One living process of a job. */
export interface ProcessSummary {
  pid: number;
  /** Absent for the first process and for orphans. */
  parent?: number;
  satellite: string;
  command: string;
  /** The pipes that it has open, each known by a number. */
  readsPipes: number[];
  writesPipes: number[];
}

/**
 * The process on the central processor that acts for one program and all that it forks.
 * Pausing and `dumpCore` concern the first process; `interrupt` and `kill` reach them all.
 */
export interface CpProcess {
  /**
   * How the first process ended, once the last has. Rejects with a `UserError` if the program
   * cannot be loaded or its link is given up.
   */
  readonly ended: Promise<Ending>;
  readonly started: Events;
  /** Each finished system call, decoded. */
  readonly traced: Events<string>;
  readonly warned: Events<string>;
  /** The program has stopped, for the switch register, `pause` or a claimed fault. */
  readonly paused: Events<Fault>;
  /** All living processes, each time that one starts, ends, execs or closes a pipe. */
  readonly processes: Events<ProcessSummary[]>;
  readonly systemCalls: number;
  /** The first process's break, and its stack pointer at its last trap. */
  readonly extent: { break: number; sp: number } | undefined;
  /** A program that is blocked in a system call pauses just before it, and will make it again. */
  pause(): void;
  /** What `paused` last told of, until the program goes on. */
  readonly pausedAt: Fault | undefined;
  resume(registers?: Registers, options?: ResumeOptions): void;
  /** Gives the first process a debugger, or takes it away. */
  trace(tracer: Tracer | undefined): void;
  readonly tracee: Tracee | undefined;
  /** As rubout does. */
  interrupt(): void;
  /** Ends the program with a core file, whatever it does with signals. */
  dumpCore(): void;
  /** The same, with no use of the link. */
  dumpRemains(remains: Remains): void;
  kill(): void;
}

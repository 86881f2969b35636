import type { Events } from '../../shared/emitter';
import { VIOLATIONS } from '../../shared/guard';
import type { History } from '../../shared/history';
import type { Model } from '../../shared/satellite';
import type { Executable } from '../toolchain/ld/executable';

export interface Registers {
  /** r0 to r5, sp, pc: the program's own, as they were before the trap pushed anything. */
  general: number[];
  ps: number;
}

export type FaultCause =
  | 'bus error'
  /** The stack pointer was odd, or outside the program's memory. Such a trap cannot be resumed. */
  | 'wild stack'
  | 'illegal instruction'
  /** `bpt`, or the T bit. */
  | 'breakpoint'
  | 'iot'
  | 'emt'
  | 'floating point'
  | 'memory management'
  /** An interrupt through a vector that the program has not set. */
  | 'stray interrupt'
  /** A simulator's guard has refused an instruction, and the pc is still at it. */
  | 'guard'
  /** -1 in the switch register. */
  | 'switch register'
  /** The stop that `Target.requestStop` asked for. */
  | 'attention';

/** Core files store each as its place here, so add only at the end. */
export const DETAILS = [
  'stray interrupt',
  'wild stack',
  'halt',
  /** A system call was given the address. */
  'bad address',
  /** The trap handler no longer works. */
  'wreck',
  ...VIOLATIONS,
] as const;

/** What is known of a program's end besides its signal. */
export interface FaultDetail {
  kind: (typeof DETAILS)[number];
  address: number;
}

interface WaitingProgram {
  /** The program's stack pointer, known with no further exchange. */
  readonly sp: number;
  registers(): Promise<Registers>;
  /** Lets the program go on, with these registers if given. `push` goes on its stack, last on top. */
  resume(registers?: Registers, push?: readonly number[]): Promise<void>;
}

/** The program waits at priority 7. */
export interface Fault extends WaitingProgram {
  readonly cause: FaultCause;
  readonly detail?: FaultDetail;
  /** The operator has stopped it in the trap handler, where its registers cannot be changed. */
  isInHandler?(): Promise<boolean>;
}

/** Two causes share their signal with others, and so count as details. */
export function detailOf({ cause, detail, sp }: Fault): FaultDetail | undefined {
  const isDetail = cause === 'stray interrupt' || cause === 'wild stack';
  return detail ?? (isDetail ? { kind: cause, address: sp } : undefined);
}

export interface CallResult {
  /** Left as they were when absent. */
  r0?: number;
  r1?: number;
  /** Sets the carry bit, which is otherwise cleared. */
  failed: boolean;
  /** How many inline argument words to step over. */
  skipWords: number;
}

/** A `sys` instruction. The program's interrupts are served while it waits, and may trap too. */
export interface SystemCall extends WaitingProgram {
  readonly cause: 'system call';
  /** 0 to 63. An indirect call is already followed: 0 means that its pointer led to no `sys`. */
  readonly number: number;
  readonly indirect: boolean;
  readonly r0: number;
  /** The bytes of a `write`, where they have come in place of their address. */
  readonly written?: Uint8Array;
  /** The argument words. The first two came with the trap; more cost an exchange. */
  arguments(count: number): Promise<number[]>;
  /** Returns from the call with one short write. `resume` can change any register. */
  answer(result: CallResult): Promise<void>;
  /** Resumes straight into an `attention` fault, so that interrupts stop being served too. */
  stopWith?(registers: Registers): Promise<void>;
}

export type Trap = Fault | SystemCall;

/** What the trap handler's clock routine samples into, as V6's `profil` describes it. */
export interface ProfileBuffer {
  address: number;
  bytes: number;
  offset: number;
  scale: number;
}

export interface Image {
  /** Text and data, from address 0. */
  bytes: Uint8Array;
  bssBytes: number;
  entry: number;
  /** Goes just below `top`, with sp at its first word. Of even length. */
  stack: Uint8Array;
  /** As `Target.topAbove` gave it. */
  top: number;
  /** The program, if it is one that a simulator's guard should watch over. */
  executable?: Executable;
}

/** Takes the writes to one descriptor that the satellite has answered itself. */
export interface GatheredWrites {
  /** The bytes of one write, of several, or of part of one. It never rejects. */
  write(bytes: Uint8Array): Promise<void>;
  /** So many more of the program's writes, to any descriptor, have been gathered. */
  count(calls: number): void;
}

export interface Processor {
  /** The nearest model, as far as probing over the link can tell. */
  model: Model;
  hasEis: boolean;
  hasFloatingPoint: boolean;
  hasClock: boolean;
  hasSwitchRegister: boolean;
  hasMemoryManagement: boolean;
}

/**
 * A satellite as the CP process sees it: memory and traps, reached through the link alone.
 * Every promise rejects with a `UserError` once the link is given up.
 */
export interface Target {
  readonly processor: Processor;
  /** The first address above the memory of the program that was started last. */
  readonly memoryTop: number;
  /** The size of all memory, the communication package included: what `read` can reach. */
  readonly memoryBytes: number;
  readonly traps: Events<Trap>;
  /** The link was given up, or the satellite restarted under the program. */
  readonly lost: Events<Error>;
  /** From the operator's console of a simulated satellite. */
  readonly history?: History;

  /**
   * These work whether the program runs or waits. A long read is a dump, which shows progress and
   * holds interrupts back, unless it is for a system call.
   */
  read(address: number, count: number, isForCall?: boolean): Promise<Uint8Array>;
  write(address: number, bytes: Uint8Array): Promise<void>;
  zero(address: number, count: number): Promise<void>;

  /**
   * Where the memory of a program ends that should have all below `least`. It gets all that there
   * is if it needs that, and otherwise leaves room for code that makes its link faster.
   */
  topAbove(least: number): number;
  /** Abandons whatever runs and every trap that waits, loads the image and starts it. */
  start(image: Image, options?: { stopAtEntry?: boolean }): Promise<void>;
  /** Asks for an `attention` fault, which comes once the program is outside the trap handler. */
  requestStop(): void;
  /** Abandons the program, resets its devices and puts the line back in terminal mode. */
  finish(): Promise<void>;

  /** Lets the satellite answer short writes to a descriptor itself, if it can. */
  gather?(descriptor: number, sink: GatheredWrites): void;
  /** For all descriptors, if none is given. */
  stopGathering?(descriptor?: number): void;

  /** Tells the guard, if there is one, how far the stack may come. */
  noteHeapEnd?(address: number): void;
  setProfile(buffer: ProfileBuffer | undefined): Promise<void>;
  /** Clock ticks that found the program running, and waiting in a system call. */
  ticks(): Promise<{ user: number; system: number }>;
  /** `undefined` on a machine that has none. */
  switchRegister(): Promise<number | undefined>;
}

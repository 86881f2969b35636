/** The guard of a simulated satellite, which is part of its operator's console. */
import type { Events } from './emitter';

/** Where a loaded program's parts lie. Code below `handlerEnd` or from `top` up is the system's. */
export interface GuardPlan {
  /** The handler's start-up routine. The emulation packages follow it. */
  entry: number;
  handlerEnd: number;
  textEnd: number;
  /** The end of the data and the heap, which the stack must stay above. */
  heapEnd: number;
  /** The communication package and its variables lie from `top` up to `end`. */
  top: number;
  end: number;
  /** The trap handler's words that a program may set. Unknown for a stripped program. */
  hooks?: number[];
  /** Addresses in the system's code that a program may go to. */
  entries: number[];
  /** Vectors that the system cannot do without. */
  vitalVectors: number[];
  /** The code of compiled functions, each of which returns only to its caller. */
  compiled: [start: number, end: number][];
  /** The part of that which is the C library's. A program changes only its own code. */
  library: [start: number, end: number][];
  labels: number[];
  tasks?: {
    /** The word that points at the running task's row, and where a row points at its stack. */
    current: number;
    stackOffset: number;
    /** The bytes of a row that say, as the scheduler would, that its stack has overflowed. */
    overflowMarks: [offset: number, byte: number][];
  };
  /** Where a stopped program is sent, with sp at 0: the trap handler's entry for a bus error. */
  rescue: number;
}

export const VIOLATIONS = [
  'null store',
  'vector store',
  'handler store',
  'package store',
  'stack overflow',
  'wild return',
  'wild jump',
  'library store',
] as const;

export interface Violation {
  kind: (typeof VIOLATIONS)[number];
  /** What was to be stored in, or gone to. */
  address: number;
  /** r0 to r5, sp and pc as they were before the instruction, which has had no effect. */
  general: number[];
  ps: number;
}

/** What an operator would see of a running machine, with no need of the link. */
export interface Sighting {
  general: number[];
  ps: number;
  /** Simulated seconds since the processor was last seen in the program's own code. */
  secondsAway: number;
  /** The link's cable is plugged in, and damages nothing. */
  isCableSound: boolean;
}

export interface Guard {
  /** Guards this program, or none. */
  arm(plan: GuardPlan | undefined): void;
  moveHeapEnd(address: number): void;
  /** Told before the trap handler reports the program that the guard has stopped. */
  readonly stopped: Events<Violation>;
}

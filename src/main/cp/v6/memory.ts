import type { Image, Registers, Target } from '../target';

/** A stretch of the program's addresses. */
export interface Segment {
  address: number;
  bytes: number;
}

/** Where a program's parts lie, and so what a core file holds: `data`, then `stack`. */
export interface Layout {
  /** Text that cannot be written, and so is left out. */
  pureTextBytes: number;
  /** The text has an address space of its own. */
  separate: boolean;
  data: Segment;
  stack: Segment;
  /** The end of the heap, and the first address above the stack. */
  break: number;
  top: number;
}

/** How to go on from a copy of a program on another satellite. */
export interface Copy {
  memory: ProgramMemory;
  /** Starts it so that it stops at once, ready to be resumed with its parent's registers. */
  start(): Promise<void>;
}

/** What a program may touch on its satellite: bare memory, or a protected user space. */
export interface ProgramMemory {
  readonly target: Target;
  readonly layout: Layout;
  /** The program was refused memory that it would have had with no duplex package. */
  readonly wasCrowded?: boolean;
  /** How many bytes from `address` on a system call may read, or write. */
  readable(address: number): number;
  writable(address: number): number;
  /** Whether a signal may push so many words. */
  canPush(sp: number, words: number): boolean;
  /** Moves the end of the heap, and zeroes what that adds. False if there is no room. */
  setBreak(address: number): Promise<boolean>;
  /** Records the stack pointer at a trap. False if the stack has grown into the heap. */
  noteStack(sp: number): boolean;
  /** For `ptrace`: a word of the text, or `undefined` where there is none. */
  readText(address: number): Promise<number | undefined>;
  writeText(address: number, word: number): Promise<boolean>;
  fitsOn(satellite: Target): boolean;
  copyTo(satellite: Target, registers: Registers): Promise<Copy>;
}

/** A program that is ready to start. */
export interface Placed {
  memory: ProgramMemory;
  image: Image;
  warnings: string[];
}

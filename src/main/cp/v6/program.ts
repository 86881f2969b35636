import { messageOf } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { wordBytes } from '../../pdp11/bytes';
import { readExecutable, type Executable } from '../../toolchain/ld/executable';
import { CallError } from '../call-error';
import type { Tracee } from '../process';
import type { Target } from '../target';
import { LoadError } from './errors';
import type { ProgramMemory } from './memory';

const HOUR = 3600;
/** V6's `ctime` counts thirds of a day in one signed word, which is full in November 1999. */
const END_OF_V6_DATES = 0o77777 * 8 * HOUR;
const CALENDAR_CYCLE = 28 * 365.25 * 24 * HOUR;

/** An executable file, and what to call it in messages. */
export interface ProgramFile {
  name: string;
  executable: Executable;
}

export function readProgramFile(path: string, shownAs: string): ProgramFile {
  const name = printable(shownAs);
  try {
    return { name, executable: readExecutable(path, name) };
  } catch (error) {
    throw new LoadError('ENOEXEC', printable(messageOf(error)));
  }
}

/** The function that holds an address, if that is in the text and has a name. */
export function functionAt(executable: Executable, address: number): string | undefined {
  const symbol = address < executable.header.textSize && executable.symbolAt(address);
  return symbol ? printable(symbol.name.replace(/^_/, '')) : undefined;
}

/** Thrown into work that was under way for a program that has since ended or been replaced. */
export class Abandoned extends Error {}

/** What a process runs between one `exec` and the next. */
export class Program {
  /** The program has ended or been replaced. Its satellite may be running another by now. */
  isAbandoned = false;
  readonly target: Target;
  readonly tracee: Tracee;
  /** The old name of a folder that it has just renamed by `link`. */
  renamedFolder?: string;
  /** The last address that a system call was given and could not use. */
  badAddress?: number;

  constructor(
    readonly file: ProgramFile,
    readonly memory: ProgramMemory,
    readonly command: string,
  ) {
    const target = (this.target = memory.target);
    this.tracee = {
      executable: file.executable,
      processor: target.processor,
      history: target.history,
      // The communication package's code can be part of a backtrace.
      readable: (address) =>
        this.isV6 ? memory.readable(address) : Math.max(0, target.memoryBytes - address),
      writableEnd: memory.layout.top,
      read: (address, count) => target.read(address, count),
      write: (address, bytes) => target.write(address, bytes),
      readText: (address) => memory.readText(address),
      // Unlike a program, a debugger may change the vectors.
      writeText: (address, word) =>
        this.isV6 ? memory.writeText(address, word) : target.write(address, wordBytes([word])),
    };
  }

  get isV6(): boolean {
    return !this.file.executable.hasTrapHandler;
  }

  /** V6's own programs get dates after 1999 moved back by whole 28-year calendar cycles. */
  timeFor(seconds: number): number {
    if (!this.isV6 || seconds < END_OF_V6_DATES) return seconds;
    return END_OF_V6_DATES - CALENDAR_CYCLE + ((seconds - END_OF_V6_DATES) % CALENDAR_CYCLE);
  }

  /** The error for an address that a system call cannot use. */
  refuseAddress(address: number): CallError {
    this.badAddress = address;
    return new CallError('EFAULT');
  }

  /** Call this after each `await`, before touching the satellite or the process again. */
  throwIfAbandoned(): void {
    if (this.isAbandoned) throw new Abandoned();
  }
}

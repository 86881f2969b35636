import { CARRY, PC } from '../../pdp11/registers';
import { CallError } from '../call-error';
import type { Access, FileStatus, OpenFile } from '../files/open-file';
import type { Block } from '../files/wakeup';
import type { CallResult, Registers, SystemCall } from '../target';
import type { FileSystem } from './file-system';
import { encodeStatus } from './inodes';
import type { Process } from './process';
import type { Program } from './program';

/** Most names are short, and each byte may be a millisecond on the line. */
const FIRST_STRING_BYTES = 32;
const LONGEST_NAME = 1024;

/** Thrown out of a blocked call when a signal or a pause cuts it short. */
export class Interrupted extends Error {}

/** The registers with which a call returns. */
export function afterCall({ general, ps }: Registers, result: CallResult): Registers {
  const { r0 = general[0], r1 = general[1], failed, skipWords } = result;
  return {
    general: [r0, r1, ...general.slice(2, PC), (general[PC] + 2 * skipWords) & 0xffff],
    ps: failed ? ps | CARRY : ps & ~CARRY,
  };
}

/** One system call, while it is carried out. */
export class Call {
  /** The inline argument words. */
  args: number[] = [];
  readonly result: CallResult = { failed: false, skipWords: 0 };
  /** What goes to the program's memory together with the answer. */
  output?: { address: number; bytes: Uint8Array };
  /** The call's path names and data, for the trace. */
  readonly strings: string[] = [];
  data?: Uint8Array;
  /** Cuts the call short. It is set only while the call is blocked. */
  interrupt?: () => void;

  constructor(
    readonly process: Process,
    readonly program: Program,
    readonly trap: SystemCall,
  ) {}

  get r0(): number {
    return this.trap.r0;
  }

  get fileSystem(): FileSystem {
    return this.process.job.fileSystem;
  }

  /** The open file whose number is in r0. */
  file(use?: keyof Access): OpenFile {
    return this.process.files.get(this.r0, use);
  }

  async fetch(address: number, count: number): Promise<Uint8Array> {
    if (this.program.memory.readable(address) < count) throw this.program.refuseAddress(address);
    const bytes = await this.program.target.read(address, count, true);
    this.program.throwIfAbandoned();
    return bytes;
  }

  store(address: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    if (this.program.memory.writable(address) < bytes.length)
      throw this.program.refuseAddress(address);
    this.output = { address, bytes };
  }

  storeStatus(address: number, status: FileStatus): void {
    const [accessed, modified] = [status.accessed, status.modified].map((time) =>
      this.program.timeFor(time),
    );
    this.store(address, encodeStatus({ ...status, accessed, modified }));
  }

  /** A string, one character for each byte; `undefined` if it is longer than `longest`. */
  async string(address: number, longest: number): Promise<string | undefined> {
    let text = '';
    for (let wanted = FIRST_STRING_BYTES; text.length <= longest; wanted *= 2) {
      const next = address + text.length;
      const count = Math.max(1, Math.min(wanted, this.program.memory.readable(next)));
      text += Buffer.from(await this.fetch(next, count)).toString('latin1');
      const end = text.indexOf('\0');
      if (end >= 0) return end <= longest ? text.slice(0, end) : undefined;
    }
    return undefined;
  }

  /** The path name that an argument points at. */
  async path(argument: number): Promise<string> {
    const path = await this.string(this.args[argument], LONGEST_NAME);
    if (path === undefined) throw new CallError('ENOENT');
    this.strings[argument] = path;
    return path;
  }

  readonly block: Block = async (wait) => {
    this.program.throwIfAbandoned();
    if (this.process.needsAttention) throw new Interrupted();
    const controller = new AbortController();
    this.interrupt = () => controller.abort();
    try {
      const value = await wait(controller.signal);
      this.program.throwIfAbandoned();
      return value;
    } catch (error) {
      this.program.throwIfAbandoned();
      throw controller.signal.aborted ? new Interrupted() : error;
    } finally {
      this.interrupt = undefined;
    }
  };
}

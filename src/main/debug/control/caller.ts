/**
 * Calls a function of a stopped program, by the convention of docs/compiler.md. The call's frame is
 * written below the program's sp, clear of the trap handler that waits there. From the top it has:
 * room for the floating point registers, the strings among the arguments, room for the result, the
 * arguments, and a pc and ps that lead to the `jsr` in `helpers/call.s`. A `bpt` follows that.
 *
 * The function runs at the program's priority, so that it can be paused, and with the user's
 * breakpoints out. Whether it returns, faults or is paused, its frames are then dropped and the
 * program is put back at its stop. What the function has done to memory stays.
 */
import { UserError } from '../../../shared/errors';
import type { FaultCause, Registers } from '../../cp/target';
import { roundUpToWord, wordBytes } from '../../pdp11/bytes';
import { ACCUMULATORS, PC, PRIORITY_7, SP } from '../../pdp11/registers';
import type { Call, Returned } from '../live-program';
import { octal } from '../machine';
import { readTasks, type Task } from '../tasks/tasks';
import { describeFault } from './faults';
import type { Helpers } from './helpers';
import { HANDLER_BYTES, ProgramGone, type TracedProgram } from './traced-program';

const DOUBLE_BYTES = 8;
const SAVED_FLOAT_BYTES = ACCUMULATORS * DOUBLE_BYTES + 2;
/** The saved floating point registers, and what the emulation package pushes under them. */
const FLOAT_ROOM = 0o200;
/** What a device's read uses, so that it leaves the strings of the same expression alone. */
const HELPER_ROOM = HANDLER_BYTES + 4;
/** The least that a function needs below its arguments: a small frame, and a trap's. */
const LEAST_STACK = 0o120;
/** What the C library's kernel keeps on `main`'s stack while a task runs. */
const IDLE_CONTEXT_BYTES = 0o200;
/** The offset in `__kernel` of its depth of interrupts. While that is not 0 it switches no task. */
const KERNEL_DEPTH = 4;

/** Routines at which a call is given up, and why. */
const DEAD_ENDS = {
  // It might leave the call, and run on with no breakpoints.
  _longjmp: 'was stopped at longjmp',
  ___task_block: 'would have had to wait, which it cannot while the other tasks are stopped',
};

/** Free stack, from `low` up to `high`. */
interface Room {
  low: number;
  high: number;
}

interface CallFrame {
  sp: number;
  /** All that is to be written from `sp` on. */
  bytes: Uint8Array;
  /** Room for the function's fr0, and for a result that it stores. */
  accumulator: number;
  stored: number;
  strings?: number;
}

/** `linkage` is the words that go on top of the arguments. */
function layOut(call: Call, top: number, linkage: number[]): CallFrame {
  const padded = (bytes: Uint8Array): Uint8Array =>
    Buffer.concat([bytes], roundUpToWord(bytes.length));
  const texts: Uint8Array[] = [];
  let strings = top;
  const pushed = call.arguments.map((argument) => {
    if ('bytes' in argument) return padded(argument.bytes);
    texts.unshift(padded(argument.pointsTo));
    strings -= texts[0].length;
    return wordBytes([strings]);
  });
  const resultRoom = new Uint8Array(DOUBLE_BYTES + roundUpToWord(call.result.bytes));
  const [accumulator, stored] = [strings - DOUBLE_BYTES, strings - resultRoom.length];
  const head = wordBytes(call.result.kind === 'memory' ? [...linkage, stored] : linkage);
  const bytes = Buffer.concat([head, ...pushed, resultRoom, ...texts]);
  return {
    sp: top - bytes.length,
    bytes,
    accumulator,
    stored,
    strings: strings < top ? strings : call.keeps,
  };
}

export class Caller {
  /** The function has been set off, and only a pause will bring it back. */
  isUnderWay = false;

  constructor(
    private readonly program: TracedProgram,
    private readonly helpers: Helpers,
    private readonly wantsPause: () => boolean,
  ) {}

  async call(call: Call): Promise<Returned> {
    const { process, memory } = this.program;
    try {
      return await this.perform(call);
    } catch (error) {
      if (!(error instanceof ProgramGone)) throw error;
      // After an `exec` the process lives on, but not the program that was being debugged.
      if (process.pausedAt) process.kill();
      const { reason } = await process.ended;
      throw new UserError(`The program has ended in the call of ${call.name}: ${reason}.`);
    } finally {
      memory.forget();
    }
  }

  private async perform(call: Call): Promise<Returned> {
    const { program, helpers } = this;
    const { hasFloats } = helpers;
    const labels = await helpers.load('call.o', 'call a function');
    const tasks = await this.tasks();
    const room = await this.roomFor(tasks);
    const linkage = [labels.get('call')!, program.registers.ps & PRIORITY_7];
    const frame = layOut(call, this.topOf(room, call), linkage);
    if (frame.sp - LEAST_STACK < room.low || room.high > program.tracee.writableEnd)
      throw new UserError(`The stack has no room here for a call of ${call.name}.`);
    await program.tracee.write(frame.sp, frame.bytes);
    if (this.wantsPause()) throw new UserError(`The call of ${call.name} was interrupted.`);

    const entry = labels.get(hasFloats ? 'save' : 'enter')!;
    const { cause, registers } = await this.withoutTaskSwitches(() =>
      this.run({ 0: room.high, 1: call.address, [SP]: frame.sp, [PC]: entry }),
    );
    const hasReturned =
      cause === 'breakpoint' && registers.general[PC] === labels.get('returned')! + 2;
    if (!hasReturned) await this.checkRecoverable(call, cause, tasks);
    if (hasFloats) {
      const saved = room.high - SAVED_FLOAT_BYTES;
      await program.runHelper({ 0: frame.accumulator, [SP]: saved, [PC]: labels.get('restore')! });
    }
    await program.returnToStop();
    if (!hasReturned) {
      throw new UserError(
        `The call of ${call.name} ${this.whyCutShort(cause, registers)}. The program is back ` +
          'where it was, but what the call has changed stays changed.',
      );
    }
    const { kind, bytes: count } = call.result;
    const bytes =
      kind === 'registers'
        ? wordBytes(registers.general).subarray(0, count)
        : await program.tracee.read(kind === 'memory' ? frame.stored : frame.accumulator, count);
    return { bytes, strings: frame.strings };
  }

  private async run(changes: Record<number, number>): ReturnType<TracedProgram['runAside']> {
    const { program } = this;
    try {
      return await program.runAside(changes, [...this.deadEnds.keys()], () => {
        this.isUnderWay = true;
        if (this.wantsPause()) program.process.pause();
      });
    } finally {
      this.isUnderWay = false;
    }
  }

  private get deadEnds(): Map<number, string> {
    const { executable } = this.program.symbols;
    return new Map(
      Object.entries(DEAD_ENDS).flatMap(([name, why]) => {
        const address = executable.addressOf(name);
        return address === undefined ? [] : [[address, why]];
      }),
    );
  }

  private whyCutShort(cause: FaultCause, { general }: Registers): string {
    const deadEnd = cause === 'breakpoint' && this.deadEnds.get(general[PC] - 2);
    if (deadEnd) return deadEnd;
    const name = this.program.symbols.labelAt(general[PC])?.name ?? octal(general[PC]);
    const isAskedFor = cause === 'attention' || cause === 'switch register';
    return `${isAskedFor ? 'was interrupted' : `received ${describeFault(cause)},`} in ${name}`;
  }

  /** Ends a program that cannot be put back, for it would be no use to go on with it. */
  private async checkRecoverable(call: Call, cause: FaultCause, before: Task[]): Promise<void> {
    const { process, memory } = this.program;
    const current = (tasks: Task[]): number | undefined =>
      tasks.find(({ isCurrent }) => isCurrent)?.id;
    memory.forget();
    const isWild = cause === 'wild stack';
    if (!isWild && current(await this.tasks()) === current(before)) return;
    process.kill();
    await process.ended;
    const trouble = isWild ? 'has lost its stack pointer' : 'was stopped while another task ran';
    throw new UserError(`The call of ${call.name} ${trouble}, so the program has been ended.`);
  }

  private async tasks(): Promise<Task[]> {
    const { memory, symbols } = this.program;
    const table = await readTasks((at, count) => memory.read(at, count), symbols.executable);
    return table?.tasks ?? [];
  }

  private get kernel(): number | undefined {
    return this.program.symbols.executable.addressOf('___kernel');
  }

  /** A task's stack is small, so under the C library's kernel a call borrows `main`'s. */
  private async roomFor(tasks: Task[]): Promise<Room> {
    const { registers, process, symbols } = this.program;
    const sp = registers.general[SP];
    const heapEnd = process.extent?.break ?? 0;
    if (sp >= heapEnd) return { low: heapEnd, high: sp };
    const idle = this.kernel === undefined ? undefined : tasks.find(({ isIdle }) => isIdle);
    const idleSp = (await idle?.savedRegisters())?.general[SP];
    if (idleSp !== undefined) return { low: heapEnd, high: idleSp - IDLE_CONTEXT_BYTES };
    const own = tasks.find(({ isCurrent }) => isCurrent)?.stack;
    return { low: own?.low ?? symbols.executable.header.textSize, high: sp };
  }

  private topOf({ low, high }: Room, { keeps = Infinity }: Call): number {
    const { waitingSp } = this.program;
    const handler = waitingSp >= low ? Math.min(waitingSp, high) : high;
    return Math.min(
      handler - HANDLER_BYTES,
      high - (this.helpers.hasFloats ? FLOAT_ROOM : HELPER_ROOM),
      keeps,
    );
  }

  /** To the C library's kernel the call looks like an interrupt routine, so other tasks stay stopped. */
  private async withoutTaskSwitches<T>(work: () => Promise<T>): Promise<T> {
    const { kernel } = this;
    if (kernel === undefined) return work();
    const { tracee, memory } = this.program;
    const depth = (await memory.word(kernel + KERNEL_DEPTH))!;
    await tracee.write(kernel + KERNEL_DEPTH, wordBytes([depth + 1]));
    const result = await work();
    await tracee.write(kernel + KERNEL_DEPTH, wordBytes([depth]));
    return result;
  }
}

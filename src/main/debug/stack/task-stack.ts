/**
 * Reads one task's stack without stopping the program, and without the rest of the table. A task
 * that is not running has its registers on its stack, so an attempt reads its row, unwinds from
 * there, and reads the row again. If the task has had no turn in between, the frames are exact.
 * A task that runs more often than its stack can be read never passes that test, but it usually
 * waits at the same place, so two attempts that agree are believed too.
 */
import type { TaskFrame, TaskStack } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import { SP } from '../../pdp11/registers';
import { layoutOf } from '../../toolchain/ld/task-table';
import { Memory, type MemorySource } from '../memory';
import type { Symbols } from '../program/symbols';
import { TaskTable, type Header, type Row } from '../tasks/table';
import { locate } from './locate';
import { Stack } from './stack';

const ATTEMPTS = 4;
const MOST_FRAMES = 50;
/** So much of a stack is fetched in one read, which is all of most. */
const AHEAD_BYTES = 64;

const REMARKS = {
  running:
    'It has the processor, so its registers are not in memory. Pause the program to see its stack.',
  repeated: 'It ran while its stack was read, but two reads agree.',
  unsure: 'It ran during every read, so these frames may be wrong. Pause the program to be sure.',
  lost: 'It had the processor when the program stopped, and its registers were not kept.',
  ended: 'It has ended, so it has no stack.',
  unsaved: 'The task table does not say where it keeps its registers.',
};

export interface TaskProgram {
  symbols: Symbols;
  source: MemorySource;
  isRunning: boolean;
  /** Of a program that stands still: the stack that the processor was on, if that is known. */
  currentStack?: Stack;
}

type Frames = Omit<TaskStack, 'status'>;

const none = (remark: string): TaskStack => ({ status: 'none', frames: [], remark });
const pathOf = ({ frames }: Frames): string => frames.map(({ pc }) => pc).join();

const topOf = ({ stack, stackBytes }: Row): number =>
  stack && stackBytes ? stack + stackBytes : Infinity;

/** A scheduler may start a task with no return address, so the `top` of its stack is an end too. */
async function framesOf(symbols: Symbols, stack: Stack, top: number): Promise<Frames> {
  const frames: TaskFrame[] = [];
  for (let frame; (frame = await stack.at(frames.length));) {
    if (frames.length === MOST_FRAMES) {
      return { frames, remark: `Only the newest ${MOST_FRAMES} frames are shown.` };
    }
    frames.push(locate(symbols, frame));
    if (frame.base === top) return { frames };
  }
  return { frames, remark: stack.problem };
}

class TaskStackReader {
  private readonly table: TaskTable;

  constructor(
    private readonly program: TaskProgram,
    private readonly id: number,
  ) {
    const { source, symbols } = program;
    const layout = layoutOf(symbols.executable);
    if (!layout) throw new UserError('The program has no tasks.');
    // The name would cost a read.
    const fields = { ...layout.fields };
    delete fields.name;
    this.table = new TaskTable(source.read, symbols.executable, { ...layout, fields });
  }

  async read(): Promise<TaskStack> {
    const { isRunning, currentStack, symbols } = this.program;
    const seen: Frames[] = [];
    let look = await this.look();
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const before = look;
      if (before.row.state === 'ended') return none(REMARKS.ended);
      if (before.isCurrent && !isRunning) {
        if (!currentStack) return none(REMARKS.lost);
        return { status: 'exact', ...(await framesOf(symbols, currentStack, topOf(before.row))) };
      }
      const found = before.isCurrent ? undefined : await this.unwind(before.row);
      if (!found && !before.isCurrent) return none(REMARKS.unsaved);
      if (!isRunning) return { status: 'exact', ...found! };
      look = await this.look();
      if (!found) continue;

      const { turns, sp } = look.row;
      const isStill = !look.isCurrent && turns === before.row.turns && sp === before.row.sp;
      if (isStill && turns !== undefined) return { status: 'exact', ...found };
      if (seen.some((other) => pathOf(other) === pathOf(found)) && (isStill || !found.remark)) {
        // With no count of turns, there is no telling whether it ran.
        const remark = isStill ? found.remark : REMARKS.repeated;
        return { status: 'repeated', frames: found.frames, remark };
      }
      seen.push(found);
    }
    const best = seen.findLast(({ remark }) => !remark) ?? seen.at(-1);
    if (!best) return { status: 'running', frames: [], remark: REMARKS.running };
    return { status: 'unsure', frames: best.frames, remark: REMARKS.unsure };
  }

  private async look(): Promise<{ row: Row; isCurrent: boolean }> {
    const header = await this.table.header();
    const row = await this.findRow(header);
    if (!row) throw new UserError(`The program has no task with the id ${this.id}.`);
    // The row is the newer of the two, so a task that it shows waiting has given up the processor.
    const hasLeft = this.program.isRunning && row.state !== 'ready';
    return { row, isCurrent: header.current === this.id && !hasLeft };
  }

  /** Only a list whose tasks are known by index has to be followed. */
  private async findRow(header: Header): Promise<Row | undefined> {
    const { id, table } = this;
    const { isByIndex, rowBytes, fields } = table.layout;
    const index = isByIndex ? id : (id - header.firstRow) / rowBytes;
    const isInArray = Number.isInteger(index) && index >= 0 && index < header.count;
    if (!fields.next && !isInArray) return undefined;
    const firstRow = isByIndex ? header.firstRow + id * rowBytes : id;
    const isFollowed = isByIndex && fields.next;
    if (!isFollowed && this.program.source.readable(firstRow) < rowBytes) return undefined;
    for await (const rows of table.rows(isFollowed ? header : { ...header, firstRow, count: 1 })) {
      const row = rows.find((each) => !isFollowed || each.id === id);
      if (row) return row;
    }
    return undefined;
  }

  private async unwind(row: Row): Promise<Frames | undefined> {
    const { source, symbols } = this.program;
    const registers = await this.table.savedRegisters(row);
    if (!registers) return undefined;
    const memory = new Memory(source, symbols);
    const sp = registers.general[SP];
    const count = Math.min(AHEAD_BYTES, topOf(row) - sp, memory.readable(sp));
    if (count > 0) await memory.read(sp, count);
    return framesOf(symbols, new Stack(symbols, memory, registers), topOf(row));
  }
}

/** `id` is the task's in the monitor. */
export function readTaskStack(program: TaskProgram, id: number): Promise<TaskStack> {
  return new TaskStackReader(program, id).read();
}

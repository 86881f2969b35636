/** Copies of a processor and its memory. A page that has not changed is shared with the last copy. */
import type { Moment } from '../../../shared/history';
import { NO_ANSWER, WHOLE_WORD } from '../bus';
import type { MmuState } from '../cpu/mmu';
import type { Processor } from '../cpu/processor';
import { PROGRAM_INTERRUPTS } from '../cpu/processor-registers';
import { IO_PAGE, UNMAPPED_IO_PAGE } from '../memory';
import type { InputPosition } from './inputs';

const PAGE_BYTES = 4096;
const MODES = [0, 1, 2, 3];
const PIRQ = PROGRAM_INTERRUPTS - UNMAPPED_IO_PAGE + IO_PAGE;

interface Page {
  bytes: Buffer;
  users: number;
}

interface ProcessorState {
  status: number;
  registers: Int32Array;
  otherRegisterSet: Int32Array;
  stackPointers: number[];
  stackLimit: number;
  programInterrupts: number;
  mmu: MmuState;
  accumulators: BigUint64Array;
  float: [status: number, exceptionCode: number, exceptionAddress: number];
}

export interface Checkpoint {
  moment: Moment;
  inputs: InputPosition;
  /** It follows an intervention, so no replay could make it again. */
  isPinned: boolean;
  processor: ProcessorState;
  pages: Page[];
}

function saveProcessor(cpu: Processor): ProcessorState {
  const { fpu } = cpu;
  return {
    status: cpu.status,
    registers: cpu.registers.slice(),
    otherRegisterSet: cpu.otherRegisterSet.slice(),
    stackPointers: MODES.map((mode) => cpu.stackPointerOf(mode)),
    stackLimit: cpu.stackLimit,
    programInterrupts: cpu.traits.hasProgramInterrupts ? cpu.bus.read(PIRQ) : NO_ANSWER,
    mmu: cpu.mmu.save(),
    accumulators: fpu.accumulators.slice(),
    float: [fpu.status, fpu.exceptionCode, fpu.exceptionAddress],
  };
}

function restoreProcessor(cpu: Processor, state: ProcessorState): void {
  const { fpu } = cpu;
  cpu.status = state.status;
  cpu.registers.set(state.registers);
  cpu.otherRegisterSet.set(state.otherRegisterSet);
  for (const mode of MODES) cpu.setStackPointerOf(mode, state.stackPointers[mode]);
  cpu.stackLimit = state.stackLimit;
  if (state.programInterrupts !== NO_ANSWER)
    cpu.bus.store(PIRQ, state.programInterrupts, WHOLE_WORD);
  cpu.mmu.restore(state.mmu);
  fpu.accumulators.set(state.accumulators);
  [fpu.status, fpu.exceptionCode, fpu.exceptionAddress] = state.float;
}

/** The checkpoints of one processor, in the order that they were taken. */
export class Checkpoints {
  readonly all: Checkpoint[] = [];
  /** Of the pages that they hold. */
  bytes = 0;
  /** The processor's memory, a page at a time. */
  private readonly views: Buffer[] = [];
  /** Pages are used again, since the garbage collector would let a great many pile up. */
  private readonly free: Page[] = [];

  constructor(private readonly cpu: Processor) {
    const { bytes, size } = cpu.bus.memory;
    for (let at = 0; at < size; at += PAGE_BYTES)
      this.views.push(
        Buffer.from(bytes.buffer, bytes.byteOffset + at, Math.min(PAGE_BYTES, size - at)),
      );
  }

  take(moment: Moment, inputs: InputPosition, isPinned = false): void {
    const earlier = this.all.at(-1)?.pages;
    const pages = this.views.map((view, index) => {
      const page = earlier?.[index].bytes.equals(view) ? earlier[index] : this.copyOf(view);
      page.users++;
      return page;
    });
    this.all.push({ moment, inputs, isPinned, processor: saveProcessor(this.cpu), pages });
  }

  /** The checkpoint may be of another processor of the same make. */
  restore({ processor, pages }: Checkpoint): void {
    pages.forEach(({ bytes }, index) => {
      if (!bytes.equals(this.views[index])) this.cpu.bus.memory.load(index * PAGE_BYTES, bytes);
    });
    restoreProcessor(this.cpu, processor);
  }

  remove(index: number): void {
    for (const page of this.all.splice(index, 1)[0].pages) {
      if (--page.users > 0) continue;
      this.bytes -= page.bytes.length;
      if (page.bytes.length === PAGE_BYTES) this.free.push(page);
    }
  }

  private copyOf(view: Buffer): Page {
    const reused = view.length === PAGE_BYTES ? this.free.pop() : undefined;
    const page = reused ?? { bytes: Buffer.allocUnsafeSlow(view.length), users: 0 };
    this.bytes += view.copy(page.bytes);
    return page;
  }
}

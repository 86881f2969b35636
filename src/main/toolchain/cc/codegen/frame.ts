/**
 * The stack frame. From the return address down: the caller's r5 if that is the frame pointer,
 * the other registers that are saved, the slots, perhaps a copy of the return address, and perhaps
 * a spare word for arguments.
 */
import type { IrFunction, Slot } from '../ir/ir';
import { wholeWords } from '../ir/values';
import {
  type Insn,
  type MachineFunction,
  SCRATCH,
  bit,
  registersIn,
  usesFloatingPoint,
  writeMask,
} from './machine';
import { FIRST_VIRTUAL, FR0, R5, SP } from './operands';
import { errorAt } from './select-asm';

/** All that a program can address, less the I/O page. */
const LARGEST_FRAME = 0o160000;
export const ACCUMULATOR_SIZE = 8;

export interface Frame {
  savedRegisters: number[];
  savedAccumulators: number[];
  /** An interrupt handler that may disturb the FP11 saves its status, before the accumulators. */
  savesFloatStatus: boolean;
  usesFloatingPoint: boolean;
  /** Bytes of slots and spare word. */
  localSize: number;
  /** Bytes from the return address down to `sp`, when no argument is pushed. */
  size: number;
  /** Each slot's offset from the return address. */
  offsets: Map<Slot, number>;
  /** Of the return address's copy. It lies under the slots, since an array overflows upwards. */
  returnCopy?: number;
}

/** The slots that the code uses, other than those above the return address. */
export function localsOf(code: Insn[], parameters: Slot[]): Set<Slot> {
  const slots = new Set<Slot>();
  for (const { src, dst, asm } of code) {
    if (src?.slot) slots.add(src.slot);
    if (dst?.slot) slots.add(dst.slot);
    for (const { slot } of asm?.operands ?? []) if (slot) slots.add(slot);
  }
  for (const parameter of parameters) slots.delete(parameter);
  return slots;
}

export const sizeOfAll = (slots: Iterable<Slot>): number =>
  [...slots].reduce((sum, { size }) => sum + wholeWords(size), 0);

export function layOutFrame(
  owner: IrFunction,
  machine: MachineFunction,
  locals: Set<Slot>,
  spareBytes: number,
  calleesUseFloats: boolean,
): Frame {
  const { code, hasFramePointer } = machine;
  const floats = code.some(usesFloatingPoint);
  const written = code.reduce((mask, insn) => mask | writeMask(insn), 0) & (bit(FIRST_VIRTUAL) - 1);
  const savesFloatStatus =
    owner.isInterrupt === true && (floats || (calleesUseFloats && (written & bit(FR0)) !== 0));
  const mayChange = !owner.isInterrupt ? SCRATCH : savesFloatStatus ? 0 : bit(FR0);
  const saved = registersIn(written & ~mayChange & ~bit(SP));
  const savedRegisters = [
    ...(hasFramePointer ? [R5] : []),
    ...saved.filter((number) => number < FR0),
  ];
  const savedAccumulators = saved.filter((number) => number >= FR0);
  const offsets = new Map<Slot, number>();
  let above = owner.isInterrupt ? 4 : 2;
  for (const slot of owner.parameters) {
    offsets.set(slot, above);
    above += wholeWords(slot.size);
  }
  let size =
    2 * (savedRegisters.length + Number(savesFloatStatus)) +
    ACCUMULATOR_SIZE * savedAccumulators.length;
  for (const slot of locals) {
    size += wholeWords(slot.size);
    offsets.set(slot, -size);
  }
  // What `alloca` gives lies lower still, and its overflow would spoil the copy.
  const copyBytes = owner.checksReturn && locals.size > 0 && !machine.allocates ? 2 : 0;
  size += copyBytes;
  if (size > LARGEST_FRAME) {
    throw errorAt(
      owner.position,
      `the local variables of this function take ${size} bytes, more than a PDP-11 can address`,
    );
  }
  return {
    savedRegisters,
    savedAccumulators,
    savesFloatStatus,
    usesFloatingPoint: floats,
    localSize: sizeOfAll(locals) + copyBytes + spareBytes,
    size: size + spareBytes,
    offsets,
    returnCopy: copyBytes ? -size : undefined,
  };
}

/** What an instruction does to the things that its locator may read. */
import { type Insn, TRAITS, bit, writeMask, writesDstRegister } from '../machine';
import { type Operand, SP, isInMemory, memory, numberOf, steps } from '../operands';

/**
 * The machine's locators read registers, words of slots, and immediates, which are addresses. They
 * also read this, which has a location while memory is as the locator's statement found it.
 */
export const MEMORY = memory({});

function stores({ op, dst }: Insn): boolean {
  return dst !== undefined && isInMemory(dst) && TRAITS[op].dst !== 'read' && dst.register !== SP;
}

export const changesMemory = (insn: Insn): boolean =>
  insn.op === 'call' || insn.op === 'asm' || stores(insn);

/** The constant that it adds to its last operand, if that is all it does to it. */
export function addendOf({ op, src }: Insn): number | undefined {
  if (op === 'inc' || op === 'dec') return op === 'inc' ? 1 : -1;
  const number = op === 'add' || op === 'sub' ? numberOf(src!) : undefined;
  return number !== undefined && op === 'sub' ? -number : number;
}

/** By how much an addressing mode steps the register. */
export function stepBy({ op }: Insn, place: Operand | undefined, number: number): number {
  if (place?.register !== number || !steps(place)) return 0;
  return (place.isDeferred ? 2 : TRAITS[op].size) * (place.mode === 'increment' ? 1 : -1);
}

/** By how much it changes what `name` reads, or `undefined` if it puts something else there. */
export function changeBy(insn: Insn, name: Operand): number | undefined {
  const { src, dst } = insn;
  if (name === MEMORY) return changesMemory(insn) ? undefined : 0;
  if (name.mode === 'immediate') return 0;
  if (name.slot) {
    const isTarget = stores(insn) && dst!.slot === name.slot && dst!.offset === name.offset;
    return isTarget ? undefined : 0;
  }
  const number = name.register;
  if (!(writeMask(insn) & bit(number))) return 0;
  if (insn.alsoWrites & bit(number)) return undefined;
  if (writesDstRegister(insn) && dst!.register === number) return addendOf(insn);
  return stepBy(insn, src, number) + stepBy(insn, dst, number);
}

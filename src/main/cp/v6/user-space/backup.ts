/**
 * Backs up an instruction that memory management has aborted, so that it can run again once the
 * stack has grown. By the time of the abort, autoincrement and autodecrement may have changed up to
 * two registers, and those changes must be undone.
 *
 * An 11/45 records them in MMR1. On an 11/40 they are worked out from the instruction. With one
 * operand, that operand's change is undone. With two, the source is evaluated first, so it matters
 * which was refused: if the source's address is mapped, the destination failed and both changes are
 * undone; if not, only the source's is. When both accounts fit the registers, or the instruction is
 * of a kind not handled here, such as floating point, the program gets a memory fault.
 */

import { WORD_MASK } from '../../../pdp11/bytes';
import { PC, SP } from '../../../pdp11/registers';

const MODE = {
  register: 0,
  increment: 2,
  incrementDeferred: 3,
  decrement: 4,
  decrementDeferred: 5,
};
const FIRST_INDEXED_MODE = 6;

type Change = [register: number, amount: number];

interface Operand {
  mode: number;
  register: number;
  change: Change;
}

function undo(general: readonly number[], ...changes: Change[]): number[] {
  const before = [...general];
  for (const [register, amount] of changes) {
    before[register] = (before[register] - amount) & WORD_MASK;
  }
  return before;
}

/** An 11/45 notes each change in a byte of MMR1: the amount, and the register in the low bits. */
export function backUpByRecord(general: readonly number[], mmr1: number): number[] {
  const change = (byte: number): Change => [byte & 7, (byte << 24) >> 27];
  return undo(general, change(mmr1 & 0xff), change(mmr1 >> 8));
}

function operandOf(field: number, isByte: boolean): Operand {
  const [mode, register] = [(field >> 3) & 7, field & 7];
  const step = isByte && register < SP ? 1 : 2;
  const amounts = {
    [MODE.increment]: step,
    [MODE.incrementDeferred]: 2,
    [MODE.decrement]: -step,
    [MODE.decrementDeferred]: -2,
  };
  return { mode, register, change: [register, amounts[mode] ?? 0] };
}

/**
 * For an 11/40. `undefined` where the instruction does not tell, as in V6: `cmp -(sp),-(sp)` at the
 * stack's very edge looks the same whichever operand was refused.
 */
export function backUpByDecoding(
  general: readonly number[],
  [instruction, index]: readonly number[],
  isMapped: (address: number) => boolean,
): number[] | undefined {
  const group = instruction >> 12;
  const isByte = group >= 0o10 && group !== 0o16;
  const destination = operandOf(instruction, isByte);
  const isJsr = instruction >> 9 === 0o004;
  if (isJsr) return undo(general, destination.change, [SP, -2]);
  if (group === 0o17) return undefined;
  if (group === 0o00 || group === 0o07 || group === 0o10) {
    const isSingle = (instruction & 0o7000) >= 0o5000 || instruction >> 6 === 0o0003;
    return group === 0o07 || isSingle ? undo(general, destination.change) : undefined;
  }

  const source = operandOf(instruction >> 6, isByte);
  const isSourceMapped = (before: number[]): boolean => {
    if (source.mode === MODE.register || source.register === PC) return true;
    const offset = source.mode >= FIRST_INDEXED_MODE ? index : Math.min(0, source.change[1]);
    return isMapped((before[source.register] + offset) & WORD_MASK);
  };
  const ifSourceFailed = undo(general, source.change);
  const ifDestinationFailed = undo(ifSourceFailed, destination.change);
  if (destination.change[1] === 0 || isSourceMapped(ifSourceFailed)) return ifDestinationFailed;
  return isSourceMapped(ifDestinationFailed) ? undefined : ifSourceFailed;
}

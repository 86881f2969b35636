/**
 * Branch relaxation: chooses the short or the long form of each `jbr`, `jeq` and so on, and so
 * settles every label.
 *
 * Every jump starts as a one-word branch. Each pass lengthens those that do not reach, or whose
 * target is outside the fragment, and recomputes the offsets, which may put others out of reach.
 * Jumps only grow, so the passes end. If they have not after `MOST_PASSES`, every jump is made
 * long, and those that reach even then are shortened, which can only bring targets nearer.
 */
import { OPCODES } from '../../pdp11/instructions';
import { evaluate, evaluateOffset, type Expression } from './expression';
import type { FragmentBuilder, Stretch } from './fragment-builder';
import { AssemblyFault, type Position } from './scanner';

export const SHORT_JUMP_SIZE = 2;
const JMP_SIZE = 4;
/** Real code needs three or four. */
const MOST_PASSES = 16;

/** Runs `work`, and reports a fault in it at `position`. */
export type Guard = (position: Position | undefined, work: () => void) => void;

/** Whether a branch reaches so many bytes beyond the word that follows it. */
export function branchReaches(distance: number): boolean {
  return distance >= -256 && distance <= 254;
}

/** The bytes that `. = target` leaves empty. */
export function gapBefore(target: Expression, fragment: FragmentBuilder, offset: number): number {
  const wrongPlace = "'.' must stay in its section and fragment; for offset n, write . = n^.";
  const gap = evaluateOffset(target, fragment, wrongPlace) - offset;
  if (gap < 0) throw new AssemblyFault("'.' cannot move backwards, nor past the PDP-11's 64 KB");
  return gap;
}

const longSize = ({ branch }: Stretch): number =>
  branch === OPCODES.br ? JMP_SIZE : SHORT_JUMP_SIZE + JMP_SIZE;

/** A target with an error counts as out of reach; writing the jump reports the error. */
function fitsShort({ target, location }: Stretch): boolean {
  const { fragment } = location;
  try {
    const { base, offset } = evaluate(target, true);
    const distance = offset - fragment.offsetOf(location) - SHORT_JUMP_SIZE;
    return base === fragment && branchReaches(distance);
  } catch (error) {
    if (error instanceof AssemblyFault) return false;
    throw error;
  }
}

function sumSizes(fragment: FragmentBuilder, guard: Guard): void {
  fragment.stretches.forEach((stretch, index) => {
    if (stretch.branch === undefined) {
      guard(stretch.position, () => {
        stretch.size = gapBefore(stretch.target, fragment, fragment.offsetOf(stretch.location));
      });
    }
    fragment.stretched[index + 1] = fragment.stretched[index] + stretch.size;
  });
}

export function settleLayout(fragment: FragmentBuilder, guard: Guard): void {
  const jumps = fragment.stretches.filter(({ branch }) => branch !== undefined);
  const lengthen = (some: Stretch[], reporter: Guard): void => {
    for (const jump of some) jump.size = longSize(jump);
    sumSizes(fragment, reporter);
  };
  const outOfReach = (): Stretch[] =>
    jumps.filter((jump) => jump.size === SHORT_JUMP_SIZE && !fitsShort(jump));

  sumSizes(fragment, guard);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const failing = outOfReach();
    if (failing.length === 0) return;
    lengthen(failing, guard);
  }
  // A chain of jumps that push each other out of reach. Keep short only those that reach with
  // every jump long, so that the time stays linear.
  lengthen(jumps, guard);
  for (const jump of jumps.filter(fitsShort)) jump.size = SHORT_JUMP_SIZE;
  sumSizes(fragment, guard);
}

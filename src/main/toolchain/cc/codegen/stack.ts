/** Arguments on the stack: how deep they lie, and when they are popped. */
import { type Insn, type MachineFunction, growthOf, isControl } from './machine';
import { PUSH, TOP, sameOperand } from './operands';

/** The most bytes of old arguments that wait to be popped along with later ones. */
const MOST_DEFERRED = 12;

/** From the first push for a call, which moves one word, to the pop of all its arguments. */
interface CallSequence {
  first: Insn;
  pop: Insn;
  /** Only straight-line code lies between the sequence before and this one. */
  followsOn: boolean;
}

/** Sets each instruction's `depth`. One pass does it, as no push outlasts its IR basic block. */
export function measureDepths(code: Insn[]): void {
  let depth = 0;
  for (const insn of code) {
    insn.depth = depth;
    depth += growthOf(insn);
  }
}

function findCallSequences(code: Insn[]): CallSequence[] {
  measureDepths(code);
  const sequences: CallSequence[] = [];
  let first: Insn | undefined;
  let followsOn = false;
  for (const insn of code) {
    const growth = growthOf(insn);
    if (insn.depth === 0) {
      first = insn;
      if (isControl(insn) || insn.op === 'asm' || insn.op === 'call') followsOn = false;
    } else if (insn.depth + growth === 0) {
      const isSequence: boolean =
        insn.op === 'adjust' && first!.op === 'mov' && sameOperand(first!.dst, PUSH);
      if (isSequence) sequences.push({ first: first!, pop: insn, followsOn });
      followsOn = isSequence;
    }
  }
  return sequences;
}

const wordsToAdjust = (bytes: number): number => (bytes === 0 ? 0 : Math.abs(bytes) <= 4 ? 1 : 2);

/**
 * Pops once after a run of calls, and keeps a spare word on top of the stack for the first push
 * where that pays. Gives the bytes kept.
 */
export function economiseOnPops(machine: MachineFunction, frameSize: number): number {
  if (machine.allocates) return 0;
  const runs: CallSequence[] = [];
  for (const sequence of findCallSequences(machine.code)) {
    const run = runs.at(-1);
    if (run && sequence.followsOn && -run.pop.growth <= MOST_DEFERRED) {
      sequence.first.dst = TOP;
      sequence.pop.growth += run.pop.growth + 2;
      run.pop.growth = 0;
      run.pop = sequence.pop;
    } else runs.push(sequence);
  }
  let gain = 2 * (wordsToAdjust(frameSize) - wordsToAdjust(frameSize + 2));
  for (const { pop } of runs) {
    gain +=
      (wordsToAdjust(pop.growth) - wordsToAdjust(pop.growth + 2)) *
      (pop.growth === -2 ? pop.weight : 1);
  }
  if (gain > 0) {
    for (const { first, pop } of runs) {
      first.dst = TOP;
      pop.growth += 2;
    }
  }
  machine.code = machine.code.filter(({ op, growth }) => op !== 'adjust' || growth !== 0);
  return gain > 0 ? 2 : 0;
}

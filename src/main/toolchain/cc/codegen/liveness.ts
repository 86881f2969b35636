import {
  type Insn,
  type MachineFunction,
  bit,
  endsFlow,
  readMask,
  targetsOf,
  writeMask,
} from './machine';
import { SP } from './operands';
import { RewriteTracker } from './track/rewrites';

/** Which real registers and condition codes are still wanted, for walking code backwards. */
class Liveness {
  private readonly atLabels = new Map<string, number>();

  constructor(code: Insn[]) {
    for (let changed = true; changed;) {
      changed = false;
      let live = 0;
      for (let index = code.length - 1; index >= 0; index--) {
        const insn = code[index];
        live = liveBefore(insn, this.after(insn, live));
        if (insn.op !== 'label' || this.at(insn.label!) === live) continue;
        this.atLabels.set(insn.label!, live);
        changed = true;
      }
    }
  }

  at(label: string): number {
    return this.atLabels.get(label) ?? 0;
  }

  /** What is live after `insn`, on any path. `next` is what is live before the next one. */
  after(insn: Insn, next: number): number {
    let live = (endsFlow(insn) ? 0 : next) | bit(SP);
    if (insn.label || insn.targets) for (const target of targetsOf(insn)) live |= this.at(target);
    return live;
  }
}

export function liveBefore(insn: Insn, liveAfter: number): number {
  return (liveAfter & ~writeMask(insn)) | readMask(insn);
}

/**
 * A peephole rule. It may change the last few instructions of `code`, given what is live after
 * them, and says if it did. It must make nothing live at a label that was not. If it changes
 * more than the last three, it must mend their locators itself.
 */
export type Rule = (code: Insn[], live: number, liveness: Liveness) => boolean;

/** Offers each instruction in turn, from the last, to the rules. Says if any applied. */
export function rewriteBackwards(machine: MachineFunction, rules: Rule[]): boolean {
  const { code } = machine;
  const liveness = new Liveness(code);
  const done: Insn[] = [];
  const tracker = machine.tracksValues ? new RewriteTracker(code, done) : undefined;
  let changed = false;
  for (let next = 0; code.length > 0;) {
    const insn = code[code.length - 1];
    const live = liveness.after(insn, next);
    tracker?.beforeRules();
    if (insn.op !== 'label' && rules.some((rule) => rule(code, live, liveness))) {
      changed = true;
      tracker?.rewritten(live);
    } else {
      done.push(code.pop()!);
      next = liveBefore(insn, live);
    }
  }
  machine.code = done.reverse();
  if (changed) tracker?.finish(machine.code);
  return changed;
}

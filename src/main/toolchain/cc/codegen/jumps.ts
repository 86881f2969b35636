/** Jumps to jumps, branches over jumps, unreachable code, and tails that two paths share. */
import {
  INVERSE,
  type Insn,
  type MachineFunction,
  endsFlow,
  newInsn,
  targetsOf,
  wordsIn,
} from './machine';
import { sameOperand } from './operands';
import { sharedLocator } from './track/rewrites';

const MOST_HOPS = 16;
/** How many earlier jumps to a label each one is compared with. */
const MOST_RIVALS = 12;

function placesOfLabels(code: Insn[]): Map<string, number> {
  const places = new Map<string, number>();
  code.forEach(({ op, label }, index) => op === 'label' && places.set(label!, index));
  return places;
}

/** With `keepsStatements`, a jump that is a statement of its own stays, for a breakpoint. */
export function tidyJumps(machine: MachineFunction, keepsStatements = false): void {
  for (let length = Infinity; machine.code.length < length;) {
    length = machine.code.length;
    threadJumps(machine.code, keepsStatements);
    machine.code = removeNeedlessJumps(removeUnreachable(machine.code), keepsStatements);
  }
}

/** Sends each jump straight to its final target, named by the last of the labels there. */
function threadJumps(code: Insn[], keepsStatements: boolean): void {
  const next = new Map<string, string>();
  for (let index = code.length - 2; index >= 0; index--) {
    const [insn, following] = [code[index], code[index + 1]];
    const passesOn =
      following.op === 'label' ||
      (following.op === 'jump' && !(keepsStatements && following.position));
    if (insn.op === 'label' && passesOn)
      next.set(insn.label!, next.get(following.label!) ?? following.label!);
  }
  const destination = (label: string): string => {
    for (let hops = 0; hops < MOST_HOPS && next.has(label); hops++) label = next.get(label)!;
    return label;
  };
  for (const insn of code) {
    if (insn.targets) insn.targets = insn.targets.map(destination);
    else if (insn.label && insn.op !== 'label') insn.label = destination(insn.label);
  }
}

function removeUnreachable(code: Insn[]): Insn[] {
  const wanted = new Set<string>();
  for (const insn of code)
    if (insn.label || insn.targets) for (const target of targetsOf(insn)) wanted.add(target);
  let isReached = true;
  return code.filter((insn) => {
    if (insn.op === 'label' && !wanted.has(insn.label!)) return false;
    isReached ||= insn.op === 'label';
    const isKept = isReached;
    if (endsFlow(insn)) isReached = false;
    return isKept;
  });
}

function removeNeedlessJumps(code: Insn[], keepsStatements: boolean): Insn[] {
  const kept: Insn[] = [];
  const isStatement = (jump: Insn, before?: Insn): boolean =>
    keepsStatements && jump.position !== undefined && jump.position.line !== before?.position?.line;
  for (const insn of code) {
    while (insn.op === 'label' && kept.length > 0) {
      const [before, last] = [kept[kept.length - 2], kept[kept.length - 1]];
      if ((last.op !== 'jump' && last.op !== 'branch') || isStatement(last, before)) break;
      if (last.label !== insn.label) {
        if (last.op !== 'jump' || before?.op !== 'branch' || before.label !== insn.label) break;
        before.condition = INVERSE[before.condition!];
        before.label = last.label;
      }
      kept.pop();
    }
    kept.push(insn);
  }
  return kept;
}

function isSame(a: Insn, b: Insn): boolean {
  return (
    a.op === b.op &&
    a.op !== 'asm' &&
    a.op !== 'label' &&
    !endsFlow(a) &&
    a.label === b.label &&
    a.condition === b.condition &&
    a.depth === b.depth &&
    a.growth === b.growth &&
    sameOperand(a.src, b.src) &&
    sameOperand(a.dst, b.dst)
  );
}

/**
 * Cross-jumping: where two paths end in the same instructions, one jumps to the other's copy. Says
 * if it changed anything.
 */
export function mergeTails(machine: MachineFunction): boolean {
  const { code } = machine;
  const places = placesOfLabels(code);
  const earlierJumps = new Map<string, number[]>();
  const removed = new Set<Insn>();
  const shared = new Set<Insn>();
  const newLabels = new Map<Insn, Insn>();
  /** How many instructions before `end` match those before `other`, their size, and where the latter start. */
  const match = (end: number, other: number): { count: number; words: number; start: number } => {
    let [count, words, start] = [0, 0, other];
    for (let at = other - 1; at >= 0 && end - count > 0; at--) {
      const mine = code[end - count - 1];
      if (code[at].op === 'label') continue;
      if (!isSame(mine, code[at]) || shared.has(mine) || removed.has(code[at])) break;
      [count, words, start] = [count + 1, words + wordsIn(mine), at];
    }
    return { count, words, start };
  };
  code.forEach((jump, index) => {
    if (jump.op !== 'jump') return;
    const rivals = earlierJumps.get(jump.label!) ?? [];
    let best = match(index, places.get(jump.label!)!);
    for (const rival of rivals.slice(-MOST_RIVALS)) {
      const found = match(index, rival);
      // Sharing another jump's tail costs a second jump at run time.
      if (found.words > best.words + (jump.weight > 1 ? 2 : 0)) best = found;
    }
    const isOwnTail = best.start === index - best.count;
    if (best.count === 0 || isOwnTail) {
      rivals.push(index);
      earlierJumps.set(jump.label!, rivals);
      return;
    }
    const first = code[best.start];
    if (!newLabels.has(first))
      newLabels.set(first, { ...newInsn(first, 'label'), label: machine.newLabel() });
    for (let at = 1; at <= best.count; at++) removed.add(code[index - at]);
    for (let at = best.start, left = best.count; left > 0; at++) {
      if (code[at].op !== 'label') code[at].locator = sharedLocator(code[at], code[index - left--]);
      shared.add(code[at]);
    }
    const { position, locator } = code[index - best.count];
    Object.assign(jump, {
      label: newLabels.get(first)!.label,
      depth: first.depth,
      position,
      locator,
    });
  });
  if (removed.size === 0) return false;
  machine.code = code.flatMap((insn) =>
    removed.has(insn) ? [] : newLabels.has(insn) ? [newLabels.get(insn)!, insn] : insn,
  );
  return true;
}

/**
 * A stab gives a variable one register for its whole scope, though optimised code uses a register
 * for one value after another. This separates those values (the register's webs). From each
 * instruction that reads the register it walks back along every path to the instructions that write
 * it, and joins all that it passes in a union-find set. Each set is one value's lifetime.
 */
import type { AddressRange } from '../debug-info';
import type { Effects } from './instruction-effects';

export interface Lifetime {
  /** The instructions before which the value is still needed. */
  ranges: AddressRange[];
  /** The addresses of the instructions that set or change it. */
  writes: number[];
}

function predecessorsIn(
  code: readonly Effects[],
  labels: readonly number[],
): Map<number, Effects[]> {
  const predecessors = new Map<number, Effects[]>(code.map(({ address }) => [address, []]));
  for (const each of code) {
    const { target, continues, next } = each;
    const targets = target === 'computed' ? labels : target === undefined ? [] : [target];
    for (const to of continues ? [next, ...targets] : targets) predecessors.get(to)?.push(each);
  }
  return predecessors;
}

function rangesOf(instructions: readonly Effects[]): AddressRange[] {
  const ranges: AddressRange[] = [];
  for (const { address, next } of instructions) {
    const last = ranges.at(-1);
    if (last?.end === address) last.end = next;
    else ranges.push({ start: address, end: next });
  }
  return ranges;
}

/** Leaves out the caller's value, which the function only saves. */
export function lifetimesOf(
  register: number,
  code: readonly Effects[],
  labels: readonly number[],
): Lifetime[] {
  const predecessors = predecessorsIn(code, labels);
  const leaders = new Map<Effects, Effects>();
  const leaderOf = (member: Effects): Effects => {
    let leader = member;
    while (leaders.has(leader)) leader = leaders.get(leader)!;
    if (leader !== member) leaders.set(member, leader);
    return leader;
  };
  // A set's iteration goes on to what is added to it.
  const needed = new Set(code.filter(({ reads }) => reads.includes(register)));
  for (const each of needed) {
    for (const before of predecessors.get(each.address) ?? []) {
      if (leaderOf(before) !== leaderOf(each)) leaders.set(leaderOf(before), leaderOf(each));
      if (!before.writes.includes(register)) needed.add(before);
    }
  }
  return [...new Set([...needed].map(leaderOf))]
    .map((leader) => code.filter((each) => leaderOf(each) === leader))
    .map((members) => ({
      ranges: rangesOf(members.filter((each) => needed.has(each))),
      writes: members
        .filter(({ writes }) => writes.includes(register))
        .map(({ address }) => address),
    }))
    .filter(({ writes }) => writes.length > 0);
}

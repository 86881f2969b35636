/**
 * Pairs the lines that an optimised call ran with those that the unoptimised one ran, without a
 * look at any value. It is the alignment with the fewest omissions, found by a beam search: lines
 * are missing from the optimised run where they have no code, and are extra where code is shared.
 */
import type { Event } from './build';
import { firstFrom } from './history';

const BEAM = 12;
const COSTS = { missingLine: 1, missingCall: 10, extraLine: 3, extraCall: 1000 };

interface Path {
  /** How many of the unoptimised events it has passed. */
  passed: number;
  cost: number;
  match?: number;
  before?: Path;
}

/** For each optimised event, the index of its unoptimised one. `seen` has every token of the whole optimised run. */
export function align(
  optimised: Event[],
  plain: Event[],
  seen: Set<Event['token']>,
): (number | undefined)[] {
  const indexes = new Map<Event['token'], number[]>();
  const costUpTo = [0];
  plain.forEach(({ token, callee }, index) => {
    if (!indexes.has(token)) indexes.set(token, []);
    indexes.get(token)!.push(index);
    const cost = !seen.has(token) ? 0 : callee ? COSTS.missingCall : COSTS.missingLine;
    costUpTo.push(costUpTo[index] + cost);
  });
  let paths: Path[] = [{ passed: 0, cost: 0 }];
  for (const { token, callee } of optimised) {
    const places = indexes.get(token) ?? [];
    const best = new Map<number, Path>();
    const offer = (path: Path) => {
      if (path.cost < (best.get(path.passed)?.cost ?? Infinity)) best.set(path.passed, path);
    };
    for (const before of paths) {
      const { passed, cost } = before;
      const match = places[firstFrom(places, passed)];
      if (match !== undefined)
        offer({
          passed: match + 1,
          cost: cost + costUpTo[match] - costUpTo[passed],
          match,
          before,
        });
      offer({ passed, cost: cost + (callee ? COSTS.extraCall : COSTS.extraLine), before });
    }
    paths = [...best.values()].sort((a, b) => a.cost - b.cost).slice(0, BEAM);
  }
  const total = ({ cost, passed }: Path) => cost - costUpTo[passed];
  const matches: (number | undefined)[] = [];
  let path = paths.reduce((a, b) => (total(b) < total(a) ? b : a));
  for (; path.before; path = path.before) matches.push(path.match);
  return matches.reverse();
}

/**
 * Which names still have their values, once several names share one cell: SSA values that are merged
 * into one temporary, or virtual registers that are given one real register.
 *
 * It is a forward data-flow analysis whose facts say "this cell holds this name plus a constant".
 * A write ends the facts about its cell and its name, and a copy or the addition of a constant
 * passes on those of its source. A fact survives a join only if every path brings it. So a value is
 * found for as long as any copy of it lasts, which is often well past its last use.
 */
import { signExtend } from '../../../pdp11/bytes';
import { type Location, plus } from '../ir/locator';

/** The cell holds the name's value plus `excess`. */
export interface Holding {
  name: number;
  cell: number;
  excess: number;
}

export interface Write {
  /** Absent if the cell gets something that has no name. */
  name?: number;
  /** Absent if the instruction was deleted, so that the name changes and no cell does. */
  cell?: number;
  /** The new value is that of this name, plus `addend`. */
  from?: number;
  addend?: number;
}

/** A basic block, with what each of its instructions writes. The first is the entry. */
export interface WritingBlock {
  steps: Write[][];
  successors: number[];
}

/** Bounds the time that a huge function takes. The oldest facts are forgotten first. */
const MOST_HOLDINGS = 200;

function afterWrite(before: Holding[], { name, cell, from, addend = 0 }: Write): Holding[] {
  const after = before.filter((holding) => holding.name !== name && holding.cell !== cell);
  if (name === undefined) return after;
  if (cell !== undefined) after.push({ name, cell, excess: 0 });
  const sources = from === undefined ? [] : before.filter((holding) => holding.name === from);
  for (const source of sources) {
    if (source.cell !== cell)
      after.push({ name, cell: source.cell, excess: signExtend(source.excess - addend) });
  }
  const [source] = sources;
  for (const other of source && cell !== undefined ? before : []) {
    if (other.cell !== source.cell || other.name === name) continue;
    const excess = signExtend(other.excess - source.excess + addend);
    after.push({ name: other.name, cell: cell!, excess });
  }
  return after.length > MOST_HOLDINGS ? after.slice(-MOST_HOLDINGS) : after;
}

function common(these: Holding[], those: Holding[]): Holding[] {
  const same = new Set(those);
  return these.filter(
    (one) =>
      same.has(one) ||
      those.some(
        ({ name, cell, excess }) => name === one.name && cell === one.cell && excess === one.excess,
      ),
  );
}

/** For each block, what is held before each of its steps. */
export function findHoldings(blocks: WritingBlock[], onEntry: Holding[]): Holding[][][] {
  const atTop: (Holding[] | undefined)[] = [onEntry];
  const found = blocks.map((): Holding[][] => []);
  const stale = new Set([0]);
  while (stale.size > 0) {
    blocks.forEach(({ steps, successors }, index) => {
      if (!stale.delete(index)) return;
      let held = atTop[index]!;
      found[index] = steps.map((writes) => {
        const before = held;
        held = writes.reduce(afterWrite, held);
        return before;
      });
      for (const successor of successors) {
        const old = atTop[successor];
        atTop[successor] = old ? common(old, held) : held;
        if (atTop[successor].length !== old?.length) stale.add(successor);
      }
    });
  }
  return found;
}

/** Where the name's value is. A cell that holds it exactly is preferred. */
export function locateHeld(
  holdings: Holding[] | undefined,
  name: number,
  readCell: (cell: number) => Location | undefined,
): Location | undefined {
  let inexact: Location | undefined;
  for (const holding of holdings ?? []) {
    if (holding.name !== name) continue;
    const place = readCell(holding.cell);
    if (place && holding.excess === 0) return place;
    inexact ??= plus(place, -holding.excess);
  }
  return inexact;
}

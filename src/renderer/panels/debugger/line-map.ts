/**
 * Pairs the lines of a text as it was built with those of the text as it is now.
 *
 * It compares the two texts, and so needs no history of edits: undo, a reload and another editor's
 * change all come out right. Indentation is ignored. Equal lines at either end pair off. Between
 * them, lines that occur once in each text are paired, as many as keep their order, and the gaps
 * between those are treated likewise. In a gap with no such line, each old line is paired with the
 * new one that is most like it.
 */
import { sharedEnds } from '../../../shared/shared-ends';

/** Lines are compared one with another only in a gap of at most this many pairs. */
const MOST_COMPARISONS = 40_000;

/** From and to in the old lines, then in the new; from 0, and without the end. */
type Gap = [number, number, number, number];
type Pair = [old: number, now: number];

function singleLines(lines: string[], from: number, to: number): Map<string, number> {
  const places = new Map<string, number>();
  for (let at = from; at < to; at++) places.set(lines[at], places.has(lines[at]) ? -1 : at);
  return new Map([...places].filter(([line, at]) => line !== '' && at >= 0));
}

/** The longest run of pairs whose second members rise, by patience sorting. */
function inOrder(pairs: Pair[]): Pair[] {
  type Card = { pair: Pair; below?: Card };
  const piles: Card[] = [];
  for (const pair of pairs) {
    const pile = piles.findLastIndex((top) => top.pair[1] < pair[1]) + 1;
    piles[pile] = { pair, below: piles[pile - 1] };
  }
  const run: Pair[] = [];
  for (let card = piles.at(-1); card; card = card.below) run.push(card.pair);
  return run.reverse();
}

/** The share of the longer line that the two have in common at their ends. */
function likeness(one: string, other: string): number {
  const [head, tail] = sharedEnds(one, other);
  return (head + tail) / Math.max(one.length, other.length, 1);
}

function likestPair(old: string[], now: string[], [from, to, nowFrom, nowTo]: Gap): Pair[] {
  let [best, most]: [Pair, number] = [[from, nowFrom], 0];
  if ((to - from) * (nowTo - nowFrom) > MOST_COMPARISONS) return [best];
  for (let at = from; at < to; at++) {
    for (let other = nowFrom; other < nowTo; other++) {
      const score = likeness(old[at], now[other]);
      if (score > most) [best, most] = [[at, other], score];
    }
  }
  return [best];
}

function pairsOf(old: string[], now: string[]): Pair[] {
  const pairs: Pair[] = [];
  const gaps: Gap[] = [[0, old.length, 0, now.length]];
  for (let [from, to, nowFrom, nowTo] of gaps) {
    const isOpen = (): boolean => from < to && nowFrom < nowTo;
    while (isOpen() && old[from] === now[nowFrom]) pairs.push([from++, nowFrom++]);
    while (isOpen() && old[to - 1] === now[nowTo - 1]) pairs.push([--to, --nowTo]);
    if (!isOpen()) continue;
    const singleNow = singleLines(now, nowFrom, nowTo);
    const common = [...singleLines(old, from, to)].flatMap(([line, at]): Pair[] =>
      singleNow.has(line) ? [[at, singleNow.get(line)!]] : [],
    );
    const anchors =
      common.length > 0 ? inOrder(common) : likestPair(old, now, [from, to, nowFrom, nowTo]);
    for (const [at, other] of anchors) {
      pairs.push([at, other]);
      gaps.push([from, at, nowFrom, other]);
      [from, nowFrom] = [at + 1, other + 1];
    }
    gaps.push([from, to, nowFrom, nowTo]);
  }
  return pairs.sort(([a], [b]) => a - b);
}

/** Lines count from 1. One with no counterpart gives way to the next that has one. */
export class LineMap {
  private readonly pairs: Pair[];
  private readonly counts: Pair;

  constructor(built: string, text: string) {
    const [old, now] = [built, text].map((each) => each.split('\n').map((line) => line.trim()));
    this.pairs = pairsOf(old, now).map(([at, other]) => [at + 1, other + 1]);
    this.counts = [old.length, now.length];
  }

  now(builtLine: number): number {
    return (this.pairs.find(([old]) => old >= builtLine) ?? this.counts)[1];
  }

  built(line: number): number {
    return (this.pairs.find(([, now]) => now >= line) ?? this.counts)[0];
  }

  isNew(line: number): boolean {
    return !this.pairs.some(([, now]) => now === line);
  }
}

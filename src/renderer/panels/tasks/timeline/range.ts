/** Seconds of the program's clock, with both ends. */
export interface Range {
  from: number;
  to: number;
}

/** All that the lab has, and the finest step of time in it. */
export interface Kept extends Range {
  resolution: number;
}

export const NOTHING_KEPT: Kept = { from: 0, to: 0, resolution: 1 / 60 };

/** The first index at which a test holds, in a list where it holds from some point on. */
export function firstWhere<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Of stretches that are in order and do not overlap, those that touch a range. */
export function touching<Item extends Range>(items: readonly Item[], { from, to }: Range): Item[] {
  return items.slice(
    firstWhere(items, (item) => item.to >= from),
    firstWhere(items, (item) => item.from > to),
  );
}

export const widened = ({ from, to }: Range, by: number): Range => ({
  from: from - by,
  to: to + by,
});

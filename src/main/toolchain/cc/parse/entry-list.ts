import { endOf } from '../check/image';
import { LIMITS } from '../limits';
import { FatalError } from '../report';
import type { Initialiser, Subobject } from '../tree';
import { isAggregate } from '../types/type';

type Entry = Initialiser[number];

/** The entries of one initialiser, of which later designators may strike some out. */
export class EntryList {
  private readonly entries: Entry[] = [];
  private readonly byOffset = new Map<number, Entry[]>();
  private readonly struck = new Set<Entry>();
  /** No entry reaches past this offset. */
  private end = 0;

  get count(): number {
    return this.entries.length;
  }

  push(entry: Entry): void {
    if (this.entries.push(entry) > LIMITS.initialisers) {
      throw new FatalError(
        entry.value.at,
        `this initialiser sets more than ${LIMITS.initialisers} values`,
      );
    }
    const neighbours = this.byOffset.get(entry.offset);
    if (neighbours) neighbours.push(entry);
    else this.byOffset.set(entry.offset, [entry]);
    this.end = Math.max(this.end, endOf(entry));
  }

  /** A later initialiser of a whole aggregate takes the place of all that was said of its parts. */
  forget(whole: Subobject): void {
    if (!isAggregate(whole.type)) return;
    const end = Math.min(endOf(whole), this.end);
    for (let offset = whole.offset; offset < end; offset++) {
      for (const entry of this.byOffset.get(offset) ?? [])
        if (endOf(entry) <= end) this.struck.add(entry);
      this.byOffset.delete(offset);
    }
  }

  /** The entries from index `first` on that have not been struck out. */
  since(first: number): Initialiser {
    return this.entries.slice(first).filter((entry) => !this.struck.has(entry));
  }
}

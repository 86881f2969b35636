import { textAt } from '../../pdp11/bytes';
import { readScattered, type ReadMemory } from './scattered-memory';
import type { Row, UnnamedRow } from './table';

const NAME_BYTES = 24;

/** By address, the texts that one sweep has read: many tasks may share one. */
export type NameTexts = Map<number, Uint8Array>;

interface Known extends Pick<Row, 'name' | 'stack' | 'turns'> {
  namePointer: number;
}

/** A name is read once, unless its row seems to have gone to another task. */
export class TaskNames {
  private readonly known = new Map<number, Known>();

  constructor(
    private readonly read: ReadMemory,
    private readonly gapBytes: number,
  ) {}

  /** The rows that are in use, with their names. */
  async add(batch: UnnamedRow[], texts: NameTexts): Promise<Row[]> {
    const used = batch.filter(({ row }) => row.state !== 'free');
    const unknown = used.filter((each) => each.namePointer && !this.isKnown(each));
    const pointers = unknown.map(({ namePointer }) => namePointer!).filter((at) => !texts.has(at));
    const fresh = await readScattered(this.read, pointers, NAME_BYTES, this.gapBytes);
    fresh.forEach((text, pointer) => texts.set(pointer, text));
    return used.map((each) => {
      const { row, namePointer } = each;
      if (!namePointer) return row;
      const name = unknown.includes(each)
        ? textAt(texts.get(namePointer)!, 0, NAME_BYTES) || row.name
        : this.known.get(row.id)!.name;
      return this.remember({ row: { ...row, name }, namePointer });
    });
  }

  /** For a row that has its name already. */
  remember({ row, namePointer = 0 }: UnnamedRow): Row {
    const { id, name, stack, turns } = row;
    this.known.set(id, { name, namePointer, stack, turns });
    return row;
  }

  forget(id: number): void {
    this.known.delete(id);
  }

  /** A row that the records describe has no stack's address. */
  private isKnown({ row: { id, stack, turns = 0 }, namePointer }: UnnamedRow): boolean {
    const known = this.known.get(id);
    if (!known || known.namePointer !== namePointer || (known.turns ?? 0) > turns) return false;
    return stack === undefined || known.stack === undefined || stack === known.stack;
  }
}

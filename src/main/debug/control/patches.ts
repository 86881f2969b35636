import { UserError } from '../../../shared/errors';
import type { Tracee } from '../../cp/process';
import type { Journal } from '../history/journal';
import { octal } from '../machine';
import type { MemorySource } from '../memory';
import type { Symbols } from '../program/symbols';

interface Patch {
  word: number;
  original: number;
}

/**
 * The words that the debugger has changed in a program, and the program's memory as it would be
 * without them. They stay in place while it is stopped, since each change costs time on the line.
 */
export class Patches implements MemorySource {
  private readonly placed = new Map<number, Patch>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly tracee: Tracee,
    private readonly symbols: Symbols,
    private readonly journal?: Journal,
  ) {}

  /** Makes the patches in memory exactly these: a word for each address. */
  set(wanted: ReadonlyMap<number, number>): Promise<void> {
    return this.inTurn(() => this.change(wanted));
  }

  conceal<T>(work: () => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const before = new Map([...this.placed].map(([address, { word }]) => [address, word]));
      await this.change(new Map());
      const result = await work();
      await this.change(before);
      return result;
    });
  }

  /** Takes out the patch at this address, and any in the trap handler or the vectors. */
  without(address: number): Promise<void> {
    return this.keep((each) => each !== address && each >= this.symbols.executable.handlerEnd);
  }

  /** Takes out the patches outside the text at each stop, since the program may reuse its stack. */
  clearStack(): Promise<void> {
    return this.keep((address) => this.symbols.isText(address));
  }

  readable(address: number): number {
    return this.tracee.readable(address);
  }

  read(address: number, count: number): Promise<Uint8Array> {
    return this.inTurn(async () => {
      const bytes = Uint8Array.from(await this.tracee.read(address, count));
      for (const [at, { original }] of this.within(address, count)) {
        // A typed array ignores the byte that falls outside it.
        [bytes[at - address], bytes[at - address + 1]] = [original & 0xff, original >> 8];
      }
      return bytes;
    });
  }

  write(address: number, bytes: Uint8Array): Promise<void> {
    return this.inTurn(async () => {
      if (address + bytes.length > this.tracee.writableEnd) {
        throw new UserError(
          'That memory belongs to the communication package, and cannot be changed.',
        );
      }
      await Promise.all(this.within(address, bytes.length).map(([at]) => this.restore(at)));
      await this.tracee.write(address, bytes);
    });
  }

  private keep(test: (address: number) => boolean): Promise<void> {
    return this.inTurn(() => {
      const kept = [...this.placed].filter(([address]) => test(address));
      return this.change(new Map(kept.map(([address, { word }]) => [address, word])));
    });
  }

  private within(address: number, count: number): [number, Patch][] {
    // Text with an address space of its own is not among the data.
    if (this.symbols.executable.dataAddress === 0) return [];
    return [...this.placed].filter(([at]) => at + 2 > address && at < address + count);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  /** The writes are issued together, so that they share an exchange. */
  private async change(wanted: ReadonlyMap<number, number>): Promise<void> {
    const stale = [...this.placed.keys()].filter((address) => !wanted.has(address));
    const fresh = [...wanted].filter(([address, word]) => this.placed.get(address)?.word !== word);
    await Promise.all([
      ...stale.map((address) => this.restore(address)),
      ...fresh.map(([address, word]) => this.place(address, word)),
    ]);
  }

  private async place(address: number, word: number): Promise<void> {
    const original =
      this.placed.get(address)?.original ??
      this.symbols.fixedCodeAt(address) ??
      (await this.tracee.readText(address));
    if (original === undefined)
      throw new UserError(`There is no code at ${octal(address)} for a breakpoint.`);
    this.placed.set(address, { word, original });
    this.journal?.notePatch(address, word, original);
    await this.tracee.writeText(address, word);
  }

  private async restore(address: number): Promise<void> {
    const { word, original } = this.placed.get(address)!;
    this.placed.delete(address);
    const isOurs = this.symbols.isText(address) || (await this.tracee.readText(address)) === word;
    if (isOurs) await this.tracee.writeText(address, original);
  }
}

/**
 * Variables that nothing uses, but that a `.debug` record names: those of code compiled with `-g`.
 *
 * Every build that is run has `-g`, so keeping them must not stop a program from fitting. They are
 * kept smallest first, up to a small total, and never if that would bring in code. Of each of the
 * rest the debug file gets the initial value, which nothing can have changed.
 */
import { roundUpToWord, setWordAt, wordAt } from '../../pdp11/bytes';
import { isDefinition, type Fragment, type Target } from '../../pdp11/object-file';
import type { GlobalName, Module } from './resolve';

export const MOST_UNUSED_BYTES = 512;

/** A fragment of data or bss, or a common block. */
interface Storage {
  module: Module;
  /** Absent for a common block. */
  index?: number;
  common?: GlobalName;
}

/** A variable that is left out. Zeros at its end are omitted; null is part of an address that is gone. */
export type InitialValue = [symbol: string, bytes: (number | null)[]];

const fragmentOf = ({ module, index }: Storage): Fragment | undefined =>
  module.object.fragments[index ?? -1];

const identityOf = (storage: Storage): object => storage.common ?? fragmentOf(storage)!;

const isKept = ({ module, index, common }: Storage): boolean =>
  common ? common.reached : module.live[index!];

const sizeOf = (storage: Storage): number =>
  roundUpToWord(fragmentOf(storage)?.size ?? storage.common!.meaning!.symbol.value);

export class UnusedData {
  private readonly unused = new Map<object, Storage>();

  constructor(
    modules: readonly Module[],
    private readonly globals: ReadonlyMap<string, GlobalName>,
  ) {
    for (const module of modules) {
      for (const address of module.object.debugRecords.flatMap(({ addresses }) => addresses)) {
        const storage = this.storageOf(module, address);
        if (
          typeof storage === 'object' &&
          !isKept(storage) &&
          fragmentOf(storage)?.section !== 'text'
        )
          this.unused.set(identityOf(storage), storage);
      }
    }
  }

  /** Marks as live what fits in `room` bytes. Says if it marked any. */
  keep(room: number): boolean {
    const total = (all: Storage[]): number => all.reduce((sum, each) => sum + sizeOf(each), 0);
    const groups = [...this.unused.values()]
      .map((storage) => this.withReferents(storage))
      .filter((group) => group !== undefined)
      .sort((a, b) => total(a) - total(b));
    let left = room;
    for (const group of groups) {
      const needed = total(group.filter((storage) => !isKept(storage)));
      if (needed > left) continue;
      left -= needed;
      for (const { module, index, common } of group) {
        if (common) common.reached = true;
        else module.live[index!] = true;
      }
    }
    return left < room;
  }

  /** Of the module's variables that are still left out. */
  initialValues(module: Module, addressOf: (target: Target) => number | undefined): InitialValue[] {
    if (this.unused.size === 0) return [];
    return module.object.symbols.flatMap((symbol, index): InitialValue[] => {
      const storage = this.storageOf(module, { kind: 'symbol', index });
      if (typeof storage !== 'object' || storage.module !== module) return [];
      if (isKept(storage) || !this.unused.has(identityOf(storage))) return [];
      const fragment = fragmentOf(storage);
      const bytes = fragment ? contentsOf(fragment, addressOf).slice(symbol.value) : [];
      return [[symbol.name, bytes.slice(0, bytes.findLastIndex((byte) => byte !== 0) + 1)]];
    });
  }

  private storageOf(module: Module, { kind, index }: Target): Storage | 'none' | 'undefined' {
    if (kind === 'absolute') return 'none';
    if (kind === 'fragment') return { module, index };
    const own = module.object.symbols[index];
    const global = this.globals.get(own.name);
    const isLocal = own.binding === 'local' && isDefinition(own);
    const meaning = isLocal ? { module, symbol: own } : global?.meaning;
    if (!meaning) return 'undefined';
    const { symbol } = meaning;
    if (symbol.kind === 'common') return { module: meaning.module, common: global };
    return symbol.kind === 'relative' ? { module: meaning.module, index: symbol.fragment } : 'none';
  }

  /** It and the dropped data that it points to; nothing if it needs code or a name that is not there. */
  private withReferents(first: Storage): Storage[] | undefined {
    const group = new Map([[identityOf(first), first]]);
    for (const storage of group.values()) {
      const fragment = fragmentOf(storage);
      if (fragment?.section === 'text') return undefined;
      for (const relocation of fragment?.relocations ?? []) {
        const next = this.storageOf(storage.module, relocation);
        if (next === 'undefined') return undefined;
        if (next !== 'none' && !isKept(next)) group.set(identityOf(next), next);
      }
    }
    return [...group.values()];
  }
}

function contentsOf(
  { bytes, relocations }: Fragment,
  addressOf: (target: Target) => number | undefined,
): (number | null)[] {
  const linked = Uint8Array.from(bytes);
  const gone = new Set<number>();
  for (const relocation of relocations) {
    const [address, at] = [addressOf(relocation), relocation.offset];
    if (address === undefined) gone.add(at).add(at + 1);
    else setWordAt(linked, at, wordAt(linked, at) + address);
  }
  return Array.from(linked, (byte, at) => (gone.has(at) ? null : byte));
}

/** Places the fragments that a program needs and fills in their addresses. */
import { BuildError, buildError } from '../../../shared/diagnostic';
import { ADDRESS_SPACE, roundUpToWord, setWordAt, WORD_MASK, wordAt } from '../../pdp11/bytes';
import type { Fragment, ObjectSymbol, Section, Target } from '../../pdp11/object-file';
import type { LinkInput } from './inputs';
import { resolveNames, type GlobalName, type Module } from './resolve';
import { reportUndefined } from './undefined-names';
import { MOST_UNUSED_BYTES, UnusedData, type InitialValue } from './unused-data';

export interface LinkOptions {
  /** The address of the first byte of text. Default: 0. */
  origin?: number;
  /** Values for names that no object defines. */
  symbols?: Readonly<Record<string, number>>;
  /** A reference to one of these names means the other. */
  aliases?: Readonly<Record<string, string>>;
  /** Names to keep, and to search the archives for, even if nothing refers to them. */
  roots?: readonly string[];
  /** Names to keep wherever they are defined, but not to search for. */
  weakRoots?: readonly string[];
}

export interface LinkedSymbol {
  name: string;
  value: number;
  type: Section | 'absolute' | 'register';
  global: boolean;
  /** Of data and bss: the bytes to the end of its fragment, which in C is the variable's size. */
  size?: number;
}

export interface PlacedFragment {
  fragment: Fragment;
  address: number;
}

export interface PlacedModule extends Module {
  /** Those that were kept. */
  fragments: PlacedFragment[];
  symbols: LinkedSymbol[];
  /** `undefined` for what was dropped or is not defined. */
  addressOf(target: Target): number | undefined;
  /** Its variables that were compiled with `-g`, and dropped. */
  leftOut(): InitialValue[];
}

export interface Sizes {
  textSize: number;
  dataSize: number;
  bssSize: number;
}

export interface LinkResult extends Sizes {
  /** Text, then data. */
  image: Uint8Array;
  symbols: LinkedSymbol[];
  modules: PlacedModule[];
}

/** The linker's names for the ends of the sections. */
export const SECTION_ENDS: Readonly<Record<Section, string>> = {
  text: '_etext',
  data: '_edata',
  bss: '_end',
};

/** Gives addresses in order: every module's text, then data, then bss, then the common blocks. */
class Placement {
  readonly ends = { text: 0, data: 0, bss: 0 };
  private readonly starts = new Map<Module, (number | undefined)[]>();
  private readonly commons = new Map<string, number>();

  constructor(modules: Module[], globals: Iterable<GlobalName>, origin: number) {
    let next = origin;
    const take = (size: number): number => (next += roundUpToWord(size)) - roundUpToWord(size);
    for (const module of modules) this.starts.set(module, []);
    for (const section of ['text', 'data', 'bss'] as const) {
      for (const [{ object, live }, starts] of this.starts) {
        object.fragments.forEach((fragment, index) => {
          if (fragment.section === section && live[index]) starts[index] = take(fragment.size);
        });
      }
      this.ends[section] = next;
    }
    for (const { name, meaning, reached } of globals) {
      if (reached && meaning?.symbol.kind === 'common') {
        this.commons.set(name, take(meaning.symbol.value));
      }
    }
    this.ends.bss = next;
  }

  fragmentAddress(module: Module, index: number): number | undefined {
    return this.starts.get(module)?.[index];
  }

  /** Where this module's own definition was placed; nothing if it was dropped or is undefined. */
  locate(module: Module, symbol: ObjectSymbol): LinkedSymbol | undefined {
    const { name, kind, fragment, value } = symbol;
    const global = symbol.binding !== 'local';
    if (kind === 'undefined') return undefined;
    if (kind === 'absolute' || kind === 'register') return { name, value, type: kind, global };
    const start =
      kind === 'common' ? this.commons.get(name) : this.fragmentAddress(module, fragment);
    if (start === undefined) return undefined;
    if (kind === 'common') return { name, value: start, type: 'bss', global, size: value };
    const { section: type, size } = module.object.fragments[fragment];
    const located = { name, value: (start + value) & WORD_MASK, type, global };
    return type === 'text' ? located : { ...located, size: size - value };
  }
}

function sizesOf({ ends }: Placement, origin: number): Sizes {
  const textSize = ends.text - origin;
  const dataSize = ends.data - ends.text;
  const bssSize = ends.bss - ends.data;
  const room = ADDRESS_SPACE - origin;
  if (ends.bss > ADDRESS_SPACE || Math.max(textSize, dataSize, bssSize) > WORD_MASK) {
    throw buildError(
      `the program needs ${ends.bss - origin} bytes (text ${textSize}, data ${dataSize}, bss ${bssSize}), but a PDP-11 has addresses for only ${room}`,
    );
  }
  return { textSize, dataSize, bssSize };
}

function copyInto(image: Uint8Array, origin: number, module: PlacedModule): void {
  for (const { fragment, address } of module.fragments) {
    if (fragment.section === 'bss') continue;
    image.set(fragment.bytes, address - origin);
    for (const relocation of fragment.relocations) {
      const at = address - origin + relocation.offset;
      const change = (module.addressOf(relocation) ?? 0) - (relocation.pcRelative ? address : 0);
      setWordAt(image, at, wordAt(image, at) + change);
    }
  }
}

/** Faults, such as undefined names, are thrown as a BuildError. The inputs are not changed. */
export function link(inputs: readonly LinkInput[], options: LinkOptions = {}): LinkResult {
  const { origin = 0, symbols: given = {}, roots = [], weakRoots } = options;
  const aliases = new Map(Object.entries(options.aliases ?? {}));
  const provided = new Set([...Object.keys(given), ...Object.values(SECTION_ENDS)]);
  const { modules, globals, errors } = resolveNames(inputs, {
    provided,
    aliases,
    roots,
    weakRoots,
  });
  const missing = [...globals.values()].filter(
    ({ name, meaning }) => !meaning && !provided.has(name),
  );
  errors.push(...reportUndefined(missing));
  if (errors.length > 0) throw new BuildError(errors);

  const place = (): Placement => new Placement(modules, globals.values(), origin);
  const bare = place();
  const unused = new UnusedData(modules, globals);
  const room = Math.min(MOST_UNUSED_BYTES, WORD_MASK - bare.ends.bss);
  const placement = unused.keep(room) ? place() : bare;
  const sizes = sizesOf(placement, origin);
  const ownSymbols = [
    ...Object.entries(given).map(([name, value]) => ({ name, value, type: 'absolute' as const })),
    ...(['text', 'data', 'bss'] as const).map((type) => ({
      name: SECTION_ENDS[type],
      value: placement.ends[type],
      type,
    })),
  ]
    .filter(({ name }) => !globals.get(name)?.meaning)
    .map((symbol): LinkedSymbol => ({ ...symbol, value: symbol.value & WORD_MASK, global: true }));

  function symbolValue(module: Module, symbol: ObjectSymbol): number | undefined {
    const local = symbol.binding === 'local' ? placement.locate(module, symbol) : undefined;
    if (local) return local.value;
    const name = aliases.get(symbol.name) ?? symbol.name;
    const meaning = globals.get(name)?.meaning;
    if (meaning) return placement.locate(meaning.module, meaning.symbol)?.value;
    return ownSymbols.find((own) => own.name === name)?.value;
  }

  const placed = modules.map((module): PlacedModule => {
    const { fragments, symbols } = module.object;
    const prevails = (symbol: ObjectSymbol): boolean =>
      symbol.binding === 'local' || globals.get(symbol.name)?.meaning?.symbol === symbol;
    return {
      ...module,
      fragments: fragments.flatMap((fragment, index) => {
        const address = placement.fragmentAddress(module, index);
        return address === undefined ? [] : [{ fragment, address }];
      }),
      symbols: symbols.filter(prevails).flatMap((symbol) => placement.locate(module, symbol) ?? []),
      addressOf({ kind, index }) {
        if (kind === 'absolute') return 0;
        if (kind === 'fragment') return placement.fragmentAddress(module, index);
        return symbolValue(module, symbols[index]);
      },
      leftOut() {
        return unused.initialValues(module, this.addressOf);
      },
    };
  });

  const image = new Uint8Array(sizes.textSize + sizes.dataSize);
  for (const module of placed) copyInto(image, origin, module);
  const symbols = [...placed.flatMap((module) => module.symbols), ...ownSymbols];
  return { ...sizes, image, symbols, modules: placed };
}

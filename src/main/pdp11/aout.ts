/** The a.out format: V6's, and GNU's variant, which keeps names of any length in a string table. */
import { FormatError, setWordAt, textAt, wordAt } from './bytes';

export const AOUT_MAGIC = {
  /** Data follows text. */
  plain: 0o407,
  /** Text is read-only, and data starts at the next 8 KB boundary. */
  sharedText: 0o410,
  /** Text and data each have an address space. */
  separateData: 0o411,
} as const;

export interface AoutHeader {
  magic: number;
  textSize: number;
  dataSize: number;
  bssSize: number;
  entry: number;
}

/** The low five bits of a symbol's type. */
export const SYMBOL_TYPES = {
  undefined: 0,
  absolute: 1,
  text: 2,
  data: 3,
  bss: 4,
  register: 0o24,
  file: 0o37,
} as const;
export type SymbolType = keyof typeof SYMBOL_TYPES;
export const EXTERNAL = 0o40;

export interface AoutSymbol {
  name: string;
  type: number;
  value: number;
  /** Only GNU's debugging symbols have one. */
  description?: number;
}

export interface Aout {
  dialect: 'v6' | 'gnu';
  header: AoutHeader;
  /** Text, then data. */
  contents: Uint8Array;
  /** One word for each word of `contents`; absent if none needs it. */
  relocation: Uint8Array | undefined;
  symbols: AoutSymbol[];
}

const HEADER_SIZE = 16;
const V6_NAME_SIZE = 8;
const V6_SYMBOL_SIZE = 12;
const GNU_SYMBOL_SIZE = 8;
const LONGEST_GNU_NAME = 0o200000;
const PAGE_SIZE = 0o20000;
/** The header has one word for the size of the symbol table. */
export const MOST_V6_SYMBOLS = Math.floor(0o177777 / V6_SYMBOL_SIZE);

const TYPE_NAMES = new Map(
  Object.entries(SYMBOL_TYPES).map(([name, type]) => [type as number, name as SymbolType]),
);

/** V6's assembler also records instruction names, each with a type of its own: they are numbers. */
export function symbolTypeOf({ type }: AoutSymbol): SymbolType {
  return TYPE_NAMES.get(type & (EXTERNAL - 1)) ?? 'absolute';
}

/** Whether this is one of GCC's stabs. Two stab types are also plain types; the name decides. */
export function isStab({ type, name, description }: AoutSymbol): boolean {
  if (description === undefined) return false;
  return type > (EXTERNAL | SYMBOL_TYPES.bss) || name.includes(':') || name === '';
}

export function isAout(bytes: Uint8Array): boolean {
  return bytes.length >= 2 && Object.values<number>(AOUT_MAGIC).includes(wordAt(bytes, 0));
}

export function dataAddress({ magic, textSize }: AoutHeader): number {
  if (magic === AOUT_MAGIC.separateData) return 0;
  return magic === AOUT_MAGIC.sharedText ? Math.ceil(textSize / PAGE_SIZE) * PAGE_SIZE : textSize;
}

function v6Symbols(table: Uint8Array): AoutSymbol[] {
  return Array.from({ length: Math.floor(table.length / V6_SYMBOL_SIZE) }, (_, index) => {
    const at = index * V6_SYMBOL_SIZE;
    return {
      name: textAt(table, at, at + V6_NAME_SIZE),
      type: wordAt(table, at + V6_NAME_SIZE),
      value: wordAt(table, at + V6_NAME_SIZE + 2),
    };
  });
}

function gnuSymbols(table: Uint8Array, strings: Uint8Array): AoutSymbol[] {
  return Array.from({ length: Math.floor(table.length / GNU_SYMBOL_SIZE) }, (_, index) => {
    const at = index * GNU_SYMBOL_SIZE;
    const nameAt = wordAt(table, at + 2);
    if (nameAt >= strings.length) throw new FormatError('its symbol table is damaged');
    return {
      name: nameAt === 0 ? '' : textAt(strings, nameAt, nameAt + LONGEST_GNU_NAME),
      type: table[at + 4],
      value: wordAt(table, at + 6),
      description: wordAt(table, at),
    };
  });
}

/** A string table begins with its own size, high word first. */
function isStringTable(bytes: Uint8Array): boolean {
  if (bytes.length < 4) return false;
  const size = wordAt(bytes, 0) * 0o200000 + wordAt(bytes, 2);
  // In an archive the file may have been padded to an even length.
  return size === bytes.length || size === bytes.length - 1;
}

export function decodeAout(bytes: Uint8Array): Aout {
  if (!isAout(bytes)) throw new FormatError('it is not a PDP-11 a.out file');
  if (bytes.length < HEADER_SIZE) throw new FormatError('it is cut short within its header');
  const [magic, textSize, dataSize, bssSize, symbolsSize, entry, , stripped] = Array.from(
    { length: HEADER_SIZE / 2 },
    (_, index) => wordAt(bytes, 2 * index),
  );
  const contentsEnd = HEADER_SIZE + textSize + dataSize;
  const symbolsAt = stripped ? contentsEnd : contentsEnd + textSize + dataSize;
  if (bytes.length < contentsEnd) {
    throw new FormatError(`it is cut short: ${bytes.length} bytes of at least ${contentsEnd}`);
  }
  const table = bytes.subarray(symbolsAt, symbolsAt + symbolsSize);
  const rest = bytes.subarray(symbolsAt + symbolsSize);
  const dialect = isStringTable(rest) ? 'gnu' : 'v6';
  return {
    dialect,
    header: { magic, textSize, dataSize, bssSize, entry },
    contents: bytes.subarray(HEADER_SIZE, contentsEnd),
    relocation: stripped ? undefined : bytes.subarray(contentsEnd, symbolsAt),
    symbols: dialect === 'gnu' ? gnuSymbols(table, rest) : v6Symbols(table),
  };
}

/** GNU's assembler leaves out a relocation that is all zeros; only its linker defines `_etext`. */
export function isLinked({ dialect, relocation, symbols }: Aout): boolean {
  if (relocation) return false;
  return dialect === 'v6' || symbols.some(({ name }) => /^_+etext$/.test(name));
}

/** Whether the file is just as long as its header says. An executable runs even if it is not. */
export function isWhole(bytes: Uint8Array, { dialect, contents, relocation }: Aout): boolean {
  const size = HEADER_SIZE + contents.length * (relocation ? 2 : 1) + wordAt(bytes, 8);
  return dialect === 'gnu' || bytes.length === size;
}

/** A linked V6 file. Names are cut to eight bytes. */
export function encodeAout(
  header: AoutHeader,
  contents: Uint8Array,
  symbols: readonly AoutSymbol[],
): Uint8Array {
  const { magic, textSize, dataSize, bssSize, entry } = header;
  const symbolsSize = symbols.length * V6_SYMBOL_SIZE;
  const file = Buffer.alloc(HEADER_SIZE + contents.length + symbolsSize);
  const stripped = 1;
  [magic, textSize, dataSize, bssSize, symbolsSize, entry, 0, stripped].forEach((word, index) =>
    setWordAt(file, 2 * index, word),
  );
  file.set(contents, HEADER_SIZE);
  symbols.forEach(({ name, type, value }, index) => {
    const at = HEADER_SIZE + contents.length + index * V6_SYMBOL_SIZE;
    file.write(name, at, V6_NAME_SIZE);
    setWordAt(file, at + V6_NAME_SIZE, type);
    setWordAt(file, at + V6_NAME_SIZE + 2, value);
  });
  return file;
}

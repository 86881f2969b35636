/** Reads the relocatable a.out files of V6 and of GNU as objects with one fragment a section. */
import { advice } from '../../shared/remedies';
import {
  decodeAout,
  EXTERNAL,
  isLinked,
  isStab,
  isWhole,
  symbolTypeOf,
  type Aout,
  type AoutSymbol,
} from './aout';
import { FormatError, setWordAt, WORD_MASK, wordAt } from './bytes';
import { instructionLength, optionalSetOf, type InstructionSet } from './instructions';
import {
  SECTIONS,
  type Fragment,
  type ObjectFile,
  type ObjectSymbol,
  type Relocation,
  type Stab,
} from './object-file';

/** A relocation word: a symbol's number, what the word refers to, and whether it is relative. */
const PC_RELATIVE = 0o1;
const REFERS_TO = 0o16;
const REFERS_TO_SYMBOL = 0o10;
const SYMBOL_SHIFT = 4;
const MOST_NAMED_SYMBOLS = 0o200000 >> SYMBOL_SHIFT;

/** Function, source line, source file, included file, start and end of a block. */
const TEXT_STABS = new Set([0x24, 0x44, 0x64, 0x84, 0xc0, 0xe0]);
/** Static variables. GCC's choice between the two types does not tell their section. */
const STATIC_STABS = new Set([0x26, 0x28]);

/** Data among the code can pass for an instruction, so only the common sets are looked for. */
const EMULATED_SETS: readonly (InstructionSet | undefined)[] = ['extended', 'eis', 'fp11'];

function scanInstructionSets({ bytes, relocations }: Fragment): InstructionSet[] {
  const addresses = new Set(relocations.map(({ offset }) => offset));
  const sets = new Set<InstructionSet>();
  for (let offset = 0; offset < bytes.length;) {
    const word = addresses.has(offset) ? 0 : wordAt(bytes, offset);
    const set = optionalSetOf(word);
    if (set && EMULATED_SETS.includes(set)) sets.add(set);
    offset += instructionLength(word);
  }
  return [...sets];
}

/** In the file, addresses count from the start of text. These are where the sections start. */
function sectionStarts({ header: { textSize, dataSize } }: Aout): number[] {
  return [0, textSize, textSize + dataSize];
}

function toSymbol(symbol: AoutSymbol, starts: number[]): ObjectSymbol {
  const { name, value } = symbol;
  const type = symbolTypeOf(symbol);
  const binding = symbol.type & EXTERNAL ? 'global' : 'local';
  if (type === 'text' || type === 'data' || type === 'bss') {
    const fragment = SECTIONS.indexOf(type);
    return {
      name,
      binding,
      kind: 'relative',
      fragment,
      value: (value - starts[fragment]) & WORD_MASK,
    };
  }
  if (type === 'undefined') {
    return { name, binding, kind: value ? 'common' : 'undefined', fragment: 0, value };
  }
  return { name, binding, kind: type === 'register' ? type : 'absolute', fragment: 0, value };
}

function toStab({ name, type, value, description = 0 }: AoutSymbol, starts: number[]): Stab {
  const stab = { type, description, text: name };
  if (!TEXT_STABS.has(type) && !STATIC_STABS.has(type)) {
    return { ...stab, kind: 'absolute', index: 0, offset: value };
  }
  const index = TEXT_STABS.has(type) ? 0 : starts.findLastIndex((start) => start <= value);
  return { ...stab, kind: 'fragment', index, offset: value - starts[index] };
}

/** Also makes each word of `bytes` count from its target's section instead of from text. */
function toRelocations(
  bytes: Uint8Array,
  words: Uint8Array,
  ownStart: number,
  starts: number[],
  symbolIndexes: (number | undefined)[],
): Relocation[] {
  const relocations: Relocation[] = [];
  for (let offset = 0; offset < bytes.length; offset += 2) {
    const word = wordAt(words, offset);
    if (word === 0) continue;
    const pcRelative = (word & PC_RELATIVE) !== 0;
    const refersTo = word & REFERS_TO;
    const symbol = symbolIndexes[word >> SYMBOL_SHIFT];
    let change = pcRelative ? ownStart : 0;
    if (refersTo === 0) relocations.push({ offset, pcRelative, kind: 'absolute', index: 0 });
    else if (refersTo < REFERS_TO_SYMBOL) {
      const index = refersTo / 2 - 1;
      change -= starts[index];
      relocations.push({ offset, pcRelative, kind: 'fragment', index });
    } else if (refersTo === REFERS_TO_SYMBOL && symbol !== undefined) {
      relocations.push({ offset, pcRelative, kind: 'symbol', index: symbol });
    } else throw new FormatError('its relocation is damaged');
    setWordAt(bytes, offset, wordAt(bytes, offset) + change);
  }
  return relocations;
}

export function decodeAoutObject(file: Uint8Array): ObjectFile {
  const aout = decodeAout(file);
  const { header, contents, relocation = new Uint8Array(contents.length), dialect } = aout;
  if (isLinked(aout)) throw new FormatError(`it is already linked; ${advice('runLinked')}`);
  const sizes = [header.textSize, header.dataSize, header.bssSize];
  if (!isWhole(file, aout) || (header.textSize | header.dataSize) & 1) {
    throw new FormatError('the object file is damaged or cut short; build it again');
  }
  const isExternal = (symbol: AoutSymbol): boolean =>
    !isStab(symbol) && symbolTypeOf(symbol) === 'undefined';
  if (aout.symbols.slice(MOST_NAMED_SYMBOLS).some(isExternal)) {
    throw new FormatError(
      `it has more symbols than the ${MOST_NAMED_SYMBOLS} that a relocation can name; split the source, or ${advice('fewerSymbols')}`,
    );
  }
  const starts = sectionStarts(aout);
  const symbols: ObjectSymbol[] = [];
  const symbolIndexes = aout.symbols.map((symbol) =>
    isStab(symbol) || symbolTypeOf(symbol) === 'file'
      ? undefined
      : symbols.push(toSymbol(symbol, starts)) - 1,
  );
  const fragments = SECTIONS.map((section, index): Fragment => {
    const start = starts[index];
    const bytes = Uint8Array.from(contents.subarray(start, start + sizes[index]));
    return {
      section,
      size: sizes[index] + (sizes[index] & 1),
      bytes,
      relocations: toRelocations(bytes, relocation.subarray(start), start, starts, symbolIndexes),
      droppable: false,
      instructionSets: [],
      lines: [],
    };
  });
  fragments[0].instructionSets = scanInstructionSets(fragments[0]);
  const stabs = aout.symbols.filter(isStab).map((symbol) => toStab(symbol, starts));
  return { format: dialect, fragments, symbols, sourceFiles: [], debugRecords: [], stabs };
}

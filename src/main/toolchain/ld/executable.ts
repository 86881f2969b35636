/** The one reader of executables: ours, with their debug files, and V6's. */
import { advice } from '../../../shared/remedies';
import { readInputFile } from '../../host/files';
import {
  dataAddress,
  decodeAout,
  EXTERNAL,
  isStab,
  symbolTypeOf,
  type Aout,
  type AoutHeader,
} from '../../pdp11/aout';
import { FormatError } from '../../pdp11/bytes';
import type { InstructionSet } from '../../pdp11/instructions';
import { isSpsObject } from '../../pdp11/object-file';
import {
  buildIdOf,
  parseDebugFile,
  readDebugText,
  type DebugFile,
  type DebugProblem,
} from './debug-file';
import { decoding } from './inputs';
import { SECTION_ENDS, type LinkedSymbol } from './link';
import {
  HANDLER_END_SYMBOL,
  PACKAGES_SYMBOL,
  packagesFromBits,
  packagesNeeded,
  SETS_SYMBOL,
  setsFromBits,
  type EmulationPackage,
  type Processor,
} from './packages';

export interface SymbolOffset {
  name: string;
  offset: number;
}

export interface Executable {
  header: AoutHeader;
  /** Text, then data, as in the file. Only magic 0407 has them so in memory too. */
  image: Uint8Array;
  /** Where data begins in memory. */
  dataAddress: number;
  /** With their full names if the debug file matches. */
  symbols: LinkedSymbol[];
  /** `ldm -m` made it; an ordinary V6 program has no trap handler. */
  hasTrapHandler: boolean;
  /** Where the program's own text begins, after the trap handler and emulation; else 0. */
  handlerEnd: number;
  /** The same for any two files with the same text and data. */
  buildId: string;
  /** The instruction sets beyond the base that its own code and its libraries use. */
  instructionSets: InstructionSet[];
  packages: EmulationPackage[];
  debug: DebugFile | undefined;
  debugProblem: DebugProblem | undefined;
  /** With no debug file, a long name is matched by its first eight letters if that is unambiguous. */
  addressOf(name: string): number | undefined;
  /** The nearest label at or below an address within the program. */
  symbolAt(address: number): SymbolOffset | undefined;
}

const V6_NAME_LENGTH = 8;

function symbolsOf(aout: Aout): LinkedSymbol[] {
  return aout.symbols.flatMap((symbol) => {
    const type = symbolTypeOf(symbol);
    if (isStab(symbol) || type === 'undefined' || type === 'file') return [];
    return { name: symbol.name, value: symbol.value, type, global: (symbol.type & EXTERNAL) !== 0 };
  });
}

/** Finds labels by address. Of several at one address it prefers a global, and then the first. */
export function labelFinder(
  symbols: readonly LinkedSymbol[],
): (address: number) => SymbolOffset | undefined {
  const ends = Object.values(SECTION_ENDS);
  const labels = symbols
    .filter(({ type, name }) => type !== 'absolute' && type !== 'register' && !ends.includes(name))
    .sort((a, b) => b.value - a.value || Number(b.global) - Number(a.global));
  return (address) => {
    let [low, high] = [0, labels.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (labels[middle].value <= address) high = middle;
      else low = middle + 1;
    }
    const label = labels.at(low);
    return label && { name: label.name, offset: address - label.value };
  };
}

function valueOf(symbols: LinkedSymbol[], name: string): number | undefined {
  const named = symbols.filter((symbol) => symbol.name === name);
  return (named.find(({ global }) => global) ?? named.at(0))?.value;
}

function valueOfCutName(symbols: LinkedSymbol[], name: string): number | undefined {
  const named = symbols.filter((symbol) => symbol.name === name.slice(0, V6_NAME_LENGTH));
  return named.length === 1 ? named[0].value : undefined;
}

/** A file that is no executable is thrown as a BuildError about `name`. */
export function parseExecutable(bytes: Uint8Array, debugText?: string, name = 'a.out'): Executable {
  const aout = decoding(name, () => {
    if (!isSpsObject(bytes)) return decodeAout(bytes);
    throw new FormatError(`it is an object, not a program; ${advice('linkObject')}`);
  });
  const { header, contents: image } = aout;
  const parsed = debugText === undefined ? 'missing' : parseDebugFile(debugText, image);
  const debug = typeof parsed === 'string' ? undefined : parsed;
  const ownSymbols = symbolsOf(aout);
  const symbols = debug?.symbols ?? ownSymbols;
  const sets = valueOf(ownSymbols, SETS_SYMBOL);
  const end = Math.max(header.textSize, dataAddress(header) + header.dataSize + header.bssSize);
  let findLabel: ReturnType<typeof labelFinder> | undefined;
  return {
    header,
    image,
    dataAddress: dataAddress(header),
    symbols,
    // V6 leaves the entry word zero, so this holds of a stripped file too.
    hasTrapHandler: sets !== undefined || header.entry !== 0,
    handlerEnd: valueOf(ownSymbols, HANDLER_END_SYMBOL) ?? 0,
    buildId: buildIdOf(image),
    instructionSets: setsFromBits(sets ?? 0),
    packages: packagesFromBits(valueOf(ownSymbols, PACKAGES_SYMBOL) ?? 0),
    debug,
    debugProblem: typeof parsed === 'string' ? parsed : undefined,
    addressOf: (wanted) =>
      valueOf(symbols, wanted) ?? (debug ? undefined : valueOfCutName(symbols, wanted)),
    symbolAt: (address) =>
      address < end ? (findLabel ??= labelFinder(symbols))(address) : undefined,
  };
}

/** Reads NAME, and NAME.dbg if it is there. */
export function readExecutable(path: string, name = path): Executable {
  return parseExecutable(readInputFile(path, name), readDebugText(path), name);
}

/** The emulation packages that a program needs on this processor but was linked without. */
export function missingPackages(executable: Executable, processor: Processor): EmulationPackage[] {
  const needed = packagesNeeded(executable.instructionSets, processor);
  return needed.filter((name) => !executable.packages.includes(name));
}

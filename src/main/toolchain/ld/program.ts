/** `ldm`: links a program with its trap handler, start-up code, emulation packages and libc. */
import { buildError } from '../../../shared/diagnostic';
import type { WholeOutput } from '../../host/output';
import { statusOf } from '../../host/paths';
import { AOUT_MAGIC, encodeAout, EXTERNAL, MOST_V6_SYMBOLS, SYMBOL_TYPES } from '../../pdp11/aout';
import type { InstructionSet } from '../../pdp11/instructions';
import { exportedNames, type ObjectSymbol } from '../../pdp11/object-file';
import { debugFilePath, encodeDebugFile } from './debug-file';
import { isObject, type LinkInput, type NamedObject } from './inputs';
import { bundledInput } from './libraries';
import { link, type LinkedSymbol, type LinkResult } from './link';
import { OWN_STACKS_SYMBOL, TASK_TABLE_SYMBOL } from './marks';
import {
  HANDLER_END_SYMBOL,
  PACKAGE_FACTS,
  PACKAGES,
  PACKAGES_SYMBOL,
  packagesNeeded,
  packagesToBits,
  SETS_SYMBOL,
  setsToBits,
  type EmulationPackage,
  type Processor,
} from './packages';
import { resolveNames } from './resolve';

const READ_BY_CP = [OWN_STACKS_SYMBOL, TASK_TABLE_SYMBOL];

export interface ProgramOptions {
  /** Without it the result is an ordinary V6 program, which starts at address 0. Default: true. */
  trapHandler?: boolean;
  /** The trap handler is one that needs no central processor. */
  standalone?: boolean;
  packages?: readonly EmulationPackage[];
  /** Adds the packages that this processor needs, and chooses the libc that suits it. */
  processor?: Processor;
  /** Searched after libc, as GCC's support library must be. */
  lastResorts?: readonly LinkInput[];
}

export interface LinkedProgram extends LinkResult {
  entry: number;
  /** Where the text of the trap handler and the packages ends. */
  handlerEnd: number;
  instructionSets: InstructionSet[];
  packages: EmulationPackage[];
}

const START = 'start';
const BOOT = 'sps.boot';

function defines(input: LinkInput, name: string): boolean {
  if (isObject(input)) return exportedNames(input.object).includes(name);
  return input.members.some(({ exports }) => exports.includes(name));
}

function wants({ object }: NamedObject, name: string): boolean {
  return object.symbols.some((symbol) => symbol.name === name && symbol.kind === 'undefined');
}

function usesFp11({ object }: NamedObject): boolean {
  return object.fragments.some(({ instructionSets }) => instructionSets.includes('fp11'));
}

/** Where the first object would have a program start, if it is not plain C. */
function ownStart(first: NamedObject, hasMain: boolean): ObjectSymbol | undefined {
  const { object } = first;
  const isText = (index: number): boolean => object.fragments[index].section === 'text';
  const label = object.symbols.find(
    ({ name, kind, fragment }) => name === START && kind === 'relative' && isText(fragment),
  );
  if (label && (!hasMain || wants(first, '_main'))) return { ...label, binding: 'global' };
  const isAssembly = object.format === 'v6' || object.sourceFiles.length > 0;
  const fragment = object.fragments.findIndex(({ size }, index) => size > 0 && isText(index));
  if (hasMain || !isAssembly || fragment < 0) return undefined;
  return { name: START, binding: 'global', kind: 'relative', fragment, value: 0 };
}

/** The user's inputs, so arranged that one of them defines `start`. */
function withStartUp(inputs: readonly LinkInput[]): LinkInput[] {
  const objects = inputs.filter(isObject);
  if (objects.some((object) => defines(object, START))) return [...inputs];
  const first = objects.at(0);
  const hasMain = inputs.some((input) => defines(input, '_main'));
  const start = first && ownStart(first, hasMain);
  if (!start) {
    const profiled = objects.some((object) => wants(object, 'mcount'));
    return [bundledInput(profiled ? 'mcrt0.o' : 'crt0.o'), ...inputs];
  }
  const object = { ...first.object, symbols: [...first.object.symbols, start] };
  return inputs.map((input) => (input === first ? { name: first.name, object } : input));
}

/** The objects, and the members that they take from the user's own archives. */
function objectsTaken(inputs: readonly LinkInput[]): NamedObject[] {
  if (inputs.every(isObject)) return [...inputs];
  return resolveNames(inputs, { provided: new Set(), aliases: new Map(), roots: [START] }).modules;
}

/**
 * Adds `csv` and `cret` when our C calls functions from V6's cc. If `main` is V6's too, it gets
 * none: it needs V6's libc, whose `fopen` and `getc` are not C89's.
 */
function supportForV6Functions(objects: NamedObject[]): LinkInput[] {
  const main = objects.find((each) => defines(each, '_main'));
  const lacksEntry =
    objects.some((each) => wants(each, 'csv')) && !objects.some((each) => defines(each, 'csv'));
  return lacksEntry && main && main.object.format !== 'v6' ? [bundledInput('csv.o')] : [];
}

/** The compiler marks each object that uses floating point with the convention that it follows. */
function chooseLibc(objects: NamedObject[], processor: Processor | undefined): string {
  if (objects.some((object) => wants(object, 'softfloat'))) return 'libc.a';
  const hardFloat = objects.some((object) => wants(object, 'hardfloat') || usesFp11(object));
  return hardFloat || (processor?.hasEis && processor.hasFloatingPoint) ? 'libc45.a' : 'libc.a';
}

/** Aliases that lead from vector 10 through each emulation package in turn to the trap handler. */
function chainOf(packages: readonly EmulationPackage[]): Record<string, string> {
  const entries = packages.map((name) => PACKAGE_FACTS[name].entry);
  const targets = [...entries, 'sps.illegal'];
  const links = ['sps.emulate', ...entries.map((entry) => `${entry}.next`)];
  return Object.fromEntries(links.map((name, index) => [name, targets[index]]));
}

function linkWith(
  inputs: readonly LinkInput[],
  options: ProgramOptions,
  asked: readonly EmulationPackage[],
): LinkedProgram {
  const { trapHandler = true, processor, lastResorts = [] } = options;
  const packages = PACKAGES.filter((name) => asked.includes(name));
  const firmwareFiles = [
    options.standalone ? 'standalone.o' : 'trap.o',
    ...packages.map((name) => PACKAGE_FACTS[name].file),
  ];
  const firmware = trapHandler ? firmwareFiles.map(bundledInput) : [];
  const own = withStartUp(inputs);
  const objects = objectsTaken(own);
  const libc = bundledInput(chooseLibc(objects, processor));
  // GCC does not mark the objects that need printf's floating point conversions.
  const gnuFloats = objects.some((each) => each.object.format === 'gnu' && usesFp11(each));
  const entryName = trapHandler ? BOOT : START;
  const linked = link(
    [...firmware, ...own, ...supportForV6Functions(objects), libc, ...lastResorts],
    {
      aliases: chainOf(packages),
      roots: [entryName, ...(gnuFloats ? ['fltused'] : [])],
      weakRoots: READ_BY_CP,
    },
  );
  // The firmware tries instructions only to learn whether the processor has them.
  const code = linked.modules.slice(firmware.length).flatMap(({ fragments }) => fragments);
  const instructionSets = [...new Set(code.flatMap(({ fragment }) => fragment.instructionSets))];
  const entry = linked.symbols.find(({ name, global }) => global && name === entryName)?.value ?? 0;
  if (!trapHandler && entry !== 0) {
    throw buildError('with no trap handler, start must come first in the first object; or use -m');
  }
  const handlerEnd = code.find(({ fragment }) => fragment.section === 'text')?.address ?? 0;
  return { ...linked, entry, handlerEnd, instructionSets, packages };
}

export function linkProgram(
  inputs: readonly LinkInput[],
  options: ProgramOptions = {},
): LinkedProgram {
  const { packages = [], processor } = options;
  const program = linkWith(inputs, options, packages);
  const needed = processor ? packagesNeeded(program.instructionSets, processor) : [];
  const lacking = needed.filter((name) => !packages.includes(name));
  return lacking.length > 0 ? linkWith(inputs, options, [...packages, ...lacking]) : program;
}

export function encodeProgram(program: LinkedProgram): Uint8Array {
  const { textSize, dataSize, bssSize, entry, image, symbols } = program;
  const mark = (name: string, value: number): LinkedSymbol => ({
    name,
    value,
    type: 'absolute',
    global: true,
  });
  const marks = [
    mark(HANDLER_END_SYMBOL, program.handlerEnd),
    mark(SETS_SYMBOL, setsToBits(program.instructionSets)),
    mark(PACKAGES_SYMBOL, packagesToBits(program.packages)),
  ];
  const room = MOST_V6_SYMBOLS - marks.length;
  const kept =
    symbols.length > room ? symbols.filter(({ global }) => global).slice(0, room) : symbols;
  const table = [...kept, ...(entry === 0 ? [] : marks)].map(({ name, value, type, global }) => ({
    name,
    value,
    type: SYMBOL_TYPES[type] | (global ? EXTERNAL : 0),
  }));
  return encodeAout({ magic: AOUT_MAGIC.plain, textSize, dataSize, bssSize, entry }, image, table);
}

/**
 * The executable and, beside it, its debug file, whose build id shows if only one was written.
 * `directory` is where the link was run.
 */
export function programOutputs(
  program: LinkedProgram,
  path: string,
  directory: string,
): WholeOutput[] {
  const kind = 'build product';
  const executable: WholeOutput = { path, kind, content: encodeProgram(program), mode: 0o777 };
  if (statusOf(path)?.isFile() === false) return [executable];
  return [
    executable,
    { path: debugFilePath(path), kind, content: encodeDebugFile(program, directory) },
  ];
}

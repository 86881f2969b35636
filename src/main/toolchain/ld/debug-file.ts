/** NAME.dbg: what a V6 a.out has no room for. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { WORD_MASK } from '../../pdp11/bytes';
import type { DebugAddress } from '../../pdp11/object-file';
import { unitFromStabs } from '../stabs/unit';
import { fillRecord } from './debug-records';
import { gnuModuleOf } from './gnu-module';
import type { LinkedSymbol, LinkResult, PlacedModule } from './link';
import type { InitialValue } from './unused-data';

const VERSION = 1;

/** What one object gave to the program. */
export interface DebugModule {
  name: string;
  /** Where its text went. Each range ends before `end`. */
  code: [start: number, end: number][];
  /** The files of an assembly source, and the line of each instruction. */
  sourceFiles: string[];
  lines: [address: number, line: number, file: number][];
  /**
   * Its `.debug` records. The compiler's is a DebugUnit, with null for each dropped address.
   * GCC's stabs become a DebugUnit too.
   */
  records: unknown[];
  /** Its unused variables that the program had no room for. */
  leftOut?: InitialValue[];
}

export interface DebugFile {
  version: typeof VERSION;
  buildId: string;
  /** The folder in which the program was linked; relative source names may start there. */
  directory: string;
  symbols: LinkedSymbol[];
  modules: DebugModule[];
}

export const debugFilePath = (executablePath: string): string => `${executablePath}.dbg`;

/** Depends on text and data alone, so that it outlives `strip`. */
export function buildIdOf(image: Uint8Array): string {
  return createHash('sha256').update(image).digest('hex').slice(0, 16);
}

/** Records are spliced in as text: most are never read, and parsing them would slow every link. */
function encodeModule(module: PlacedModule, image: Uint8Array, directory: string): string {
  const { name, object, fragments } = module;
  const addressOf = (address: DebugAddress): number | undefined => {
    const base = module.addressOf(address);
    return base === undefined ? undefined : (base + address.offset) & WORD_MASK;
  };
  const leftOut = module.leftOut();
  const rest: Omit<DebugModule, 'records'> = {
    name,
    code: fragments
      .filter(({ fragment }) => fragment.section === 'text' && fragment.size > 0)
      .map(({ fragment, address }) => [address, address + fragment.size]),
    sourceFiles: object.sourceFiles,
    lines: fragments.flatMap(({ fragment, address }) =>
      fragment.lines.map(([offset, line, file]): DebugModule['lines'][0] => [
        address + offset,
        line,
        file,
      ]),
    ),
    leftOut: leftOut.length > 0 ? leftOut : undefined,
  };
  const records = object.debugRecords.map((record) => fillRecord(record, addressOf));
  if (object.stabs.length > 0) {
    records.push(JSON.stringify(unitFromStabs(gnuModuleOf(module, image, directory))));
  }
  return withArray(rest, 'records', records);
}

function withArray(fields: object, key: string, elements: string[]): string {
  return `${JSON.stringify(fields).slice(0, -1)},"${key}":[\n${elements.join(',\n')}]}`;
}

export function encodeDebugFile(
  { image, symbols, modules }: LinkResult,
  directory: string,
): string {
  const head: Omit<DebugFile, 'modules'> = {
    version: VERSION,
    buildId: buildIdOf(image),
    directory,
    symbols,
  };
  const encoded = modules.map((module) => encodeModule(module, image, directory));
  return `${withArray(head, 'modules', encoded)}\n`;
}

/** Why an executable has no debugging information. */
export type DebugProblem = 'missing' | 'damaged' | 'newer version' | 'other build';

function isSymbol(symbol: Partial<LinkedSymbol> | null): boolean {
  return typeof symbol?.name === 'string' && Number.isInteger(symbol.value);
}

function isModule(module: Partial<DebugModule> | null): boolean {
  if (!module) return false;
  const { code, sourceFiles, lines, records } = module;
  return [code, sourceFiles, lines, records].every(Array.isArray);
}

export function parseDebugFile(text: string, image: Uint8Array): DebugFile | DebugProblem {
  try {
    const file = JSON.parse(text) as DebugFile;
    if (file.version > VERSION) return 'newer version';
    if (!file.symbols.every(isSymbol) || !file.modules.every(isModule)) return 'damaged';
    return file.buildId === buildIdOf(image) ? file : 'other build';
  } catch {
    return 'damaged';
  }
}

export function readDebugText(executablePath: string): string | undefined {
  try {
    return readFileSync(debugFilePath(executablePath), 'utf-8');
  } catch {
    return undefined;
  }
}

/**
 * The assembler reads its source once. Bytes whose values are known are laid down at once; an
 * expression that is not yet known leaves a fixup, and a jump or a gap whose size is not yet known
 * leaves a stretch (fragment-builder.ts). When all is read, layout.ts settles the size of each
 * stretch, and so every label. object-builder.ts then evaluates the fixups, and makes relocations
 * of those that only the linker can finish.
 */
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { BuildError } from '../../../shared/diagnostic';
import { readSource } from '../../host/source-text';
import { WORD_MASK } from '../../pdp11/bytes';
import type { ObjectFile } from '../../pdp11/object-file';
import { settleLayout } from './layout';
import { buildObject } from './object-builder';
import { AssemblyFault, type Source } from './scanner';
import { StatementReader } from './statements';
import { Unit } from './unit';

export interface AssembleOptions {
  /** The name in diagnostics and line records. `.include` looks beside it. */
  file?: string;
  /** The folder that relative names start from. */
  cwd?: string;
  /** Defined before the first line, as if by `name = value`. */
  symbols?: Readonly<Record<string, number>>;
  /** Tells the debugger the line of each instruction. Default: true. */
  lineRecords?: boolean;
  /** Hears the path of each file that is included. */
  onInclude?(path: string): void;
}

const DEEPEST_INCLUDE = 16;
const MOST_INCLUDES = 500;

function readStatements(main: Source, unit: Unit, options: AssembleOptions): void {
  const { cwd = '.', lineRecords = true, onInclude } = options;
  let includes = 0;

  function load(file: string): Source {
    const path = resolve(cwd, file);
    try {
      const { text } = readSource(path, file);
      onInclude?.(path);
      return { file, text };
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      throw new AssemblyFault(`${file}: ${error.diagnostics[0].message}`);
    }
  }

  function read(source: Source, depth: number): void {
    const include = (name: string): void => {
      if (depth === DEEPEST_INCLUDE || ++includes > MOST_INCLUDES) {
        throw new AssemblyFault(
          `more than ${DEEPEST_INCLUDE} nested includes, or ${MOST_INCLUDES} in all; does a file include itself?`,
        );
      }
      read(load(isAbsolute(name) ? name : join(dirname(source.file), name)), depth + 1);
    };
    new StatementReader(source, unit, { lineRecords, include }).readAll();
  }

  read(main, 0);
}

/** Assembles text in the syntax of V6's `as`. Faults in it are thrown as a BuildError. */
export function assemble(text: string, options: AssembleOptions = {}): ObjectFile {
  const { file = 'source.s', symbols = {} } = options;
  const unit = new Unit(file);
  for (const [name, value] of Object.entries(symbols)) unit.symbols.assign(name, value & WORD_MASK);
  readStatements({ file, text }, unit, options);
  unit.stopIfFaulty();
  for (const fragment of unit.fragments) {
    settleLayout(fragment, unit.guard);
    unit.guard(undefined, () => fragment.checkSize());
  }
  for (const { position, check } of unit.finalChecks) unit.guard(position, check);
  unit.stopIfFaulty();
  const object = buildObject(unit);
  unit.stopIfFaulty();
  return object;
}

export function assembleFile(path: string, options: AssembleOptions = {}): ObjectFile {
  const { file = path, cwd = '.' } = options;
  return assemble(readSource(resolve(cwd, path), file).text, { ...options, file });
}

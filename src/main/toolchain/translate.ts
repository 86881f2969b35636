/** Turns one source file into an object, with whichever tool its name and the options call for. */
import { extname, resolve } from 'node:path';
import { BuildError, type Diagnostic } from '../../shared/diagnostic';
import type { ObjectFile } from '../pdp11/object-file';
import { assemble, assembleFile } from './as/assemble';
import { compile } from './cc/compile';
import type { Processor } from './ld/packages';

export interface TranslateOptions {
  /** The folder that relative names start from. Default: the current one. */
  cwd?: string;
  optimise?: boolean;
  debug?: boolean;
  profile?: boolean;
  /** As after `-D`: `NAME` or `NAME=VALUE`. */
  defines?: readonly string[];
  undefines?: readonly string[];
  includeDirs?: readonly string[];
  /** Default: one with EIS and floating point. */
  processor?: Processor;
}

export interface Translation {
  /** Absent when there are errors. */
  object?: ObjectFile;
  diagnostics: Diagnostic[];
  /** The path of each file that was read. */
  files: string[];
}

export type SourceKind = 'c' | 'assembly';

const SOURCE_KINDS: Record<string, SourceKind> = { '.c': 'c', '.s': 'assembly' };

/** `undefined` for anything else, which is for the linker. */
export function sourceKindOf(file: string): SourceKind | undefined {
  return SOURCE_KINDS[extname(file).toLowerCase()];
}

/** Assembles or compiles with the bundled tools. Faults in the source are never thrown. */
export function translate(file: string, options: TranslateOptions = {}): Translation {
  const { cwd = '.', processor } = options;
  const files = [resolve(cwd, file)];
  const diagnostics: Diagnostic[] = [];
  try {
    if (sourceKindOf(file) === 'assembly') {
      const object = assembleFile(file, { cwd, onInclude: (included) => files.push(included) });
      // The debugger may be run from another folder.
      const sourceFiles = object.sourceFiles.map((source) => resolve(cwd, source));
      return { object: { ...object, sourceFiles }, diagnostics, files };
    }
    const compiled = compile(file, {
      ...options,
      eis: processor?.hasEis,
      fpp: processor?.hasFloatingPoint,
      includeFolders: options.includeDirs,
    });
    files.push(...compiled.files.slice(1));
    diagnostics.push(...compiled.diagnostics);
    if (compiled.output === undefined) return { diagnostics, files };
    const object = assemble(compiled.output, { file: `${file} (as assembly)`, lineRecords: false });
    return { object, diagnostics, files };
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    return { diagnostics: [...diagnostics, ...error.diagnostics], files };
  }
}

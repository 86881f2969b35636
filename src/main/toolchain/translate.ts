/** Turns one source file into an object, with whichever tool its name and the options call for. */
import { resolve } from 'node:path';
import { BuildError, type Diagnostic } from '../../shared/diagnostic';
import { sourceLanguageOf, type LanguageName } from '../../shared/languages';
import type { ObjectFile } from '../pdp11/object-file';
import { assemble, assembleFile } from './as/assemble';
import { compile } from './cc/compile';
import type { Processor } from './ld/packages';

export interface TranslateOptions {
  /** The folder that relative names start from. Default: the current one. */
  cwd?: string;
  optimise?: boolean;
  debug?: boolean;
  /** GCC makes none. */
  checks?: boolean;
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

/** Gives the object, if there is one, and adds its diagnostics and the files it read to `notes`. */
type FrontEnd = (
  file: string,
  options: TranslateOptions,
  notes: Omit<Translation, 'object'>,
) => ObjectFile | undefined;

const FRONT_ENDS: Record<LanguageName, FrontEnd> = {
  assembly(file, { cwd = '.' }, { files }) {
    const object = assembleFile(file, { cwd, onInclude: (included) => files.push(included) });
    // The debugger may be run from another folder.
    return { ...object, sourceFiles: object.sourceFiles.map((source) => resolve(cwd, source)) };
  },
  c(file, options, { files, diagnostics }) {
    const compiled = compile(file, {
      ...options,
      eis: options.processor?.hasEis,
      fpp: options.processor?.hasFloatingPoint,
      includeFolders: options.includeDirs,
    });
    files.push(...compiled.files.slice(1));
    diagnostics.push(...compiled.diagnostics);
    if (compiled.output === undefined) return undefined;
    return assemble(compiled.output, { file: `${file} (as assembly)`, lineRecords: false });
  },
};

/** Assembles or compiles with the bundled tools. Faults in the source are never thrown. */
export function translate(file: string, options: TranslateOptions = {}): Translation {
  const files = [resolve(options.cwd ?? '.', file)];
  const diagnostics: Diagnostic[] = [];
  try {
    const frontEnd = FRONT_ENDS[sourceLanguageOf(file) ?? 'c'];
    return { object: frontEnd(file, options, { files, diagnostics }), diagnostics, files };
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    return { diagnostics: [...diagnostics, ...error.diagnostics], files };
  }
}

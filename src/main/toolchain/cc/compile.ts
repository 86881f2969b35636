import { BuildError, type Diagnostic } from '../../../shared/diagnostic';
import { generateAssembly } from './codegen/generate';
import { debugDirective } from './describe/describe';
import { lower } from './lower/lower';
import { parse } from './parse/parse';
import { Preprocessor } from './preprocess/preprocessor';
import { printTokens } from './preprocess/print';
import { CompileError, Reporter } from './report';
import type { Unit } from './tree';

export interface CompileOptions {
  /** `mul`, `div`, `ash`, `sob` and kin may be used. Default: true. */
  eis?: boolean;
  /** FP11 instructions may be used. Default: true. */
  fpp?: boolean;
  optimise?: boolean;
  /** Describes types and variables too; lines and frames are always described. */
  debug?: boolean;
  /** Checks pointers, divisors, the stack and return addresses as the program runs. */
  checks?: boolean;
  /** Counts calls of each function. */
  profile?: boolean;
  /** As after `-D`: `NAME` or `NAME=VALUE`. */
  defines?: readonly string[];
  undefines?: readonly string[];
  /** Searched before the bundled headers. */
  includeFolders?: readonly string[];
  /** Where relative names start. Diagnostics and `__FILE__` keep them as they are written. */
  cwd?: string;
  /** Stands in for the file's contents. */
  source?: string;
  /** Gives preprocessed source instead of assembly. */
  preprocessOnly?: boolean;
}

export interface CompileResult {
  /** Assembly text; absent when there are errors. */
  output?: string;
  diagnostics: Diagnostic[];
  /** The full path of each file that was read, the source first. */
  files: string[];
}

function translate(file: string, unit: Unit, options: CompileOptions): string {
  const { eis = true, fpp = true, optimise = false, profile = false, debug = false } = options;
  const lowered = lower(unit, options.checks);
  const generated = generateAssembly(lowered.module, {
    optimise,
    hasEis: eis,
    hasFloatingPoint: fpp,
    profile,
    describe: true,
    debug,
  });
  return (
    generated.text +
    debugDirective({
      file,
      cwd: options.cwd ?? '.',
      unit,
      lowered,
      generated,
      optimised: optimise,
      full: debug,
    })
  );
}

function explain(error: unknown, file: string, report: Reporter): void {
  if (error instanceof CompileError) {
    if (error.message) report.error(error.at, error.message);
  } else if (error instanceof BuildError) {
    report.diagnostics.push(...error.diagnostics);
  } else if (error instanceof RangeError && /call stack/.test(error.message)) {
    // Thousands of operators in a row have no brackets to count, yet make as deep a tree.
    const message = 'an expression or a type is too long or too deeply nested; split it up';
    report.diagnostics.push({ severity: 'error', message, file });
  } else {
    throw error;
  }
}

/** Compiles one C file. Faults in the source come back as diagnostics and are never thrown. */
export function compile(file: string, options: CompileOptions = {}): CompileResult {
  const report = new Reporter();
  const preprocessor = new Preprocessor(options, report);
  let output: string | undefined;
  try {
    const tokens = preprocessor.run(file);
    const unit = options.preprocessOnly ? undefined : parse(tokens, report);
    if (!report.errors) output = unit ? translate(file, unit, options) : printTokens(tokens);
  } catch (error) {
    explain(error, file, report);
  }
  return { output, diagnostics: report.diagnostics, files: [...preprocessor.paths] };
}

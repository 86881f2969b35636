import { parse } from 'node:path';
import { Command, Option, type ParseOptionsResult } from 'commander';
import {
  formatDiagnostics,
  hasErrors,
  withoutWarnings,
  type Diagnostic,
} from '../../shared/diagnostic';
import { EXIT_BAD_USAGE, EXIT_BUILD_FAILED, UserError } from '../../shared/errors';
import { isCompiledSource, SOURCE_EXTENSIONS, sourceLanguageOf } from '../../shared/languages';
import { MODELS, type Model } from '../../shared/satellite';
import { writeOutputs } from '../host/output';
import { expandWildcards } from '../host/wildcards';
import { encodeObject } from '../pdp11/object-file';
import { MODEL_TRAITS } from '../sim/model';
import { buildProgram, type BuildRequest } from '../toolchain/build';
import { compile } from '../toolchain/cc/compile';
import type { Processor } from '../toolchain/ld/packages';
import { translate } from '../toolchain/translate';
import { collect } from './support/collect';
import { printProduct, tell } from './support/tell';

interface Flags {
  c?: boolean;
  S?: boolean;
  E?: boolean;
  O?: boolean;
  g?: boolean;
  p?: boolean;
  w?: boolean;
  D?: string[];
  U?: string[];
  I?: string[];
  l?: string[];
  L?: string[];
  o?: string;
  checks?: boolean;
  model?: Model;
  toolchain?: 'builtin' | 'gcc';
}

type Stage = 'preprocessed' | 'assembly' | 'object';

/** What one source gives when the build stops short of linking. */
interface Product {
  content?: string | Uint8Array;
  diagnostics: Diagnostic[];
  files: string[];
}

const STANDARD_OUTPUT = '-';
const EXTENSIONS = { assembly: '.s', object: '.o' };

function processorOf(model: Model): Processor {
  const { sets } = MODEL_TRAITS[model];
  return {
    hasEis: sets.includes('eis'),
    hasExtended: sets.includes('extended'),
    hasFloatingPoint: sets.includes('fp11'),
  };
}

function requestOf(files: string[], flags: Flags): BuildRequest {
  return {
    files,
    optimise: flags.O,
    debug: flags.g,
    checks: flags.checks,
    profile: flags.p,
    defines: flags.D,
    undefines: flags.U,
    includeDirs: flags.I,
    libraries: flags.l,
    libraryDirs: flags.L,
    toolchain: flags.toolchain,
    processor: flags.model && processorOf(flags.model),
  };
}

async function produce(file: string, stage: Stage, request: BuildRequest): Promise<Product> {
  if (request.toolchain === 'gcc' && sourceLanguageOf(file) !== 'assembly') {
    const { compileWithGcc } = await import('../toolchain/gcc/driver');
    const { output, ...rest } = await compileWithGcc(file, request, stage);
    return { ...rest, content: output };
  }
  if (stage === 'object') {
    const { object, ...rest } = translate(file, request);
    return { ...rest, content: object && encodeObject(object) };
  }
  const { output, ...rest } = compile(file, {
    ...request,
    eis: request.processor?.hasEis,
    fpp: request.processor?.hasFloatingPoint,
    includeFolders: request.includeDirs,
    preprocessOnly: stage === 'preprocessed',
  });
  return { ...rest, content: output };
}

function show(diagnostics: Diagnostic[], flags: Flags): void {
  const shown = flags.w ? withoutWarnings(diagnostics) : diagnostics;
  tell(formatDiagnostics(shown));
  if (hasErrors(diagnostics)) process.exitCode = EXIT_BUILD_FAILED;
}

function checkSources(files: string[], stage: Stage, flags: Flags): void {
  if (flags.o !== undefined && files.length > 1) {
    throw new UserError(
      'with -c, -S or -E, -o can name the output of one file only',
      EXIT_BAD_USAGE,
    );
  }
  if (stage === 'preprocessed') return;
  const [flag, fits] = stage === 'object' ? ['-c', sourceLanguageOf] : ['-S', isCompiledSource];
  const unfit = files.find((file) => !fits(file));
  if (unfit === undefined) return;
  const extensions = SOURCE_EXTENSIONS.filter(fits).join(' and ');
  throw new UserError(`${unfit}: ${flag} takes ${extensions} files`, EXIT_BAD_USAGE);
}

async function cc(operands: string[], flags: Flags): Promise<void> {
  const files = expandWildcards(operands);
  if (flags.checks && flags.toolchain === 'gcc')
    throw new UserError('GCC makes no --checks. Leave out one of the two.', EXIT_BAD_USAGE);
  const request = requestOf(files, flags);
  const stage = flags.E ? 'preprocessed' : flags.S ? 'assembly' : flags.c && 'object';
  if (!stage)
    return show(
      (await buildProgram({ ...request, output: flags.o ?? 'a.out' })).diagnostics,
      flags,
    );

  checkSources(files, stage, flags);
  for (const file of files) {
    const product = await produce(file, stage, request);
    show(product.diagnostics, flags);
    if (product.content === undefined) continue;
    const output =
      flags.o ??
      (stage === 'preprocessed' ? STANDARD_OUTPUT : parse(file).name + EXTENSIONS[stage]);
    if (output === STANDARD_OUTPUT) {
      printProduct(product.content);
    } else {
      const kind = stage === 'object' ? 'build product' : 'compiled text';
      writeOutputs(
        [{ path: output, kind, content: product.content }],
        [...files, ...product.files],
      );
    }
  }
}

/** What Makefiles written for other compilers pass, and what each means here. */
const FOREIGN_FLAGS: [RegExp, string[]][] = [
  [/^-O[1-3sgz]$/, ['-O']],
  [/^-g(?:[1-3]|gdb)$/, ['-g']],
  [/^-(?:O0|W(?![apl],)[\w=+-]*|std=\w+|ansi|pedantic|pipe)$/, []],
];

class CompilerCommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    return super.parseOptions(
      args.flatMap((arg) => FOREIGN_FLAGS.find(([flag]) => flag.test(arg))?.[1] ?? arg),
    );
  }
}

export const command = new CompilerCommand()
  .description('Compiles C and, unless told to stop short, links a program for a satellite.')
  .argument('<files...>', 'C and assembly sources, objects and archives')
  .option('-c', 'stop at the object, NAME.o')
  .option('-S', 'stop at the assembly, NAME.s')
  .option('-E', 'only preprocess, to standard output')
  .option('-O', 'optimise')
  .option('-g', 'describe types and variables for the debugger')
  .option('--checks', 'stop at a null store, a zero divisor, or a full or overwritten stack')
  .option('-p', 'count calls and write mon.out, for prof')
  .option('-w', 'show no warnings')
  .option('-D <name[=value]>', 'define a macro', collect)
  .option('-U <name>', 'undefine a macro', collect)
  .option('-I <folder>', 'look there for headers', collect)
  .option('-l <name>', 'also search libNAME.a', collect)
  .option('-L <folder>', 'look there for such libraries', collect)
  .option('-o <file>', 'the output (default for a program: a.out)')
  .addOption(
    new Option(
      '--model <model>',
      "use only this processor's instructions (default: 11/45)",
    ).choices(MODELS),
  )
  .addOption(new Option('--toolchain <name>', 'the compiler').choices(['builtin', 'gcc']))
  .addHelpText('after', '\nExample:\n  sps cc -O -c prog.c && sps ldm -me prog.o && sps l11 a.out')
  .action(cc);

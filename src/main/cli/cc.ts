import { parse } from 'node:path';
import {
  formatDiagnostics,
  hasErrors,
  withoutWarnings,
  type Diagnostic,
} from '../../shared/diagnostic';
import { EXIT_BAD_USAGE, EXIT_BUILD_FAILED, UserError } from '../../shared/errors';
import { isCompiledSource, SOURCE_EXTENSIONS, sourceLanguageOf } from '../../shared/languages';
import { writeOutputs } from '../host/output';
import { expandWildcards } from '../host/wildcards';
import { compilerCommand, settingsOf, type CcFlags } from '../lab/build/cc-flags';
import { encodeObject } from '../pdp11/object-file';
import { buildProgram, type BuildRequest } from '../toolchain/build';
import { compile } from '../toolchain/cc/compile';
import { translate } from '../toolchain/translate';
import { printProduct, tell } from './support/tell';

type Stage = 'preprocessed' | 'assembly' | 'object';

/** What one source gives when the build stops short of linking. */
interface Product {
  content?: string | Uint8Array;
  diagnostics: Diagnostic[];
  files: string[];
}

const STANDARD_OUTPUT = '-';
const EXTENSIONS = { assembly: '.s', object: '.o' };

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

/** Gives those that it has shown. */
function show(diagnostics: Diagnostic[], flags: CcFlags): Diagnostic[] {
  const shown = flags.w ? withoutWarnings(diagnostics) : diagnostics;
  tell(formatDiagnostics(shown));
  if (hasErrors(diagnostics)) process.exitCode = EXIT_BUILD_FAILED;
  return shown;
}

function checkSources(files: string[], stage: Stage, flags: CcFlags): void {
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

/** `flags` say where to stop and what to write, and `request` all the rest. Gives what it has said. */
export async function runCompiler(request: BuildRequest, flags: CcFlags): Promise<Diagnostic[]> {
  const files = expandWildcards(request.files);
  const stage = flags.E ? 'preprocessed' : flags.S ? 'assembly' : flags.c && 'object';
  if (!stage)
    return show(
      (await buildProgram({ ...request, files, output: flags.o ?? 'a.out' })).diagnostics,
      flags,
    );

  checkSources(files, stage, flags);
  const said: Diagnostic[] = [];
  for (const file of files) {
    const product = await produce(file, stage, request);
    said.push(...show(product.diagnostics, flags));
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
  return said;
}

async function cc(files: string[], flags: CcFlags): Promise<void> {
  if (flags.checks && flags.toolchain === 'gcc')
    throw new UserError('GCC makes no --checks. Leave out one of the two.', EXIT_BAD_USAGE);
  await runCompiler({ ...settingsOf(flags), files }, flags);
}

export const command = compilerCommand()
  .description('Compiles C and, unless told to stop short, links a program for a satellite.')
  .argument('<files...>', 'C and assembly sources, objects and archives')
  .addHelpText('after', '\nExample:\n  sps cc -O -c prog.c && sps ldm -me prog.o && sps l11 a.out')
  .action(cc);

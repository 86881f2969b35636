/** Translates the editor's unsaved text, for its diagnostics and its assembly. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { CheckResult } from '../../../shared/api';
import { BuildError } from '../../../shared/diagnostic';
import { languageOf, sourceLanguageOf, type LanguageName } from '../../../shared/languages';
import { assemble } from '../../toolchain/as/assemble';
import { compile } from '../../toolchain/cc/compile';
import { compileWithGcc, type GccOptions } from '../../toolchain/gcc/driver';
import { bundledAssemblyLines, gccAssemblyLines } from './assembly-lines';
import { wanted, type BuildJob } from './build-project';

/** GCC reads only files, so it gets a copy of the text, which finds the original's headers. */
async function checkWithGcc(file: string, text: string, options: GccOptions): Promise<CheckResult> {
  const scratch = mkdtempSync(join(tmpdir(), 'sps-check-'));
  const copy = join(scratch, basename(file));
  try {
    writeFileSync(copy, text);
    const includeDirs = [dirname(file), ...(options.includeDirs ?? [])];
    const { output, diagnostics } = await compileWithGcc(
      copy,
      { ...options, includeDirs, debug: true },
      'assembly',
    );
    return {
      diagnostics: diagnostics.map((each) => (each.file === copy ? { ...each, file } : each)),
      assembly: output && gccAssemblyLines(Buffer.from(output).toString()),
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function checkWithBundled(file: string, text: string, options: GccOptions): CheckResult {
  const { output, diagnostics } = compile(file, {
    source: text,
    eis: options.processor?.hasEis,
    fpp: options.processor?.hasFloatingPoint,
    optimise: options.optimise,
    defines: options.defines,
    includeFolders: options.includeDirs,
  });
  return { diagnostics, assembly: output === undefined ? undefined : bundledAssemblyLines(output) };
}

type Checker = (file: string, text: string, job: BuildJob) => CheckResult | Promise<CheckResult>;

const CHECKERS: Record<LanguageName, Checker> = {
  c(file, text, { project, folder: cwd, processor }) {
    const checkC = project.toolchain === 'gcc' ? checkWithGcc : checkWithBundled;
    return checkC(file, text, { ...project, cwd, processor });
  },
  assembly(file, text) {
    // What is only included may lean on its includer's definitions.
    if (sourceLanguageOf(file)) assemble(text, { file });
    return { diagnostics: [] };
  },
};

/** Translates `text` as if it were the project's first file. */
export async function checkFile(job: BuildJob & { text: string }): Promise<CheckResult> {
  const { project, text } = job;
  const [file] = project.files;
  const language = languageOf(file);
  if (!language) return { diagnostics: [] };
  try {
    const result = await CHECKERS[language](file, text, job);
    return { ...result, diagnostics: wanted(result.diagnostics, project) };
  } catch (error) {
    if (error instanceof BuildError) return { diagnostics: [...error.diagnostics] };
    throw error;
  }
}

/** Translates the editor's unsaved text, for its diagnostics and its assembly. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { CheckResult } from '../../../shared/api';
import { BuildError } from '../../../shared/diagnostic';
import type { LabFile } from '../../../shared/lab-file';
import { languageOf, sourceLanguageOf, type LanguageName } from '../../../shared/languages';
import { assemble } from '../../toolchain/as/assemble';
import { compile } from '../../toolchain/cc/compile';
import { compileWithGcc, type GccOptions } from '../../toolchain/gcc/driver';
import type { Processor } from '../../toolchain/ld/packages';
import type { SourceRequest } from '../../toolchain/build';
import { bundledAssemblyLines, gccAssemblyLines } from './assembly-lines';
import { wanted } from './build-project';
import { projectOf } from './project';
import { ccSettingsFor } from './source-settings';

export interface CheckJob {
  folder: string;
  labFile: LabFile;
  /** A full path, and the text that stands in for its contents. */
  file: string;
  text: string;
  processor?: Processor;
  /** Until the user has allowed the lab file's compiler, the bundled one checks in its place. */
  isCompilerAllowed: boolean;
}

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
    ...options,
    // Only the lines are wanted.
    debug: false,
    source: text,
    eis: options.processor?.hasEis,
    fpp: options.processor?.hasFloatingPoint,
    includeFolders: options.includeDirs,
  });
  return { diagnostics, assembly: output === undefined ? undefined : bundledAssemblyLines(output) };
}

type Checker = (
  file: string,
  text: string,
  request: SourceRequest,
) => CheckResult | Promise<CheckResult>;

const CHECKERS: Record<LanguageName, Checker> = {
  c(file, text, request) {
    return (request.toolchain === 'gcc' ? checkWithGcc : checkWithBundled)(file, text, request);
  },
  assembly(file, text) {
    // What is only included may lean on its includer's definitions.
    if (sourceLanguageOf(file)) assemble(text, { file });
    return { diagnostics: [] };
  },
};

/** With the flags and the header folders that a build would give the file. */
export async function checkFile(job: CheckJob): Promise<CheckResult> {
  const { folder, labFile, file, text } = job;
  const language = languageOf(file);
  if (!language) return { diagnostics: [] };
  const project = projectOf(labFile, folder, [file]);
  const settings = ccSettingsFor(folder, labFile, file, text);
  try {
    const result = await CHECKERS[language](file, text, {
      ...settings,
      cwd: folder,
      compilerPath: project.compilerPath,
      toolchain: job.isCompilerAllowed ? settings.toolchain : 'builtin',
      processor: settings.processor ?? job.processor,
    });
    return { ...result, diagnostics: wanted(result.diagnostics, project) };
  } catch (error) {
    if (error instanceof BuildError) return { diagnostics: [...error.diagnostics] };
    throw error;
  }
}

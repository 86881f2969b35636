/** What the builder's thread does. Everything in and out is plain data. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { CheckResult, MemoryUse } from '../../../shared/api';
import { BuildError, type Diagnostic } from '../../../shared/diagnostic';
import { assemble } from '../../toolchain/as/assemble';
import { buildProgram, type BuildRequest } from '../../toolchain/build';
import { compile } from '../../toolchain/cc/compile';
import { compileWithGcc, type GccOptions } from '../../toolchain/gcc/driver';
import type { Processor } from '../../toolchain/ld/packages';
import { sourceKindOf } from '../../toolchain/translate';
import type { Project } from '../project/lab-file';
import { bundledAssemblyLines, gccAssemblyLines } from './assembly-lines';

interface Job {
  project: Project;
  folder: string;
  processor?: Processor;
}

export interface BuildOutcome {
  diagnostics: Diagnostic[];
  /** Absent when there are errors. */
  sizes?: Omit<MemoryUse, 'available'>;
}

function wanted(diagnostics: Diagnostic[], { warnings }: Project): Diagnostic[] {
  return diagnostics.filter(({ severity }) => warnings || severity !== 'warning');
}

function requestOf({ project, folder: cwd, processor }: Job): BuildRequest {
  const { optimize: optimise, includeFolders: includeDirs } = project;
  return { ...project, optimise, includeDirs, cwd, processor };
}

async function build(job: Job & { output?: string }): Promise<BuildOutcome> {
  const { diagnostics, sizes } = await buildProgram({ ...requestOf(job), output: job.output });
  return {
    diagnostics: wanted(diagnostics, job.project),
    sizes: sizes && { text: sizes.textSize, data: sizes.dataSize, bss: sizes.bssSize },
  };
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
    source: text,
    eis: options.processor?.hasEis,
    fpp: options.processor?.hasFloatingPoint,
    optimise: options.optimise,
    defines: options.defines,
    includeFolders: options.includeDirs,
  });
  return { diagnostics, assembly: output === undefined ? undefined : bundledAssemblyLines(output) };
}

/** Translates `text` as if it were the project's first file. */
async function check(job: Job & { text: string }): Promise<CheckResult> {
  const { project, text } = job;
  const [file] = project.files;
  const checkC = project.toolchain === 'gcc' ? checkWithGcc : checkWithBundled;
  try {
    const isAssembly = sourceKindOf(file) === 'assembly';
    if (isAssembly) assemble(text, { file });
    const result = isAssembly ? { diagnostics: [] } : await checkC(file, text, requestOf(job));
    return { ...result, diagnostics: wanted(result.diagnostics, project) };
  } catch (error) {
    if (error instanceof BuildError) return { diagnostics: [...error.diagnostics] };
    throw error;
  }
}

export const BUILD_JOBS = { build, check };
export type BuildJobs = typeof BUILD_JOBS;

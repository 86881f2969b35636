/** Step two of a run: its executable, built or found. It is parsed here once, and then handed on. */
import type { Diagnostic } from '../../../shared/diagnostic';
import { readExecutable, type Executable } from '../../toolchain/ld/executable';
import type { BuildJob, BuildOutcome } from '../build/build-project';

export interface ExecutableFile {
  path: string;
  executable: Executable;
}

export interface Built {
  /** Absent when a diagnostic is an error. */
  file?: ExecutableFile;
  diagnostics: Diagnostic[];
}

/** `name` is what a message calls it. */
export function readExecutableFile(path: string, name: string = path): ExecutableFile {
  return { path, executable: readExecutable(path, name) };
}

/** `build` is `buildProject`, called at once or, where a window must stay live, in a worker. */
export async function buildExecutable(
  job: Required<BuildJob>,
  build: (job: BuildJob) => Promise<BuildOutcome>,
): Promise<Built> {
  const { diagnostics, sizes } = await build(job);
  return { diagnostics, file: sizes && readExecutableFile(job.output) };
}

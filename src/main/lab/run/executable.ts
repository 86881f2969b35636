/** Step two of a run: its executable, built or found. It is parsed here once, and then handed on. */
import { parse } from 'node:path';
import { readExecutable, type Executable } from '../../toolchain/ld/executable';
import type { Build, BuildJob } from '../build/build-project';
import type { Plan } from '../build/plan';

export interface ExecutableFile {
  path: string;
  executable: Executable;
}

export interface NamedExecutable extends ExecutableFile {
  /** The program's first argument, and what messages call it. */
  name: string;
}

export interface Built extends Plan {
  /** Absent when a diagnostic is an error, or there are choices. */
  file?: NamedExecutable;
}

/** `name` is what a message calls it. */
export function readExecutableFile(path: string, name: string = path): ExecutableFile {
  return { path, executable: readExecutable(path, name) };
}

/** `build` works at once or, where a window must stay live, in a worker. */
export async function buildExecutable(job: Required<BuildJob>, build: Build): Promise<Built> {
  const { sizes, ...plan } = await build(job);
  const name = parse(plan.main ?? '').name;
  return { ...plan, file: sizes && { ...readExecutableFile(job.output), name } };
}

/** The one build of a program that is to be run. All in and out is plain data, for a worker's sake. */
import type { MemoryUse } from '../../../shared/api';
import { withoutWarnings, type Diagnostic } from '../../../shared/diagnostic';
import { buildProgram } from '../../toolchain/build';
import type { Processor } from '../../toolchain/ld/packages';
import type { Project } from './project';

export interface BuildJob {
  project: Project;
  /** Where relative names start. */
  folder: string;
  processor?: Processor;
  /** Without it, nothing is written. */
  output?: string;
}

export interface BuildOutcome {
  diagnostics: Diagnostic[];
  /** Absent when there are errors. */
  sizes?: Omit<MemoryUse, 'available'>;
}

/** Those that the project wants shown. */
export function wanted(diagnostics: Diagnostic[], { warnings }: Project): Diagnostic[] {
  return warnings ? diagnostics : withoutWarnings(diagnostics);
}

export async function buildProject(job: BuildJob): Promise<BuildOutcome> {
  const { project, folder: cwd, processor, output } = job;
  // Variables are always described, for a crash or the switch register. The code is the same.
  const request = { ...project, debug: true, cwd, processor, output };
  const { diagnostics, sizes } = await buildProgram(request);
  return {
    diagnostics: wanted(diagnostics, project),
    sizes: sizes && { text: sizes.textSize, data: sizes.dataSize, bss: sizes.bssSize },
  };
}

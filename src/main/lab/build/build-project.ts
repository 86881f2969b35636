/** The one build of a program that is to be run. All in and out is plain data, for a worker's sake. */
import type { MemoryUse } from '../../../shared/api';
import { withoutWarnings, type Diagnostic } from '../../../shared/diagnostic';
import { ADDRESS_SPACE } from '../../pdp11/bytes';
import { buildProgram } from '../../toolchain/build';
import type { Processor } from '../../toolchain/ld/packages';
import type { Project } from './project';

/** A program with checks must leave this much, or this share of a small memory, for its stack and heap. */
const STACK_BYTES = 2048;
const STACK_SHARE = 1 / 8;

export interface BuildJob {
  project: Project;
  /** Where relative names start. */
  folder: string;
  processor?: Processor;
  /** The bytes that the satellite has for a program. */
  room?: number;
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

/** Checks are left out where the program would not fit with them. */
export async function buildProject(job: BuildJob): Promise<BuildOutcome> {
  const { project, room = ADDRESS_SPACE } = job;
  const outcome = await buildAsGiven(job);
  const { text = Infinity, data = 0, bss = 0 } = outcome.sizes ?? {};
  const fits = text + data + bss + Math.min(STACK_BYTES, room * STACK_SHARE) <= room;
  if (fits || !project.checks || project.toolchain === 'gcc') return outcome;
  const plain = await buildAsGiven({ ...job, project: { ...project, checks: false } });
  if (!plain.sizes) return plain;
  const message =
    'the program is built without checks, since they would leave it too little memory';
  return { ...plain, diagnostics: [...plain.diagnostics, { severity: 'warning', message }] };
}

async function buildAsGiven(job: BuildJob): Promise<BuildOutcome> {
  const { project, folder: cwd, processor, output } = job;
  // Variables are always described, for a crash or the switch register. The code is the same.
  const request = { ...project, debug: true, cwd, processor, output };
  const { diagnostics, sizes } = await buildProgram(request);
  return {
    diagnostics: wanted(diagnostics, project),
    sizes: sizes && { text: sizes.textSize, data: sizes.dataSize, bss: sizes.bssSize },
  };
}

/** The one build of a program that is to be run. All in and out is plain data, for a worker's sake. */
import { sep } from 'node:path';
import type { MemoryUse } from '../../../shared/api';
import {
  BuildError,
  hasErrors,
  withoutWarnings,
  type Diagnostic,
} from '../../../shared/diagnostic';
import { pathWithin } from '../../host/paths';
import { ADDRESS_SPACE } from '../../pdp11/bytes';
import { buildProgram } from '../../toolchain/build';
import type { Processor } from '../../toolchain/ld/packages';
import { planProgram, type Plan } from './plan';
import type { Project } from './project';
import { Sources } from './sources';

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

export interface BuildOutcome extends Plan {
  /** Absent when there are errors or choices. */
  sizes?: Omit<MemoryUse, 'available'>;
}

export type Build = (job: BuildJob) => Promise<BuildOutcome>;

/** Those that the project wants shown. */
export function wanted(diagnostics: Diagnostic[], { warnings }: Project): Diagnostic[] {
  return warnings ? diagnostics : withoutWarnings(diagnostics);
}

/** A file that lies in the folder gets its short name. */
export function namedFrom(folder: string, diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.map(({ file, ...rest }) => ({
    ...rest,
    file: file && (pathWithin(folder, file) ?? file),
  }));
}

/** Checks are left out where the program would not fit with them. */
export async function buildToFit(job: BuildJob, build: Build): Promise<BuildOutcome> {
  const { project, room = ADDRESS_SPACE } = job;
  const { checks, toolchain } = project.settings;
  const outcome = await build(job);
  const { text = Infinity, data = 0, bss = 0 } = outcome.sizes ?? {};
  const fits = text + data + bss + Math.min(STACK_BYTES, room * STACK_SHARE) <= room;
  const isInSource = outcome.diagnostics.some(
    ({ severity, column }) => severity === 'error' && column,
  );
  if (fits || !checks || toolchain === 'gcc' || isInSource || outcome.choices) return outcome;
  const settings = { ...project.settings, checks: false };
  const plain = await build({ ...job, project: { ...project, settings } });
  if (!plain.sizes) return plain;
  const message =
    'the program is built without checks, since they would leave it too little memory';
  return { ...plain, diagnostics: [...plain.diagnostics, { severity: 'warning', message }] };
}

function remarksOn({ idleFlags }: Project): Diagnostic[] {
  return idleFlags.map((flag) => ({
    severity: 'warning',
    message: `the project's flag ${flag} does nothing here, since a run always links a program of its own`,
  }));
}

async function planned(sources: Sources): Promise<Plan> {
  try {
    return await planProgram(sources);
  } catch (error) {
    if (error instanceof BuildError) return { files: [], diagnostics: error.diagnostics };
    throw error;
  }
}

async function buildFromSources(job: BuildJob): Promise<BuildOutcome> {
  const { project, folder, processor, output } = job;
  const sources = new Sources(project, folder, processor);
  const plan = await planned(sources);
  const decisions = namedFrom(folder, plan.diagnostics);
  if (plan.choices || hasErrors(decisions)) return { ...plan, diagnostics: decisions };

  const { settings, compilerPath } = project;
  const { diagnostics, sizes } = await buildProgram(
    { ...settings, files: plan.files, compilerPath, cwd: folder, processor, output },
    (file) => sources.translate(file),
  );
  // The linker names a module as it was given.
  for (const each of diagnostics)
    if (!each.column) each.message = each.message.replaceAll(folder + sep, '');
  const message = sizes ? undefined : sources.shortfall;
  const limits: Diagnostic[] = message ? [{ severity: 'note', message }] : [];
  return {
    ...plan,
    diagnostics: wanted([...diagnostics, ...limits, ...decisions, ...remarksOn(project)], project),
    sizes: sizes && { text: sizes.textSize, data: sizes.dataSize, bss: sizes.bssSize },
  };
}

/** For any project but one that its Makefile builds. */
export const buildProject: Build = (job) => buildToFit(job, buildFromSources);

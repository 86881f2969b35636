import { resolve } from 'node:path';
import type { LabFile } from '../../../shared/lab-file';

/** What to build and how, under the names that the toolchain takes. */
export interface Project {
  files: string[];
  toolchain: 'builtin' | 'gcc';
  compilerPath?: string;
  optimise: boolean;
  /** As the lab file has it, this says only that a build for debugging may have them. */
  checks: boolean;
  profile: boolean;
  warnings: boolean;
  /** `NAME` or `NAME=VALUE`. */
  defines: string[];
  includeDirs: string[];
  libraries: string[];
}

/** The lab file's project, with full paths and its flags taken apart. */
export function projectOf({ project = {} }: LabFile, folder: string): Project {
  const { flags = [], compilerPath } = project;
  const valuesOf = (prefix: string): string[] =>
    flags.filter((flag) => flag.startsWith(prefix)).map((flag) => flag.slice(prefix.length));
  return {
    files: (project.files ?? []).map((file) => resolve(folder, file)),
    toolchain: project.compiler ?? 'builtin',
    compilerPath: compilerPath?.match(/[/\\]/) ? resolve(folder, compilerPath) : compilerPath,
    optimise: valuesOf('-O').at(-1) !== '0',
    checks: project.checks ?? true,
    profile: flags.includes('-p'),
    warnings: !flags.includes('-w'),
    defines: valuesOf('-D'),
    includeDirs: valuesOf('-I').map((path) => resolve(folder, path)),
    libraries: valuesOf('-l'),
  };
}

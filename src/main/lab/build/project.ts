import { resolve } from 'node:path';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import type { LabFile } from '../../../shared/lab-file';
import { parseFlags, settingsOf, type CcSettings } from './cc-flags';
import { inclusions, listFiles, type FileList } from './file-list';

/** They say where `cc` stops and what it writes, which a run decides for itself. */
const IDLE_FLAGS = ['c', 'S', 'E', 'o'] as const;

/** What to build and how, under the names that the toolchain takes. Paths are full ones. */
export interface Project extends FileList {
  /** Its `processor`, if any, is the one whose instructions may be used. */
  settings: CcSettings;
  compilerPath?: string;
  warnings: boolean;
  /** Those of the lab file's flags that mean nothing to a run. */
  idleFlags: string[];
  /** The lab file's `files`, for the sake of what they leave out. */
  entries: string[];
  /** The folder is searched for headers that the flags do not lead to. */
  findsHeaders: boolean;
  /** The file that the user is looking at, which chooses among several programs. */
  open?: string;
  /** The program that was run last, for when `open` does not decide. */
  lastProgram?: string;
  /** It builds the project, in place of `files`. */
  make?: { makefile: string; target?: string };
}

function filesOf(entries: string[], folder: string): FileList {
  const list = listFiles(entries, folder);
  const wanted = inclusions(entries, folder);
  if (list.files.length > 0 || wanted.length === 0) return list;
  throw new UserError(
    `there is nothing to run: no source matches ${wanted.join(' or ')}. Change the project's files.`,
    EXIT_BAD_USAGE,
  );
}

/** The lab file's project, with its flags taken apart. Files that are `named` take the place of its own. */
export function projectOf({ project = {} }: LabFile, folder: string, named?: string[]): Project {
  const { compilerPath, makefile, target, files: entries = [] } = project;
  const flags = parseFlags(['-O', ...(project.flags ?? [])]);
  const settings = settingsOf(flags);
  const inFolder = (paths: readonly string[] = []): string[] =>
    paths.map((path) => resolve(folder, path));
  const make = makefile && !named ? { makefile: resolve(folder, makefile), target } : undefined;
  return {
    ...(named || make ? { files: named ?? [], matched: [] } : filesOf(entries, folder)),
    settings: {
      ...settings,
      optimise: settings.optimise ?? false,
      toolchain: settings.toolchain ?? project.compiler ?? 'builtin',
      includeDirs: inFolder(settings.includeDirs),
      libraryDirs: inFolder(settings.libraryDirs),
    },
    compilerPath: compilerPath?.match(/[/\\]/) ? resolve(folder, compilerPath) : compilerPath,
    warnings: !flags.w,
    idleFlags: IDLE_FLAGS.filter((letter) => letter in flags).map((letter) => `-${letter}`),
    entries,
    findsHeaders: true,
    make,
  };
}

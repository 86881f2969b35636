/** Which of the executables that make has made is meant. */
import { dirname } from 'node:path';
import { readExecutable } from '../../../toolchain/ld/executable';
import type { BuildJob, BuildOutcome } from '../build-project';
import { narrow } from '../choose-program';
import { kindOfFile } from '../file-kind';
import { FolderIndex } from '../folder-index';
import { findHeaders } from '../headers';
import { sourcesOf } from '../program-sources';
import { readMakeRecord } from './record';

/** It never runs make, so the memory gauge may ask too. */
export function madeProgram({ project, folder }: BuildJob): BuildOutcome {
  const { open, lastProgram, make } = project;
  const record = readMakeRecord(folder, make!.makefile);
  const programs = record.programs.filter((path) => kindOfFile(path) === 'executable').sort();
  const executables = new Map(programs.map((path) => [path, readExecutable(path)]));
  const filesOf = (path: string): string[] => sourcesOf(executables.get(path)!, dirname(path));
  const index = new FolderIndex(folder, open);
  const uses = (source: string): boolean =>
    source === open ||
    findHeaders(source, { index, given: record.sources[source]?.includeDirs ?? [] }).files.includes(
      open!,
    );
  const users =
    open === undefined || programs.length < 2
      ? []
      : programs.filter((path) => path === open || filesOf(path).some(uses));

  const chosen = narrow(programs, users, lastProgram);
  if (chosen.length > 1) return { files: [], choices: chosen, diagnostics: [] };
  if (chosen.length === 0) return { files: [], diagnostics: [] };
  const [main] = chosen;
  const { textSize: text, dataSize: data, bssSize: bss } = executables.get(main)!.header;
  return { files: filesOf(main), main, diagnostics: [], sizes: { text, data, bss } };
}

import { sourceFinder } from '../../debug/program/lines';
import type { DebugUnit } from '../../toolchain/debug-info';
import type { Executable } from '../../toolchain/ld/executable';

/** The full paths of the user's files that an executable's debug file names. `foundIn` is its folder. */
export function sourcesOf({ debug }: Executable, foundIn: string): string[] {
  if (!debug) return [];
  const names = debug.modules.flatMap(({ sourceFiles, records }) => [
    ...sourceFiles,
    ...(records as (Partial<DebugUnit> | null)[]).flatMap((unit) => unit?.files ?? []),
  ]);
  const sources = names
    .filter((name) => typeof name === 'string')
    .map(sourceFinder(debug.directory, foundIn));
  return [...new Set(sources.filter(({ isLibrary }) => !isLibrary).map(({ path }) => path))];
}

/** How one source is compiled, for those who only look at it: the editor's check and the language server. */
import { dirname, resolve } from 'node:path';
import type { LabFile } from '../../../shared/lab-file';
import { sourceLanguageOf } from '../../../shared/languages';
import type { Model } from '../../../shared/satellite';
import { canonicalPath } from '../../host/paths';
import { lastProgramOf } from '../project/last-program';
import { mergeSettings, parseFlags, type CcSettings } from './cc-flags';
import { distance, FolderIndex } from './folder-index';
import { findHeaders } from './headers';
import { readMakeRecord } from './make/record';
import { projectOf } from './project';
import { skimText } from './skim';

export interface CompileSettings {
  /** `NAME` or `NAME=VALUE`. */
  defines: string[];
  undefines: string[];
  /** Full paths: those that the flags name, then those that were found in the project. */
  includeFolders: string[];
  /** Only if the flags name one. Otherwise it is the satellite's. */
  model?: Model;
}

/** Those of the last make. A header or a new source takes those of the nearest source that it compiled. */
function makefileSettings(folder: string, makefile: string, source: string): CcSettings {
  const real = canonicalPath(folder);
  const { sources } = readMakeRecord(real, resolve(real, makefile));
  const path = canonicalPath(source);
  const away = (other: string): number =>
    other === path ? -1 : distance(dirname(path), dirname(other));
  const [nearest] = Object.keys(sources).sort((a, b) => away(a) - away(b));
  return sources[nearest] ?? {};
}

/** All that the compiler is told for one file. See `sourceSettings`. */
export function ccSettingsFor(
  folder: string,
  labFile: LabFile,
  path: string,
  text?: string,
): CcSettings {
  const source = resolve(folder, path);
  const own = projectOf(labFile, folder, [source]).settings;
  const makefile = labFile.project?.makefile;
  const made = makefile ? makefileSettings(folder, makefile, source) : {};
  const settings = {
    ...mergeSettings(made, own),
    optimise: own.optimise && made.optimise !== false,
  };
  const skim = text === undefined ? undefined : skimText(source, text);
  const index = new FolderIndex(resolve(folder), source);
  const search = { index, given: settings.includeDirs ?? [] };
  const main = lastProgramOf(canonicalPath(folder));
  const preferred = main && sourceLanguageOf(main) ? findHeaders(main, search).files : [];
  const { folders } = findHeaders(source, { ...search, preferred }, skim);
  return mergeSettings(settings, { includeDirs: folders });
}

/**
 * `path` is a source or a header, and `text` stands in for its contents. The result depends on the
 * file's `#include` lines and on which headers the folder has, so ask again when those change.
 */
export function sourceSettings(
  folder: string,
  labFile: LabFile,
  path: string,
  text?: string,
): CompileSettings {
  const {
    defines = [],
    undefines = [],
    includeDirs = [],
  } = ccSettingsFor(folder, labFile, path, text);
  const { model } = parseFlags(labFile.project?.flags ?? []);
  return {
    defines: [...defines],
    undefines: [...undefines],
    includeFolders: [...includeDirs],
    model,
  };
}

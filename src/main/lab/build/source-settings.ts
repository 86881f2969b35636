/** How one source is compiled, for those who only look at it: the editor's check and the language server. */
import { resolve } from 'node:path';
import type { LabFile } from '../../../shared/lab-file';
import type { Model } from '../../../shared/satellite';
import { parseFlags } from './cc-flags';
import { FolderIndex } from './folder-index';
import { findHeaders } from './headers';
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
  const source = resolve(folder, path);
  const { D = [], U = [], I = [], model } = parseFlags(labFile.project?.flags ?? []);
  const given = I.map((each) => resolve(folder, each));
  const skim = text === undefined ? undefined : skimText(source, text);
  const found = findHeaders(source, given, new FolderIndex(resolve(folder), source), skim);
  return { defines: D, undefines: U, includeFolders: [...given, ...found.folders], model };
}

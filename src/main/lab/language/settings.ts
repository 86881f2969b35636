import { UserError } from '../../../shared/errors';
import { LAB_FILE_VERSION, type LabFile } from '../../../shared/lab-file';
import { processorOf } from '../build/cc-flags';
import { sourceSettings } from '../build/source-settings';
import { readLabFile } from '../project/lab-file';
import { SPEC_DEFAULTS } from '../satellite/spec';
import type { SourceSettings } from './service';

/** A lab file with a mistake, which is reported on its own line, counts as none. */
export function labFileOf(folder: string): LabFile {
  try {
    return readLabFile(folder);
  } catch (error) {
    if (error instanceof UserError) return { version: LAB_FILE_VERSION };
    throw error;
  }
}

/** How the source at `path` is built for the project's satellite. */
export function readSettings(folder: string, path: string, text?: string): SourceSettings {
  const labFile = labFileOf(folder);
  const { satellites = {}, project } = labFile;
  const satellite = satellites[project?.satellite ?? Object.keys(satellites)[0]];
  const own = sourceSettings(folder, labFile, path, text);
  const model = own.model ?? satellite?.model ?? SPEC_DEFAULTS.model;
  const { hasEis, hasFloatingPoint } = processorOf(model);
  return { ...own, model, hasEis, hasFloatingPoint };
}

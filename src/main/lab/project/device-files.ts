import { resolve } from 'node:path';
import { EXIT_BAD_USAGE, messageOf, UserError } from '../../../shared/errors';
import { GUARDED_REASON, GuardedFiles } from '../../host/guarded-files';
import { realPath } from '../../host/paths';
import type { Locate } from '../../sim/rack/device';
import { ProjectFiles } from './project-files';
import { namesOutsideFile } from './trust';

/**
 * Finds the files of a lab's devices. A name that plainly leaves the folder is one that the user
 * has been asked about. Any other must stay inside, even through symbolic links.
 */
export function deviceFilesOf(folder: string): Locate {
  const files = new ProjectFiles(realPath(folder));
  function find(file: string): string {
    if (namesOutsideFile(file)) return resolve(files.folder, file);
    try {
      return files.hostPath(file);
    } catch (error) {
      const advice = "To use a file from elsewhere, give its full path in the device's entry.";
      throw new UserError(`${messageOf(error)} ${advice}`, EXIT_BAD_USAGE);
    }
  }
  return (file) => {
    const path = find(file);
    if (!new GuardedFiles([files.folder]).includes(path)) return path;
    throw new UserError(`a device cannot use ${file}: ${GUARDED_REASON}.`, EXIT_BAD_USAGE);
  };
}

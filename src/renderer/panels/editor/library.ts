import type { FileContent } from '../../../shared/api';
import { lab } from '../../app/lab';

/** The library's headers open under this name, to be read and not changed. */
export const LIBRARY = '<library>/';

export const isLibraryFile = (path: string): boolean => path.startsWith(LIBRARY);

/** A file of the project, or a header of the library. */
export async function readFile(path: string): Promise<FileContent> {
  if (!isLibraryFile(path)) return lab.call('files.read', { path });
  return { ...(await lab.call('language.header', { path: path.slice(LIBRARY.length) })), path };
}

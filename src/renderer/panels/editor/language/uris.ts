/** The language server names files by URIs, and the editor by their paths in the project. */
import type { Result } from '../../../../shared/api';
import { lab } from '../../../app/lab';
import { isLibraryFile, LIBRARY } from '../library';

let roots: Result<'language.roots'>;

/** Comes before any file is opened. */
export async function loadRoots(): Promise<void> {
  roots = await lab.call('language.roots', {});
}

export function uriOf(path: string): string {
  const [root, rest] = isLibraryFile(path)
    ? [roots.library, path.slice(LIBRARY.length)]
    : [roots.project, path];
  return root + rest.split('/').map(encodeURIComponent).join('/');
}

/** `undefined` for a file that is neither the project's nor the library's. */
export function pathOf(uri: string): string | undefined {
  const [full, library, project] = [uri, roots.library, roots.project].map(decodeURIComponent);
  if (full.startsWith(library)) return LIBRARY + full.slice(library.length);
  return full.startsWith(project) ? full.slice(project.length) : undefined;
}

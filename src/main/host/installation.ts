import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findPackageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) {
    folder = dirname(folder);
  }
  return folder;
}

export const PACKAGE_ROOT = findPackageRoot();

/** A file under `resources/`: sources, headers, examples. */
export function resourcePath(...parts: string[]): string {
  return join(PACKAGE_ROOT, 'resources', ...parts);
}

/** A file that `npm run build` made from them: firmware objects, libc. */
export function libraryPath(...parts: string[]): string {
  return join(PACKAGE_ROOT, 'out', 'lib', ...parts);
}

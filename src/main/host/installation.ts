import { existsSync, readFileSync } from 'node:fs';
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

export function version(): string {
  return JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')).version;
}

/** A file under `resources/`: sources, headers, examples. */
export function resourcePath(...parts: string[]): string {
  return join(PACKAGE_ROOT, 'resources', ...parts);
}

/** A file that `npm run build` made from them: firmware objects, libc. */
export function libraryPath(...parts: string[]): string {
  return join(PACKAGE_ROOT, 'out', 'lib', ...parts);
}

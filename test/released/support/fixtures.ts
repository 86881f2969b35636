/** The files that version 1 wrote. Tests work on copies, so that nothing can change them. */
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { scratchFolder } from '../../support/scratch';

export const REPOSITORY = fileURLToPath(new URL('../../..', import.meta.url));
const V1 = join(REPOSITORY, 'test/released/v1');

export const v1Bytes = (path: string): Buffer => readFileSync(join(V1, path));
export const v1Json = (path: string) => JSON.parse(v1Bytes(path).toString());
export const v1Lines = (path: string): string[] => v1Bytes(path).toString().trimEnd().split('\n');

const diskette = (): Buffer => gunzipSync(v1Bytes('programs/diskette.rx01.gz'));

/** A folder with the programs, their sources and the diskette, and these files beside them. */
export function v1Programs(files: Record<string, string | Uint8Array> = {}): string {
  const folder = scratchFolder({ 'diskette.rx01': diskette(), ...files });
  cpSync(join(V1, 'programs'), folder, { recursive: true });
  return folder;
}

/** A folder with the lab file, and all that it names. */
export function v1Project(files: Record<string, string> = {}): string {
  const folder = scratchFolder({ 'libtally.a': v1Bytes('programs/libtally.a'), ...files });
  cpSync(join(V1, 'project'), folder, { recursive: true });
  writeFileSync(join(folder, 'diskette.rx01'), diskette());
  return folder;
}

/** Fills `home` with the user's store, as version 1 would have left it for the project there. */
export function copyV1Home(home: string, project: string): void {
  cpSync(join(V1, 'home'), home, { recursive: true });

  // The store knows a project by its path, in these two places.
  const only = (folder: string) => join(home, folder, readdirSync(join(home, folder))[0]);
  const digest = createHash('sha256').update(project).digest('hex').slice(0, 32);
  renameSync(only('projects'), join(home, 'projects', digest));
  const lastProject = JSON.parse(readFileSync(only('history'), 'utf8'));
  writeFileSync(only('history'), JSON.stringify({ ...lastProject, value: project }));
}

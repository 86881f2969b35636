import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeAtomically } from '../../host/atomic';
import { writeFailure } from '../../host/output';
import { projectStoresFolder, userFolder } from '../../host/user-folder';

const STORE_VERSION = 1;

export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

const storeOf = (project: string): string => join(projectStoresFolder(), digest(project));

/** The first release kept a project's records under its path in whatever letter case was typed. */
export function adoptStore(spelling: string, project: string): void {
  try {
    if (spelling !== project) renameSync(storeOf(spelling), storeOf(project));
  } catch {
    // There are none, or the project has its own already.
  }
}

/** Small records in a folder of the user's, one file each. A damaged record reads as absent. */
export class UserStore<Value> {
  private readonly folder: string;

  /** With `project`, the records are that project's, though kept outside its reach. */
  constructor(name: string, project?: string) {
    this.folder = join(project ? storeOf(project) : userFolder(), name);
  }

  get(key: string): Value | undefined {
    return this.read(this.pathOf(key))?.[1];
  }

  set(key: string, value: Value): void {
    const path = this.pathOf(key);
    try {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      writeAtomically(path, JSON.stringify({ version: STORE_VERSION, key, value }));
    } catch (error) {
      throw writeFailure(this.folder, error);
    }
  }

  /** For what is only a convenience: with a read-only home, SPS still works, but forgets. */
  setIfPossible(key: string, value: Value): void {
    try {
      this.set(key, value);
    } catch {
      // It is forgotten.
    }
  }

  delete(key: string): void {
    rmSync(this.pathOf(key), { force: true });
  }

  entries(): [key: string, value: Value][] {
    try {
      const names = readdirSync(this.folder).filter((name) => name.endsWith('.json'));
      return names.map((name) => this.read(join(this.folder, name))).filter((entry) => !!entry);
    } catch {
      return [];
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, `${digest(key)}.json`);
  }

  private read(path: string): [string, Value] | undefined {
    try {
      const { version, key, value } = JSON.parse(readFileSync(path, 'utf8'));
      return version === STORE_VERSION ? [key, value] : undefined;
    } catch {
      return undefined;
    }
  }
}

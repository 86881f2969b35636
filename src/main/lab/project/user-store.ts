import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeOutputFile } from '../../host/files';
import { userFolder } from '../../host/user-folder';

const STORE_VERSION = 1;

export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

/** Small records in a folder of the user's, one file each. A damaged record reads as absent. */
export class UserStore<Value> {
  private readonly folder: string;

  /** With `project`, the records are that project's, though kept outside its reach. */
  constructor(name: string, project?: string) {
    this.folder = join(userFolder(), ...(project ? ['projects', digest(project)] : []), name);
  }

  get(key: string): Value | undefined {
    return this.read(this.pathOf(key))?.[1];
  }

  set(key: string, value: Value): void {
    const path = this.pathOf(key);
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeOutputFile(path, JSON.stringify({ version: STORE_VERSION, key, value }));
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

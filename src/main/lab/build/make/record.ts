/** What the last `make` of a project did. It is kept with the user's records, not in the project. */
import { UserStore } from '../../project/user-store';
import type { CcSettings } from '../cc-flags';

export interface MakeRecord {
  /** Stands for the settings and for the files that make may not know to depend on. Absent if unfinished. */
  state?: string;
  /** The executables that it made. Paths are full ones. */
  programs: string[];
  /** The Makefile's own flags for each source. */
  sources: Record<string, CcSettings>;
}

const storeOf = (folder: string): UserStore<MakeRecord> => new UserStore('make', folder);

export function readMakeRecord(folder: string, makefile: string): MakeRecord {
  return storeOf(folder).get(makefile) ?? { programs: [], sources: {} };
}

export function keepMakeRecord(folder: string, makefile: string, record: MakeRecord): void {
  storeOf(folder).setIfPossible(makefile, record);
}

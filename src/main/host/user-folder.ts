import { mkdirSync, renameSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where SPS keeps what belongs to the user and not to a project. */
export function userFolder(): string {
  const { SPS_HOME, APPDATA, XDG_STATE_HOME } = process.env;
  if (SPS_HOME) return SPS_HOME;
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'SPS');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/SPS');
  return join(XDG_STATE_HOME || join(homedir(), '.local/state'), 'sps');
}

/** Holds what is kept for each project, such as what the user has allowed it. */
export const projectStoresFolder = (): string => join(userFolder(), 'projects');

/** Where the desktop app's Chromium keeps its own files. */
export const chromiumFolder = (): string => join(userFolder(), 'chromium');

/**
 * The first release let Chromium use our folder. On Windows and a Mac, its file `Preferences` then
 * took the name of our folder `preferences`, and nothing could be saved there.
 */
export function moveChromiumPreferences(): void {
  const path = join(userFolder(), 'preferences');
  try {
    if (!statSync(path).isFile()) return;
    mkdirSync(chromiumFolder(), { recursive: true });
    renameSync(path, join(chromiumFolder(), 'Preferences'));
  } catch {
    // There is none. If it cannot be moved, saving a preference says why.
  }
}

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

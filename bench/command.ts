import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../src/main/host/installation';
import { timed } from './figure';

export const SPS = join(PACKAGE_ROOT, 'bin', 'sps.js');
const PATIENCE_MS = 120_000;

/** Runs Node from cold, and throws unless it succeeds. What SPS remembers stays in `cwd`. */
export function timeNode(cwd: string, ...args: string[]): { result: string; seconds: number } {
  const env = { ...process.env, SPS_HOME: cwd };
  return timed(() =>
    execFileSync(process.execPath, args, {
      cwd,
      env,
      encoding: 'utf8',
      timeout: PATIENCE_MS,
      killSignal: 'SIGKILL',
    }),
  );
}

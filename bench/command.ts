import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../src/main/host/installation';
import { type Timed, timed } from './timing';

export const SPS = join(PACKAGE_ROOT, 'bin', 'sps.js');
const PATIENCE_MS = 120_000;

/** A script for `node -r`, which ends standard output with the process's peak size in kilobytes. */
export const TELL_PEAK =
  "process.on('exit', () => require('node:fs').writeSync(1, `${process.resourceUsage().maxRSS}`));";

/** Runs Node from cold, and throws unless it succeeds. What SPS remembers stays in `cwd`. */
export function timeNode(cwd: string, ...args: string[]): Timed<string> {
  return timeNodeWith({}, cwd, args);
}

export function timeNodeWith(
  variables: NodeJS.ProcessEnv,
  cwd: string,
  args: string[],
  input?: string,
): Timed<string> {
  const env = { ...process.env, SPS_HOME: cwd, ...variables };
  return timed(() =>
    execFileSync(process.execPath, args, {
      cwd,
      env,
      input,
      encoding: 'utf8',
      timeout: PATIENCE_MS,
      killSignal: 'SIGKILL',
    }),
  );
}

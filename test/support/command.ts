import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';

/** Said of any load or dump that takes a second, so on a busy host of any at all. */
const PROGRESS = /^sps: (loading|dumping) \d+ bytes\n/gm;

export const withoutProgress = (stderr: string) => stderr.replace(PROGRESS, '');

/** Starts the built `sps` in `cwd`, which also takes what it would keep in the user's folder. */
export function startSps(cwd: string, args: string[]) {
  const env = { ...process.env, SPS_HOME: join(cwd, '.home') };
  const child = spawn(process.execPath, [join(PACKAGE_ROOT, 'bin/sps.js'), ...args], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [out, err] = [[], []] as Buffer[][];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {});
  const soFar = () => {
    const bytes = Buffer.concat(out);
    const said = Buffer.concat(err).toString();
    const progress = said.match(PROGRESS) ?? [];
    return { bytes, stdout: bytes.toString(), stderr: withoutProgress(said), progress };
  };
  const result = new Promise<{ status: number | null } & ReturnType<typeof soFar>>((resolve) =>
    child.on('close', (status) => resolve({ status, ...soFar() })),
  );
  return { child, soFar, result };
}

export function sps(cwd: string, args: string[], input: string | Uint8Array = '') {
  const { child, result } = startSps(cwd, args);
  child.stdin.end(input);
  return result;
}

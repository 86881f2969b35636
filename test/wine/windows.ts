/** The built SPS, installed under Wine as a user of Windows has it, and run by Windows's Node. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { withoutProgress } from '../support/command';
import { requirePeer } from '../support/peers';

const wine = requirePeer('wine');
const { SPS_WINDOWS_NODE } = process.env;
if (!SPS_WINDOWS_NODE || !fs.existsSync(SPS_WINDOWS_NODE)) {
  throw new Error(
    "This needs Windows's node.exe. Name it in SPS_WINDOWS_NODE: see docs/development.md.",
  );
}

const work = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'sps-wine-')));
export const PREFIX = join(work, 'prefix');
const DRIVE = join(PREFIX, 'drive_c');
const USER = join(DRIVE, 'users', 'Zoë Ann');
const INSTALLED = join(USER, 'SPS à moi');

export const onWindows = (path: string) => `C:\\${relative(DRIVE, path).replaceAll('/', '\\')}`;

const ENVIRONMENT = {
  PATH: process.env.PATH,
  HOME: work,
  LANG: 'C.UTF-8',
  WINEPREFIX: PREFIX,
  WINEDEBUG: '-all',
  // Wine would offer to download these.
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  SPS_HOME: onWindows(join(USER, 'état')),
};

const runWine = (...args: string[]) =>
  execFileSync(wine, args, { env: ENVIRONMENT, stdio: 'ignore' });

beforeAll(() => {
  runWine('wineboot', '-i');
  runWine('winecfg', '-v', 'win10');
  // serialport and node-pty carry their Windows binaries, so the packages that are here will do.
  const packages = execFileSync('npm', ['ls', '--omit=dev', '--all', '--parseable'], {
    cwd: PACKAGE_ROOT,
    encoding: 'utf8',
  })
    .trim()
    .split('\n')
    .slice(1)
    .map((path) => relative(PACKAGE_ROOT, path));
  for (const name of ['bin', 'out', 'resources', 'package.json', ...packages]) {
    fs.cpSync(join(PACKAGE_ROOT, name), join(INSTALLED, name), { recursive: true });
  }
  fs.copyFileSync(SPS_WINDOWS_NODE, join(USER, 'node.exe'));
});

afterAll(() => {
  // This ends only what runs in our own prefix.
  runWine('wineboot', '--kill');
  fs.rmSync(work, { recursive: true, force: true, maxRetries: 10 });
});

/** A new folder on drive C, with these files. */
export function project(files: Record<string, string | Uint8Array> = {}) {
  const folder = fs.mkdtempSync(join(USER, 'mon café '));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const SPS = onWindows(join(INSTALLED, 'bin', 'sps.js'));

/** Its standard streams are files, since under Wine, Node cannot use a pipe of Linux. */
export function startNode(
  cwd: string,
  args: string[],
  input: string | Uint8Array = '',
  variables = {},
) {
  const streams = fs.mkdtempSync(join(work, 'streams-'));
  const paths = ['in', 'out', 'err'].map((name) => join(streams, name));
  fs.writeFileSync(paths[0], input);
  const stdio = paths.map((path, index) => fs.openSync(path, index === 0 ? 'r' : 'w'));
  const env = { ...ENVIRONMENT, ...variables };
  const child = spawn(wine, [onWindows(join(USER, 'node.exe')), ...args], { cwd, env, stdio });
  stdio.forEach((descriptor) => fs.closeSync(descriptor));
  onTestFinished(() => void child.kill('SIGKILL'));
  const soFar = () => {
    const bytes = fs.readFileSync(paths[1]);
    return {
      bytes,
      stdout: bytes.toString(),
      stderr: withoutProgress(fs.readFileSync(paths[2], 'utf8')),
    };
  };
  const exited = once(child, 'exit');
  return { soFar, result: () => exited.then(([status]) => ({ status, ...soFar() })) };
}

export const sps = (cwd: string, line: string | string[], input?: string | Uint8Array) =>
  startNode(cwd, [SPS, ...(typeof line === 'string' ? line.split(' ') : line)], input).result();

import type { IPty } from '@lydell/node-pty';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { PACKAGE_ROOT } from '../../host/installation';

const IS_WINDOWS = process.platform === 'win32';
const COMMANDS = ['cc', 'as', 'ldm', 'l11', 'db', 'prof'];
/** An optional dependency: a variable hides its name from the type checker and the bundler. */
const COMPILED_PTY: string = 'node-pty';
const BACKSPACE = 0o10;
const DELETE = 0o177;

const firstOutputs = new WeakMap<IPty, Promise<void>>();

export interface ShellOptions {
  folder: string;
  /** Where the scripts for `cc` and the rest are put. */
  commandFolder: string;
  environment: Record<string, string>;
}

export interface TerminalSize {
  columns: number;
  rows: number;
}

/** In a packaged app there is no `node`: the app's own binary acts as one. */
const LAUNCHER = {
  SPS_NODE: process.execPath,
  SPS_CLI: join(PACKAGE_ROOT, 'out', 'main', 'cli.js'),
};

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** On Windows the paths come from the environment, since cmd.exe reads a script in the old DOS code page. */
function scriptFor(command: string): string {
  return IS_WINDOWS
    ? `@setlocal\r\n@set ELECTRON_RUN_AS_NODE=1\r\n@"%SPS_NODE%" "%SPS_CLI%" ${command} %*\r\n`
    : `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec ${Object.values(LAUNCHER).map(quoted).join(' ')} ${command} "$@"\n`;
}

function writeCommands(folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const name of [...COMMANDS, 'sps']) {
    const path = join(folder, IS_WINDOWS ? `${name}.cmd` : name);
    const script = scriptFor(name === 'sps' ? '' : name);
    if (!existsSync(path)) writeFileSync(path, script, { mode: 0o755 });
  }
}

/**
 * node-pty must be compiled on Linux, and on macOS is published with a helper that cannot be run.
 * The other npm package is the same code, prebuilt.
 */
export function loadPty(): Promise<typeof import('@lydell/node-pty')> {
  const prebuilt = (): ReturnType<typeof loadPty> => import('@lydell/node-pty');
  return process.platform === 'darwin' ? prebuilt() : import(COMPILED_PTY).catch(prebuilt);
}

/** The user's shell, on a pseudo-terminal whose erase character is a DEC terminal's Backspace. */
export async function startShell(options: ShellOptions, size: TerminalSize): Promise<IPty> {
  const { spawn } = await loadPty();
  writeCommands(options.commandFolder);
  const pathName = Object.keys(process.env).find((name) => /^path$/i.test(name)) ?? 'PATH';
  const env = {
    ...process.env,
    ...options.environment,
    ...(IS_WINDOWS && LAUNCHER),
    [pathName]: options.commandFolder + delimiter + (process.env[pathName] ?? ''),
  };
  const [file, args] = IS_WINDOWS
    ? [process.env.COMSPEC ?? 'cmd.exe', []]
    : ['/bin/sh', ['-c', `stty erase '^H'; exec "$0"`, process.env.SHELL || '/bin/sh']];
  const shell = spawn(file, args, {
    name: 'xterm-256color',
    cols: size.columns,
    rows: size.rows,
    cwd: options.folder,
    env,
    ...(IS_WINDOWS ? {} : { encoding: null }),
  });
  if (IS_WINDOWS)
    firstOutputs.set(shell, new Promise((resolve) => shell.onData(() => setImmediate(resolve))));
  return shell;
}

/**
 * On Windows, node-pty puts a resize off until the shell's first output. If the shell has ended by
 * then, it throws where nobody can catch it. So we do the waiting.
 */
export async function resizeShell(shell: IPty, { columns, rows }: TerminalSize): Promise<void> {
  await firstOutputs.get(shell);
  try {
    shell.resize(columns, rows);
  } catch {
    // The shell has ended, and the next one starts at this size.
  }
}

export function typeInto(shell: IPty, keys: Uint8Array): void {
  // The Windows console takes 010 for Control-Backspace, and has no setting for it.
  const bytes = Buffer.from(
    IS_WINDOWS ? keys.map((key) => (key === BACKSPACE ? DELETE : key)) : keys,
  );
  // Both packages pass bytes on as they are, though the prebuilt one's types admit only text.
  shell.write(bytes as unknown as string);
}

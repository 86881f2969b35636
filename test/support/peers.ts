/** The programs and files of others, from which checks take their expected values. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { UserError } from '../../src/shared/errors';

const debian = (name: string): string => `On Debian or Ubuntu: apt-get install ${name}`;

/** By the program's usual name: what it is, and how to get it. */
const PEERS: Record<string, [what: string, howToGet: string]> = {
  pdp11: ['SIMH', debian('simh')],
  'pdp11-aout-gcc': ['GCC for the PDP-11', 'scripts/build-gcc.sh builds it: see docs/gcc.md.'],
  gcc: ["the host's C compiler", debian('gcc')],
  gdb: ["the host's debugger", debian('gdb')],
  objcopy: ['GNU binutils', debian('binutils')],
  chromium: ['Chromium', debian('chromium')],
  socat: ['socat', debian('socat')],
  ser2net: ['the terminal server ser2net', debian('ser2net')],
  wine: ['Wine', debian('wine wine64')],
  nvim: ['the editor Neovim', debian('neovim')],
  xterm: ['xterm', debian('xterm xfonts-base')],
  'xvfb-run': ['an X server with no screen', debian('xvfb xauth')],
  make: ['GNU make', debian('make')],
  git: ['Git', debian('git')],
};

export const HOST_COMPILER_NAMES = ['gcc', 'cc', 'gcc.exe'];
export const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function onPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((dir) => join(dir, name))).find(existsSync);
}

function absence(name: string): string {
  const [what, howToGet] = PEERS[name] ?? ['a peer', ''];
  return `${what} (${name}), which is not on the PATH. ${howToGet}`;
}

/** For the quick tests: the path of the first of these programs, or it prints why they skip. */
export function findPeer(...names: string[]): string | undefined {
  const found = onPath(names);
  if (!found) console.warn(`Skipping the tests that need ${absence(names[0])}`);
  return found;
}

/** For long suites and benchmarks, which must not pass without their peer. */
export function requirePeer(...names: string[]): string {
  const found = onPath(names);
  if (!found) throw new UserError(`This needs ${absence(names[0])}`);
  return found;
}

/** The folder of an unpacked Sixth Edition disk; without it, prints why its tests skip. */
export function findV6Root(): string | undefined {
  const root = process.env.SPS_V6_ROOT;
  if (root && existsSync(root)) return root;
  console.warn('Skipping the tests that need Sixth Edition files: SPS_V6_ROOT names no folder.');
  return undefined;
}

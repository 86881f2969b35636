import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { advice } from '../../../../shared/remedies';
import { fail } from '../report';
import { spell, type Token } from '../tokenize/token';

export interface HeaderName {
  name: string;
  quoted: boolean;
}

/** Reads `"name"` or `<name>`; anything else may be a macro. */
export function headerName(tokens: readonly Token[]): HeaderName | undefined {
  const [first] = tokens;
  if (first?.kind === 'string') return { name: first.text.slice(1, -1), quoted: true };
  if (first?.text !== '<') return undefined;
  const close = tokens.findIndex(({ text }) => text === '>');
  if (close < 0) fail(first, "the header's name has no closing '>'");
  return { name: spell(tokens.slice(1, close)), quoted: false };
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    return false;
  }
}

/** A quoted name is first looked for beside the file that includes it. */
export function findHeader(
  { name, quoted }: HeaderName,
  includer: string,
  folders: readonly string[],
  cwd: string,
  exists = isFile,
): string | undefined {
  const portable = name.replaceAll('\\', '/');
  if (isAbsolute(portable)) return exists(portable) ? portable : undefined;
  const searched = quoted ? [dirname(includer), ...folders] : folders;
  return searched
    .map((folder) => join(folder, portable))
    .find((path) => exists(resolve(cwd, path)));
}

/** Standard headers that the library leaves out. */
const LEFT_OUT: Record<string, string> = {
  'complex.h': 'complex numbers',
  'fenv.h': 'floating point environment',
  'stdatomic.h': 'atomic types',
  'tgmath.h': 'type-generic mathematics; use <math.h>',
  'threads.h': 'threads; see <tasks.h>',
  'pthread.h': 'threads; see <tasks.h>',
  'termios.h': 'POSIX terminal control; use <sgtty.h>',
  'wchar.h': 'wide streams or strings',
  'wctype.h': 'wide character classes',
};

export function missingHeader(name: string): string {
  return Object.hasOwn(LEFT_OUT, name)
    ? `there is no <${name}>: the library has no ${LEFT_OUT[name]}`
    : `cannot find the header '${name}'; check its name, or ${advice('headerFolder')}`;
}

/**
 * Many Makefiles run what they have linked, to test it. The host's shell would take a PDP-11
 * executable for a script, and obey its bytes. So while make works, none may be executed.
 */
import { chmodSync, statSync } from 'node:fs';
import { basename } from 'node:path';

const EXECUTE = 0o111;
const REFUSED = /([^\s:]+): Permission denied$/;

function changeMode(path: string, change: (mode: number) => number): void {
  try {
    chmodSync(path, change(statSync(path).mode));
  } catch {
    // It has gone, or its disk has no modes.
  }
}

export const forbidOnHost = (path: string): void => changeMode(path, (mode) => mode & ~EXECUTE);

/** Whoever may read it may execute it again, as `exec` on a satellite requires. */
export const allowAgain = (path: string): void =>
  changeMode(path, (mode) => mode | ((mode >> 2) & EXECUTE));

/** The name of the one among `programs` that this complaint says could not be run. */
export function refusedProgram(complaint: string, programs: string[]): string | undefined {
  const name = basename(REFUSED.exec(complaint)?.[1] ?? '');
  return programs.some((path) => basename(path) === name) ? name : undefined;
}

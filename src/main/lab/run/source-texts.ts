/** The text that a program was built from, by which the window follows edits made since. */
import { dirname } from 'node:path';
import type { Executable } from '../../toolchain/ld/executable';
import { sourcesOf } from '../build/program-sources';
import type { Lab } from '../lab';
import type { ExecutableFile } from './executable';

const known = new WeakMap<Executable, Map<string, string>>();

export function textIfAny(lab: Lab, path: string): string | undefined {
  try {
    return lab.files.readText(path);
  } catch {
    return undefined;
  }
}

/** By the project's names. They are read at the first call, which a run makes as it starts. */
export function sourceTexts(lab: Lab, { executable, path }: ExecutableFile): Map<string, string> {
  if (!known.has(executable)) {
    const texts = new Map<string, string>();
    for (const source of sourcesOf(executable, dirname(path))) {
      const name = lab.files.nameOf(source);
      const text = name && textIfAny(lab, name);
      if (name && text !== undefined) texts.set(name, text);
    }
    known.set(executable, texts);
  }
  return known.get(executable)!;
}

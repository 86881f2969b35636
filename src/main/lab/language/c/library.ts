import { readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Program } from './program';
import type { Entity, Occurrence } from './read/entity';
import type { Reading } from './read/reading';
import { Source } from './source';

/** It cannot be included together with `stdarg.h`. */
const LEFT_OUT = 'varargs.h';
/** Where two headers define a name, the first here is the one to offer. */
const FIRST = ['stdio.h', 'stddef.h', 'stdlib.h'];
/** Programs do not include this one themselves. */
const STAND_INS = new Map([['sys/_types.h', 'stddef.h']]);

export interface LibraryName {
  declaration: Occurrence;
  /** As in `#include <...>`. */
  header: string;
}

/** All that the bundled headers declare, whether or not a program includes them. */
export class Library {
  readonly headers: string[];
  readonly reading: Reading;
  readonly names = new Map<string, LibraryName>();
  readonly tags = new Map<string, LibraryName>();

  constructor(program: Program) {
    const folder = program.libraryFolder;
    const portable = (path: string): string => path.replaceAll('\\', '/');
    this.headers = readdirSync(folder, { recursive: true, encoding: 'utf-8' })
      .filter((name) => name.endsWith('.h'))
      .map(portable)
      .filter((name) => !STAND_INS.has(name));
    const text = [...new Set([...FIRST, ...this.headers])]
      .filter((name) => name !== LEFT_OUT)
      .map((name) => `#include "include/${name}"\n`)
      .join('');
    const root = new Source(join(dirname(folder), 'library.c'), text, '', true);
    this.reading = program.read(root, { wants: () => false });
    for (const declaration of this.reading.names.occurrences) {
      const { entity, role, token } = declaration;
      const table = entity.kind === 'tag' ? this.tags : this.names;
      const isNew = !table.has(entity.name) || (entity.kind === 'tag' && role === 'definition');
      if (role === 'use' || !isNew || !isOffered(entity)) continue;
      if (!(token.file instanceof Source) || !token.file.isLibrary) continue;
      const header = portable(relative(folder, token.file.path));
      table.set(entity.name, { declaration, header: STAND_INS.get(header) ?? header });
    }
  }
}

function isOffered({ name, kind, isLocal }: Entity): boolean {
  return !isLocal && kind !== 'member' && !isInternal(name);
}

/** Of the library's names: its include guards and its own workings. */
export function isInternal(name: string): boolean {
  return /^__|^_\w+_H$/.test(name);
}

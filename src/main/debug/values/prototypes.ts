/** The types of the C library's functions. It is built without -g, so they come from its headers. */
import { readdirSync } from 'node:fs';
import { resourcePath } from '../../host/installation';
import { TypeTable } from '../../toolchain/cc/describe/type-table';
import { parse } from '../../toolchain/cc/parse/parse';
import { Preprocessor } from '../../toolchain/cc/preprocess/preprocessor';
import { Reporter } from '../../toolchain/cc/report';
import type { Scope } from '../../toolchain/cc/tree';
import { linkTypes, type CType } from '../program/types';

/** It cannot be included together with `stdarg.h`. */
const LEFT_OUT = 'varargs.h';

let declared: Scope['names'] | undefined;

function readHeaders(): Scope['names'] {
  const source = readdirSync(resourcePath('include'), { recursive: true, encoding: 'utf-8' })
    .filter((name) => name.endsWith('.h') && name !== LEFT_OUT)
    .map((name) => `#include <${name.replaceAll('\\', '/')}>\n`)
    .join('');
  const report = new Reporter();
  const preprocessor = new Preprocessor({ source, defines: ['_GNU_SOURCE'] }, report);
  return parse(preprocessor.run('headers.c'), report).scope.names;
}

export function libraryPrototype(name: string): CType | undefined {
  const binding = (declared ??= readHeaders()).get(name);
  if (binding?.kind !== 'variable') return undefined;
  const table = new TypeTable();
  const index = table.indexOf(binding.type);
  return linkTypes(table.types)[index];
}

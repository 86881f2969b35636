import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resourcePath } from '../../../src/main/host/installation';
import { skimText } from '../../../src/main/lab/build/skim';
import { sourceSettings } from '../../../src/main/lab/build/source-settings';
import { scratchFolder } from '../../support/scratch';

test("a source has the project's flags, and the nearest folder for each header that those miss", () => {
  const folder = scratchFolder({
    'b/src/main.c': '#include <stdio.h>\n#include "shapes.h"\n/* #include "old.h" */\n',
    'a/include/shapes.h': '',
    'b/include/shapes.h': '#include <geo/point.h>\n#include "given.h"\n',
    'lib é/geo/point.h': '',
    'flags/given.h': '',
    'b/given.h': '',
    'old/old.h': '',
    'old/stdio.h': '',
  });
  const project = { flags: ['-DN=2', '-U', 'M', '-Iflags', '--model=11/20'] };
  expect(sourceSettings(folder, { version: 1, project }, 'b/src/main.c')).toEqual({
    defines: ['N=2'],
    undefines: ['M'],
    includeFolders: ['flags', 'b/include', 'lib é'].map((name) => join(folder, name)),
    model: '11/20',
  });
  const foldersFor = (text: string): string[] =>
    sourceSettings(folder, { version: 1 }, 'b/new.c', text).includeFolders;
  expect(foldersFor('#include "stdio.h"')).toEqual([]);
  expect(foldersFor('#include <stdio.h>\n#include "old.h"')).toEqual([
    resourcePath('include'),
    join(folder, 'old'),
  ]);
});

test.each([
  ['int f(void) { int x; } int g(int), v = w, t[N] = { 1 }, *p;', 'f v t p'],
  ['static int s; extern int e; typedef int T; static f() {} long g() {}', 'g'],
  ['f(a, b) char *a; int b; { } static h(c) int c; {} int z;', 'f z'],
  [
    'void (*hook)(int n); struct s { int m; } one; /* main() {} */ char *q = "x() {";',
    'hook one q',
  ],
  ['#if A\nint f(int a) {\n#else\nint f(void) {\n#endif\n}\nint g() {}', 'f g'],
])('a skim of %j finds its definitions', (text, names) => {
  expect([...skimText('a.c', text).defines].join(' ')).toBe(names);
});

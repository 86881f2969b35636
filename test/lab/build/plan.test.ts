/** Which files a folder's program is built from. No satellite is needed to tell. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildProject } from '../../../src/main/lab/build/build-project';
import { nameIn } from '../../../src/main/lab/build/folder-index';
import { projectOf } from '../../../src/main/lab/build/project';
import { parseLabFile } from '../../../src/main/lab/project/lab-file';
import { joined, left, renamed } from '../../../src/main/lab/project/membership';
import type { ProjectEntry } from '../../../src/shared/lab-file';
import { AREA, THREE_FILES, WITH_MAKEFILE } from '../../support/folders';
import { scratchFolder } from '../../support/scratch';

const calls = (name: string): string => `int ${name}(void); int main(void) { return ${name}(); }`;
const defines = (name: string): string => `int ${name}(void) { return 1; }`;

async function built(files: Record<string, string>, open?: string, project: ProjectEntry = {}) {
  const folder = scratchFolder(files);
  const outcome = await buildProject({
    folder,
    project: { ...projectOf({ version: 1, project }, folder), open: open && join(folder, open) },
  });
  const names = (paths: string[] = []): string =>
    paths.map((path) => nameIn(folder, path)).join(' ');
  return {
    files: names(outcome.files),
    choices: names(outcome.choices),
    links: outcome.sizes !== undefined,
    said: outcome.diagnostics.map(({ severity, message }) => `${severity}: ${message}`).join('\n'),
  };
}

describe('with no files listed', () => {
  test.each(['src/main.c', 'src/edge.c', 'include/shapes.h', undefined])(
    'the program is found from %s, whatever else lies about',
    async (open) => {
      const stray = {
        'broken.c': 'int x = ;',
        'src/unused.c': defines('unused'),
        'printf.c': defines('printf'),
      };
      expect(await built({ ...WITH_MAKEFILE, ...stray }, open)).toMatchObject({
        files: expect.stringMatching(/^src\/main.c src\/\w+.c src\/\w+.c$/),
        links: true,
        said: '',
      });
    },
  );

  test.each<[string, Record<string, string>, string]>([
    [
      'in assembly',
      { 'f.s': '.globl _f\n_f: jmp _g\n.globl _g\n', 'é b/g.c': defines('g') },
      'f.s é b/g.c',
    ],
    [
      'by a macro',
      { 'f.h': '#define MAKE int f(void) { return 1; }', 'b.c': '#include "f.h"\nMAKE' },
      'b.c',
    ],
    [
      'beside a main that is switched off',
      { 'f.c': `${defines('f')}\n#ifdef TEST\n${calls('f')}\n#endif` },
      'f.c',
    ],
    ['also by a broken file', { 'a.c': 'int f(void) { ? }', 'b.c': defines('f') }, 'b.c'],
  ])('a function that is defined %s is found', async (_, files, others) => {
    expect(await built({ 'main.c': calls('f'), ...files }, 'main.c')).toMatchObject({
      files: `main.c ${others}`,
      links: true,
    });
  });

  test("a header ties a variable's value, or a function that libc has too, to the program", async () => {
    const files = {
      'main.c': '#include "old.h"\n#include "atoi.h"\nmain() { return level + atoi("1"); }',
      'old.h': 'int level;',
      'data.c': '#include "old.h"\nint level = 3;',
      'other.c': 'int level = 4;',
      'atoi.h': 'int atoi(const char *);',
      'atoi.c': 'int atoi(const char *s) { return 2; }',
    };
    expect((await built(files, 'main.c')).files).toBe('main.c atoi.c data.c');
  });

  test('of two definitions the nearer is taken, even if it is broken, and a tie is explained', async () => {
    const old = { ...THREE_FILES, 'old/area.c': AREA };
    expect(await built(old)).toMatchObject({
      links: true,
      said: 'note: area is taken from area.c, not from old/area.c',
    });
    expect(await built({ ...old, 'area.c': `${AREA}?` })).toMatchObject({ links: false });
    const tie = { 'main.c': calls('f'), 'a.c': defines('f'), 'b.c': defines('f') };
    expect(await built(tie)).toMatchObject({
      links: false,
      said: expect.stringContaining('error: f is defined in a.c and in b.c; leave all but one out'),
    });
    expect(await built(tie, undefined, { files: ['!a.c'] })).toMatchObject({
      files: 'main.c b.c',
      links: true,
    });
  });

  test('of several programs it is the open one, the one that uses the open file, or a question', async () => {
    const files = {
      'a.c': calls('f'),
      'b.c': calls('g'),
      'c.c': calls('g'),
      'f.c': defines('f'),
      'g.c': defines('g'),
    };
    expect((await built(files, 'b.c')).files).toBe('b.c g.c');
    expect((await built(files, 'f.c')).files).toBe('a.c f.c');
    expect((await built(files, 'g.c')).choices).toBe('b.c c.c');
    expect((await built(files)).choices).toBe('a.c b.c c.c');
    expect((await built(files, 'c.c', { files: ['*.c'] })).files).toBe('c.c f.c g.c');
  });

  test('a shared source gets the header of the port that is built, and a mere guess is told', async () => {
    const port = (name: string) => ({
      [`${name}/main.c`]: `#include "port.h"\n${calls('f')}`,
      [`${name}/port.h`]: `#warning ${name}`,
    });
    const files = { ...port('a'), ...port('b'), 'lib/f.c': `#include "port.h"\n${defines('f')}` };
    expect((await built(files, 'b/main.c')).said).toMatch(/^warning: .*b\nwarning: .*b$/);
    const lost = { ...files, 'c/main.c': calls('f') };
    expect((await built(lost, 'c/main.c')).said).toMatch('this header is taken, and not b/port.h');
  });

  test('it says why a file that one would expect is not built', async () => {
    const files = { 'a.c': calls('f'), 'b.c': `${defines('f')}\n${calls('f')}` };
    expect((await built(files, 'a.c')).said).toMatch(
      /undefined symbol _f.* in a.c\n.*a main of its own/,
    );
    expect(
      (await built({ ...THREE_FILES, 'new.c': 'int mian() { return 0; }' }, 'new.c')).said,
    ).toMatch('not built');
    await expect(built({ 'notes.txt': '' })).rejects.toThrow('nothing to run');
  });
});

describe('listed files', () => {
  test.each([
    ['src/*.c'],
    ['**/*.c'],
    ['./src/*'],
    ['src\\{main,area,edge}.c'],
    ['src/main.c', 'src/*.c'],
  ])('may be the pattern %s', async (...files) => {
    expect(
      await built({ ...WITH_MAKEFILE, 'src/notes.txt': '' }, undefined, { files }),
    ).toMatchObject({
      files: 'src/main.c src/area.c src/edge.c',
      links: true,
    });
  });

  test('may have the characters of a pattern in their names, and a pattern must match', async () => {
    const files = { 'a[1].c': calls('f'), 'x (2)/f.c': defines('f') };
    expect((await built(files, undefined, { files: ['a[1].c', 'x (2)/*.c'] })).links).toBe(true);
    await expect(built(files, undefined, { files: ['lib/*.c'] })).rejects.toThrow(
      'no source matches lib/*.c',
    );
  });

  test('are joined, left and renamed with the least change to the list', () => {
    const folder = scratchFolder({ ...WITH_MAKEFILE, 'extra.s': '' });
    expect(joined([], folder, 'extra.s', ['src/main.c'])).toEqual(['src/main.c', 'extra.s']);
    expect(joined(['extra.s'], folder, 'src', [])).toEqual(['extra.s', 'src/**/*.c']);
    expect(left(['src/*.c'], folder, 'src/area.c')).toEqual(['src/*.c', '!src/area.c']);
    expect(joined(['src/*.c', '!src/area.c'], folder, 'src/area.c', [])).toEqual(['src/*.c']);
    expect(left(['./extra.s', 'src/*.c'], folder, 'extra.s')).toEqual(['src/*.c']);
    expect(joined(left([], folder, 'src'), folder, 'src', ['extra.s'])).toEqual([]);
    expect(renamed(['src/*.c', '!src/a.c', 'srcs.c'], 'src', 'lib')).toEqual([
      'lib/*.c',
      '!lib/a.c',
      'srcs.c',
    ]);
  });
});

describe("the project's flags", () => {
  const withFlags = (...flags: string[]): string =>
    JSON.stringify({ version: 1, project: { flags } });

  test('are those of cc, but write nothing', async () => {
    const source =
      '#if defined __SPS_EIS__ || defined GONE || !defined HERE\n#error\n#endif\nint main(void) { return 0; }';
    const flags = [
      '-O2',
      '-Wall',
      '-std=c99',
      '-D',
      'HERE',
      '-DGONE',
      '-UGONE',
      '-Llib',
      '--checks',
      '--model',
      '11/20',
      '-o',
      'a.c',
    ];
    const { project } = parseLabFile(withFlags(...flags));
    expect(await built({ 'a.c': source }, 'a.c', project)).toMatchObject({
      links: true,
      said: expect.stringMatching(/^warning: the project's flag -o does nothing/),
    });
  });

  test.each([
    [['-g', '-fplugin=x'], 'flags.1: the compiler has no flag -fplugin=x'],
    [['-I', 'a', 'b.c'], 'flags.2: "b.c" is not a flag'],
    [['--model', 'vax'], 'Allowed choices are 11/20'],
    [['-I'], 'argument missing'],
    [['--help'], 'no flag --help'],
  ])('%j are refused', (flags, message) => {
    expect(() => parseLabFile(withFlags(...flags))).toThrow(message);
  });
});

/** Sources as people save them, and as they damage them. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../../src/main/toolchain/as/assemble';
import { compile } from '../../../src/main/toolchain/cc/compile';
import { hasErrors } from '../../../src/shared/diagnostic';
import { scratchFolder } from '../../support/scratch';

const SOURCE =
  '#include "naïve.h"\n/* é */\n#define TWO \\\n  2\nchar *f(void) {\n  return "café" + TWO + ONE; // end\n}\n';
const HEADER = '#define ONE 1\n';

const VARIANTS: Record<string, (text: string) => Uint8Array | string> = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a byte order mark': (text) => `\ufeff${text}`,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'a control-Z': (text) => `${text}\x1a`,
  'no last newline': (text) => text.trimEnd(),
};

test.each(Object.keys(VARIANTS))(
  'a source and a header saved with %s give the same code',
  (name) => {
    const built = (save: (typeof VARIANTS)[string]) => {
      const cwd = scratchFolder({ 'my prog.c': save(SOURCE), 'naïve.h': save(HEADER) });
      const { output, diagnostics } = compile('my prog.c', { cwd });
      expect(diagnostics).toEqual([]);
      return output!.replace(/"files":\[.*?\]/, '');
    };
    expect(built(VARIANTS[name])).toBe(built((text) => text));
  },
);

test.each([
  [
    'a header that includes itself twice',
    { 'a.c': '#include "a.c"\n#include "a.c"' },
    'include itself',
  ],
  ['a missing file', {}, 'no such file'],
  ['a folder', { 'a.c/b': '' }, 'it is a folder'],
  ['a binary file', { 'a.c': new Uint8Array([7, 1, 0, 200, 3]) }, 'no part of C'],
])('%s is refused', (_, files, message) => {
  const { diagnostics } = compile('a.c', { cwd: scratchFolder(files) });
  expect(diagnostics).toMatchObject([{ file: 'a.c', message: expect.stringContaining(message) }]);
});

const PROGRAMS = join(import.meta.dirname, 'programs');
const PIECE = /\s+|\w+|"(?:\\.|[^"\n])*"|[^]/g;
const seeds = readdirSync(PROGRAMS, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.c'))
  .map((name) => ({ name, pieces: readFileSync(join(PROGRAMS, name), 'utf8').match(PIECE)! }));
const vocabulary = [...new Set(seeds.flatMap(({ pieces }) => pieces))];
const anywhere = fc.noBias(fc.nat());
const edit = fc.tuple(
  fc.constantFrom('drop', 'insert', 'replace', 'alike', 'alike'),
  anywhere,
  anywhere,
);

/** SPS_MUTATIONS asks for a longer run. */
test('a mutated source gives code that assembles, or an error', { timeout: 0 }, () => {
  const property = fc.property(
    anywhere,
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    (which, edits, optimise) => {
      const { name, pieces: original } = seeds[which % seeds.length];
      const pieces = [...original];
      for (const [kind, where, what] of edits) {
        const at = where % pieces.length;
        // A word for a word, or a mark for a mark, often gets past the parser.
        const alike = original.filter((piece) => /\w/.test(piece) === /\w/.test(pieces[at]));
        const choices = kind === 'alike' ? alike : vocabulary;
        pieces.splice(
          at,
          Number(kind !== 'insert'),
          kind === 'drop' ? '' : choices[what % choices.length],
        );
      }
      const source = pieces.join('');
      const { output, diagnostics } = compile(join(PROGRAMS, name), {
        source,
        optimise,
        debug: true,
      });
      expect(hasErrors(diagnostics)).toBe(output === undefined);
      if (output && !source.includes('asm')) assemble(output, { file: name });
    },
  );
  fc.assert(property, {
    seed: 1978,
    numRuns: Number(process.env.SPS_MUTATIONS ?? 80),
    endOnFailure: true,
  });
});

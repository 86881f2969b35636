import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Source } from '../../../../src/main/lab/language/c/source';
import { compile } from '../../../../src/main/toolchain/cc/compile';
import { UserError } from '../../../../src/shared/errors';
import { edited, labels, open, service } from './project';

const programOf = (name: string): string =>
  readFileSync(new URL(`../../../../bench/programs/${name}.c`, import.meta.url), 'utf-8');

const PIECES = [
  ...'( ) { } [ ] ; , . -> * = : ? " \' /* */ // \\\n \n \r\n \t # ## ... é 😀 \0'.split(' '),
  ...'struct union enum typedef goto case else for sizeof typeof asm lost_t _Pragma'.split(' '),
  ...['\n#if ', '\n#else\n', '\n#endif\n', '\n#define M(a) ', 'assert('],
];

/** Asks everything, and checks that each range that comes back lies in the text. */
function askAll(document: TextDocument, at: lsp.Position): void {
  const answers: unknown[] = [
    service.complete!(document, at),
    service.hover!(document, at),
    service.signature!(document, at),
    service.outline!(document),
    ...[service.definition!(document, at), service.references!(document, at, true)]
      .flatMap((places) => places as lsp.Location[])
      .filter(({ uri }) => uri === document.uri),
  ];
  try {
    answers.push(service.rename!(document, at, 'fresh'));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  const outside: unknown[] = [];
  JSON.stringify(answers, (key, value) => {
    if (key !== 'start' && key !== 'end') return value;
    const { line, character } = document.positionAt(document.offsetAt(value));
    if (line !== value.line || character !== value.character) outside.push(value);
  });
  expect(outside).toEqual([]);
}

test('a damaged source gets answers, wherever the cursor is', () => {
  const place = fc.noBias(fc.nat(9999));
  const damage = fc.tuple(place, fc.nat(12), fc.constantFrom('', ...PIECES));
  const sources = fc.constantFrom(...['interpreter', 'words', 'orbits'].map(programOf));
  fc.assert(
    fc.property(
      sources,
      fc.array(damage, { maxLength: 8 }),
      place,
      fc.boolean(),
      (source, damages, cursor, isCut) => {
        let text = source;
        const offsetOf = (share: number): number => Math.floor((text.length * share) / 10000);
        for (const [share, removed, piece] of damages) {
          text = text.slice(0, offsetOf(share)) + piece + text.slice(offsetOf(share) + removed);
        }
        const offset = offsetOf(cursor);
        askAll(...open(`${text.slice(0, offset)}‸${isCut ? '' : text.slice(offset)}`));
      },
    ),
    { seed: 17, numRuns: 40 },
  );
});

test('so does a heap of tokens', () => {
  const heap = fc.array(fc.constantFrom(...PIECES, 'a', 'a', 'M', 'int', '1'), { maxLength: 12 });
  fc.assert(
    fc.property(heap, heap, (before, after) =>
      askAll(...open(`${before.join(' ')}‸${after.join(' ')}`)),
    ),
    { seed: 17, numRuns: 150 },
  );
});

test('after an edit, the tokens are those of the whole text read afresh', () => {
  const piece = fc.constantFrom(...PIECES, '\n', '\n', '\n', ' ', 'name', '1');
  const text = fc.array(piece, { maxLength: 15 }).map((pieces) => pieces.join(''));
  const sourceOf = (content: string) => new Source('a.c', content, '', false);
  const described = (source: Source): string =>
    JSON.stringify(source.tokens.map((token) => ({ ...token, file: token.file === source })));
  fc.assert(
    fc.property(text, text, text, text, (head, removed, inserted, tail) => {
      const [earlier, later] = [removed, inserted].map((part) => sourceOf(head + part + tail));
      const before = described(earlier);
      later.succeed(earlier);
      expect(described(later)).toBe(described(sourceOf(later.asWritten)));
      expect(described(earlier)).toBe(before);
    }),
    { seed: 17, numRuns: 1500 },
  );
});

test.each([
  ['deep brackets', `g() { ${'('.repeat(3000)}; ${'{'.repeat(600)}${'}'.repeat(600)} }`],
  ['a file that includes itself', '#ifndef AGAIN\n#include "main.c"\n#endif'],
  ['a struct that holds itself', 'struct loop { struct loop l; } loop = { 1 };'],
  [
    'macro calls inside each other',
    `#define M(a) a\nint i = ${'M('.repeat(270)}1${')'.repeat(270)};`,
  ],
])('completion still works after %s', (_, text) => {
  expect(labels(`struct { int a; } v;\n${text}\nint f(void) { v.‸`)).toEqual(['a']);
});

test('renaming the names of a program one after another changes no instruction', () => {
  const original = programOf('words');
  let text = original;
  const names = new Map<string, string>();
  const declared =
    /(?<=\b(?:int|char|long|void|struct|unsigned|#?define) \**)(?!main\b|int\b|char\b|long\b|fresh)\w+/;
  for (let found; (found = declared.exec(text));) {
    const fresh = `fresh${names.size}_`;
    names.set(fresh, found[0]);
    const at = open(`${text.slice(0, found.index)}‸${text.slice(found.index)}`);
    text = edited(service.rename!(...at, fresh) as lsp.WorkspaceEdit)['main.c'];
  }
  expect(names.size).toBeGreaterThan(30);
  const [before, after] = [original, text].map((source) => compile('a.c', { source }).output!);
  expect(after.replace(/fresh\d+_/g, (fresh) => names.get(fresh)!)).toBe(before);
});

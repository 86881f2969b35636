import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import type * as lsp from 'vscode-languageserver';
import { open, service, type Files } from './project';

const markdownIt = new MarkdownIt({ html: true, linkify: true });

function hoverHtml(files: Files | string): string {
  const hover = service.hover!(...open(files)) as lsp.Hover | undefined;
  return markdownIt.render((hover?.contents as lsp.MarkupContent | undefined)?.value ?? '');
}

/** The lines that a reader sees. */
const hover = (files: Files | string): string[] =>
  markdownIt.utils
    .unescapeAll(hoverHtml(files).replace(/<[^>]*>/g, ''))
    .split('\n')
    .filter(Boolean);

/** The label, with the active parameter in «». */
function signature(files: Files | string): string | undefined {
  const help = service.signature!(...open(files)) as lsp.SignatureHelp | undefined;
  if (!help) return undefined;
  const [{ label, parameters }] = help.signatures;
  const range = parameters![help.activeParameter!]?.label as [number, number] | undefined;
  return range
    ? `${label.slice(0, range[0])}«${label.slice(...range)}»${label.slice(range[1])}`
    : label;
}

describe('hover', () => {
  const RECORD =
    'struct r { char c; long l; /* the total */\n union { int u; }; unsigned a : 3, b : 7; } v;\n';

  test.each([
    ['int ‸i;', ['int i', '2 bytes']],
    ['f(long *p) { return *p‸; }', ['long *p', '2 bytes']],
    ['char ‸s[] = "hello";', ['char s[]', 'char [6], 6 bytes']],
    ['typedef unsigned long big;\nbig a, ‸b[3];', ['big b[3]', 'unsigned long [3], 12 bytes']],
    ['f(n) { int ‸a[n]; }', ['int a[n]', 'int [*], size set at run time']],
    [`${RECORD}f() { v.‸l; }`, ['long l', '4 bytes, at offset 2 of struct r', 'the total']],
    [`${RECORD}f() { v.‸u; }`, ['int u', '2 bytes, at offset 6 of struct r']],
    [
      `${RECORD}f() { v.‸b; }`,
      ['unsigned b', '7 bits, from bit 3 of the byte at offset 8 of struct r'],
    ],
    [
      'struct ‸p { char c; int i; };',
      ['struct p', '4 bytes', '/*   0 */ char c;', '/*   2 */ int i;'],
    ],
    ['enum { A = -2, B };\nint i = ‸B;', ['B = -1', '= -1 (0177777), int, 2 bytes']],
    [
      '#define K 1024L\n#define M (64 * K)\nlong l = ‸M;',
      ['#define M (64 * K)', '= 65536 (0200000), long, 4 bytes'],
    ],
    ['#define N 1\nint i = ‸N;\n#undef N\n#define N 2', ['#define N 1', '= 1, int, 2 bytes']],
    ['#define ‸H 0.25', ['#define H 0.25', '= 0.25, double, 8 bytes']],
    ['int i = ‸FROM_FLAGS;', ['#define FROM_FLAGS 3', '= 3, int, 2 bytes']],
    ['// Twice.\n#define ‸T(x, ...) (2 * (x))', ['#define T(x, ...) (2 * (x))', 'Twice.']],
    [
      '/*\n * Adds.\n */\nlong\nadd(a, b) char *b; { ‸add(); }',
      ['long add(int a, char *b)', 'returns 4 bytes', 'Adds.'],
    ],
    ['int a; /* of a */\nint ‸b;', ['int b', '2 bytes']],
    ['long count;\n#define UNUSED (‸count + 1)', ['long count', '4 bytes']],
    ['#if 0\nf() { long ‸old; }\n#endif', ['long old', '4 bytes']],
    ['struct s { lost_t a; int b; } ‸v;', ['struct s {…} v', 'size not known']],
    ['char ‸a[LOST];', ['char a[LOST]', 'size not known']],
    ['int i; /* ‸i */', []],
  ])('%j', (text, lines) => expect(hover(text)).toEqual(lines));

  test("the library's names, included or not, and a function of another source", () => {
    const expected = ['size_t strlen(const char *)', 'returns 2 bytes, <string.h>'];
    expect(hover('#include <string.h>\nf() { ‸strlen(""); }').slice(0, 2)).toEqual(expected);
    expect(hover('f() { ‸strlen(""); }').slice(0, 2)).toEqual(expected);
    expect(hover('#include <st‸ring.h>')[1]).toBe('Strings and blocks of memory.');
    const other = 'int i;\n/* Halves. */\nint half(int n) { return n / 2; }';
    for (const declaration of ['', 'int half(int n);']) {
      const files = { 'a.c': `${declaration} f() { ‸half(2); }`, 'b.c': other };
      expect(hover(files)).toEqual(['int half(int n)', 'returns 2 bytes', 'Halves.']);
    }
  });

  test('a comment is shown as text, whatever it holds', () => {
    const lines = [
      'a *b* `<c>` <img src=x> &amp; [d](http://e.org) www.f.org _g_ ~~h~~',
      '# i',
      '- j',
      '1. k',
      '> l',
      '```m',
    ];
    const html = hoverHtml(`${lines.map((line) => `// ${line}\n`).join('')}int ‸v;`);
    expect(html.split('<p>').at(-1)).toBe(`${markdownIt.utils.escapeHtml(lines.join('\n'))}</p>\n`);
    expect(hover('#define ‸Q "```"')[0]).toBe('#define Q "```"');
  });
});

test.each([
  ['add(‸', 'long add(«long a», int b)'],
  ['add(1, ‸);', 'long add(long a, «int b»)'],
  ['add(add(1, 2), (3‸', 'long add(long a, «int b»)'],
  ['add(1, old(‸', 'int old(«char *s», int n)'],
  ['add(table[1, 2] + sizeof "a,b"‸', 'long add(«long a», int b)'],
  ['add(lost.x,\n /* , */ ‸', 'long add(long a, «int b»)'],
  ['add(1, 2, ‸', 'long add(long a, int b)'],
  ['printf("", 1, 2, ‸', 'int printf(const char *format, «...»)'],
  ['ops->order(0, ‸', 'int (*order)(void *left, «void *right»)'],
  ['(*ops->order)(‸', 'int (*)(«void *left», void *right)'],
  ['ops->on(‸', 'void on(«int signal»)'],
  ['LOG(1, 2, 3‸', 'LOG(level, «...»)'],
  ['LOG(1, add(2, ‸', 'long add(long a, «int b»)'],
  ['later(‸', 'int later(«int only»)'],
  ['add(1, 2)‸', undefined],
  ['if (‸', undefined],
  ['add(1; ‸', undefined],
])('signature at %j', (statement, expected) => {
  const text = `long add(long a,   int b);
    old(s, n) char *s; { }
    typedef void (*handler)(int signal);
    struct { int (*order)(void *left, void *right); handler on; } *ops;
    int table[3];
    #define LOG(level, ...) note(level)\nvoid f(void)\n{\n ${statement}\n}\nint later(int only) { }`;
  expect(signature(text)).toBe(expected);
});

test('the outline has what the file declares, in order', () => {
  const [document] = open(`#include <stdio.h>
#define N 3
struct node;
struct node { int key; struct node *next; } *head;
typedef struct { char c; } box;
enum colour { RED, GREEN };
int twice(int), other(void);
int twice(int n)
{
    int local = unknown(;
}
static long last;`);
  const names = (symbols: lsp.DocumentSymbol[]): string =>
    symbols
      .map(({ name, children }) => (children ? `${name}(${names(children)})` : name))
      .join(' ');
  const symbols = service.outline!(document) as lsp.DocumentSymbol[];
  expect(names(symbols)).toBe('N node(key next) head box(c) colour(RED GREEN) other twice last');
  expect(symbols[6]).toMatchObject({
    detail: 'int twice(int n)',
    range: { start: { line: 7, character: 0 }, end: { line: 10, character: 1 } },
    selectionRange: { start: { line: 7, character: 4 }, end: { line: 7, character: 9 } },
  });
});

import { describe, expect, test } from 'vitest';
import type * as lsp from 'vscode-languageserver';
import { UserError } from '../../../../src/shared/errors';
import { edited, open, service, shown, type Files } from './project';

const definition = (files: Files | string): string[] =>
  (service.definition!(...open(files)) as lsp.Location[]).map(shown);
const references = (files: Files | string, withDeclarations = true): string[] =>
  (service.references!(...open(files), withDeclarations) as lsp.Location[]).map(shown);
const rename = (files: Files | string, name: string): Files =>
  edited(service.rename!(...open(files), name) as lsp.WorkspaceEdit);

const mapped = (files: Files, change: (text: string) => string): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));

describe('definition', () => {
  const PROJECT = {
    'util.h': 'int twice(int);\nextern int total;\nint fast(void);\nint lost(void);',
    'util.c': '#include "util.h"\nint total;\nint twice(int n) { return 2 * n; }',
    'other.c': 'static int twice(int n) { return n; }',
    'fast.s': '/ _fast: is below\n.globl _fast\n_fast: rts pc',
  };
  test.each([
    ['‸twice(1);', 'util.c: int «twice»(int n) { return 2 * n; }'],
    ['total‸++;', 'util.c: int «total»;'],
    ['‸fast();', 'fast.s: _«fast»: rts pc'],
    ['‸lost();', 'util.h: int «lost»(void);'],
    ['int total; ‸total = 1;', 'main.c: main() { int «total»; total = 1; }'],
    ['goto ‸end; end: ;', 'main.c: main() { goto end; «end»: ; }'],
    ['‸puts("");', '<stdio.h>: int «puts»(const char *);'],
    ['‸sqrt(2);', '<math.h>: double «sqrt»(double);'],
    ['return ‸EOF;', '<stdio.h>: #define «EOF» (-1)'],
    ['\n#include "ut‸il.h"\n', 'util.h: «»int twice(int);'],
  ])('%j', (statement, place) => {
    const main = `#include <stdio.h>\n#include "util.h"\nmain() { ${statement} }`;
    expect(definition({ ...PROJECT, 'main.c': main })).toEqual([place]);
  });

  test('in a folder of several programs', () => {
    const others = {
      'far/main.c': 'main() { }',
      'far/io.c': 'puts() { } put() { }',
      'io.c': 'put() { }',
      'lib/getc.c': 'getc() { }',
    };
    const of = (name: string) =>
      definition({ ...others, 'a.c': `#include <stdio.h>\nmain() { ‸${name}(0); }` });
    expect(of('puts')).toEqual(['<stdio.h>: int «puts»(const char *);']);
    expect(of('put')).toEqual(['io.c: «put»() { }']);
    expect(of('getc')).toEqual(['lib/getc.c: «getc»() { }']);
  });

  test('from a header to the body', () => {
    expect(definition({ ...PROJECT, 'util.h': 'int ‸twice(int);' })).toEqual([
      'util.c: int «twice»(int n) { return 2 * n; }',
    ]);
  });
});

test("references: with and without declarations, and not to another struct's member", () => {
  const text = `struct a { int ‸len; } a;
    struct b { int len; } b;
    #define LEN(s) s.len
    f() { return LEN(a) + LEN(b); }
    g() { return a.len + b.len; }`;
  const uses = ['main.c: #define LEN(s) s.«len»', 'main.c: g() { return a.«len» + b.len; }'];
  expect(references(text, false)).toEqual(uses);
  expect(references(text)).toEqual(['main.c: struct a { int «len»; } a;', ...uses]);
});

describe('rename', () => {
  /** Each `§` is the name `n`, and must change from wherever it is renamed. A bare `n` must stay. */
  test.each<[string, Files | string]>([
    [
      'a shadowed local',
      'int n; f(int §) { § = 1; { int n = 2; n++; } return §; } g() { return n; }',
    ],
    ['an old-style parameter', 'f(§, m) char *§; { return *§; } g(n) { return n; }'],
    [
      'a member',
      `#include <stddef.h>
      struct a { union { int §; }; } a = { .§ = 1 }; struct b { int n; } *b;
      f(int n) { return a.§ + b->n + n + offsetof(struct a, §); }`,
    ],
    ['a label', 'f(int n) { goto §; §: return n; } g() { n: goto n; }'],
    ['a tag', 'struct §; struct § *n; struct § { int n; }; f() { struct n { char c; } x; }'],
    [
      'a typedef',
      'typedef int §; typedef int §; § f(§ a) { return (§)sizeof(§); } g(int n) { return n; }',
    ],
    [
      'an enumerator',
      'enum { §, M = § + 1 }; f(i) { switch (i) { case §: ; } } /* n */ char *s = "n";',
    ],
    [
      'a macro',
      '#ifndef §\n#define § 1\n#endif\n#define M (§ + 1)\n#define P(n) n\n#if defined § && §\nint i = M + P(§);\n#endif\n#undef §\nint n;',
    ],
    ["a macro's parameter", 'int n;\n#define S(§) #§ + (§)\n#define T(n) n'],
    [
      'in macros',
      'int §;\n#define USED (§ + 1)\n#define UNUSED §++\n#define DROP(x)\n#define TEXT(x) #x\nf() { DROP(§); TEXT(n); return USED; }',
    ],
    [
      'locals that one macro names',
      '#define STEP §++\nf() { int §; STEP; } g() { long §; STEP; } h() { int n; }',
    ],
    [
      'in groups that are left out',
      '#ifdef A\nlong §;\n#elif B\nchar §;\n#else\nint §;\n#endif\nf() {\n#if 0\n§++; { int n; n++; }\n#endif\n}',
    ],
    [
      'in a file with mistakes',
      'int §\nf() { lost_t x = §; if (§ > ) { oops(§; }\n}\ng() { return §; }',
    ],
    [
      'across sources and assembly',
      {
        'a.h': 'extern int §;',
        'unused.h': 'extern int §;',
        'a.c': '#include "a.h"\nint §;',
        'b.c': 'f() { extern int §; asm("inc _§\\n\\tinc _§"); return §; }',
        'c.c': 'static int n;',
        'd.s': 'mov _§,r0 / _n\nmov _nn,n\n<_n>',
      },
    ],
    [
      'a source that another includes',
      { 'a.c': 'static int §;', 'b.c': '#include "a.c"\nf() { §++; }' },
    ],
    ['a static', { 'a.c': 'static §() { return §(); }', 'b.c': 'static n() { }', 'c.s': '_n: 0' }],
    [
      'through a header',
      {
        'a.h': 'struct s { int §; };',
        'a.c': '#include "a.h"\nf(struct s *p) { p->§; }',
        'b.c': '#include "a.h"\nstruct s v = { .§ = 1 };',
        'c.c': 'struct s { int n; };',
      },
    ],
    [
      'in one of two programs',
      { 'a.c': 'int §; main() { return §; }', 'b.c': 'int n; main() { return n; }' },
    ],
    [
      'with CRLF, tabs and wide characters',
      'int §;\r\n/* é😀 */\tint é = sizeof "😀" + sizeof §;\rint *p = \\\r\n&§;',
    ],
  ])('%s', (_, project) => {
    const files = typeof project === 'string' ? { 'main.c': project } : project;
    for (const [name, text] of Object.entries(files).filter(([each]) => !each.endsWith('.s'))) {
      for (const { index } of text.matchAll(/(?<!_)§/g)) {
        const marked = { ...files, [name]: `${text.slice(0, index)}‸${text.slice(index)}` };
        const result = rename(
          mapped(marked, (each) => each.replaceAll('§', 'n')),
          'fresh',
        );
        expect(result, marked[name]).toEqual(
          mapped(files, (each) => each.replaceAll('§', 'fresh')),
        );
      }
    }
  });

  test('a name that a backslash splits', () => {
    expect(rename('int ‸total;\r\nint *p = &to\\\r\ntal;', 'sum')).toEqual({
      'main.c': 'int sum;\r\nint *p = &sum;',
    });
  });

  test('a name may hide another that its scope does not use', () => {
    expect(rename('int g; f(int ‸a) { return a; }', 'g')['main.c']).toBe(
      'int g; f(int g) { return g; }',
    );
  });

  test.each<[Files | string, string, string]>([
    ['#include <stdio.h>\nf() { ‸puts(""); }', 'b', 'belongs to the C library'],
    ['f() { ‸puts(""); }', 'b', 'belongs to the C library'],
    ['#include <time.h>\nf(struct tm t) { t.‸tm_sec; }', 'b', 'belongs to the C library'],
    ['#define ‸NDEBUG\n#include <assert.h>', 'b', 'belongs to the C library'],
    ['‸main() { }', 'b', 'the program starts there'],
    ['extern int ‸end;', 'b', 'does not define it'],
    ['int i = ‸FROM_FLAGS;', 'b', 'flags name it'],
    ['#define GET(x) get_##x\nint ‸get_a; f() { GET(a); }', 'b', 'with ##'],
    [
      '#define TWO(x) int x, x##_count\nTWO(‸a); f() { a_count++; }',
      'b',
      'change the meaning of line 2',
    ],
    ['‸int a;', 'b', 'no name here'],
    ['int ‸a;', 'while', 'keyword'],
    ['int ‸a;', '__inline__', 'keyword'],
    ['int ‸a;', '2b', 'no name in C'],
    ['int ‸a;', 'b c', 'no name in C'],
    ['int ‸a;', '', 'no name in C'],
    ['int ‸a;', 'printf', 'library already has'],
    [{ 'a.c': 'int ‸a;', 'b.c': 'int b;' }, 'b', 'project already has'],
    [{ 'a.c': 'int ‸a;', 'b.s': '_b: 0' }, 'b', 'project already has'],
    ['f() { int ‸a,\nb; }', 'b', 'clash with the variable of that name on line 2 of main.c'],
    ['int b; f() { int ‸a; return b; }', 'b', 'clash'],
    ['static int ‸a; f(int b) { return a; }', 'b', 'clash with the parameter'],
    ['struct s { int ‸a, b; };', 'b', 'clash with the member'],
    ['#define b 1\nf(int ‸a) { }', 'b', 'clash with the macro'],
    ['#define ‸A 1\nf(int b) { }', 'b', 'clash'],
    ['int b;\n#define M(‸a) (a + b)', 'b', 'clash'],
    ['static int ‸a; f() {\n#if 0\nint b = a + 1;\n#endif\n}', 'b', 'clash'],
  ])('%j to %j is refused', (files, name, reason) => {
    expect(() => rename(files, name)).toThrow(UserError);
    expect(() => rename(files, name)).toThrow(reason);
  });
});

import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/main/toolchain/cc/compile';
import { formatDiagnostics } from '../../../src/shared/diagnostic';

const said = (source: string) => compile('a.c', { source }).diagnostics;
const inMain = (body: string) =>
  `#include <stdio.h>\nint main(void) { int i = 0; long n = 0; ${body} }`;

test('an error has its place, its line and a caret', () => {
  const { output, diagnostics } = compile('a.c', {
    source: 'int main(void)\n{\n  int i = 1\n  return i;\n}\n',
  });
  expect(output).toBeUndefined();
  expect(formatDiagnostics(diagnostics)).toBe(
    "a.c:3:12: error: expected ';' before 'return'\n  int i = 1\n           ^\n",
  );
});

test('an error in a macro is shown where the macro is used', () => {
  expect(said('#define BAD (1 + nothing)\nint f(void) {\n  return BAD;\n}')).toMatchObject([
    { line: 3, column: 10 },
  ]);
});

test('each mistake is reported once, and what follows from it not at all', () => {
  const source = `int f(void) {
    bool done = 1;
    if (done) return missing; else return missing + 1;
    for (int i = 0; i < "a".b; i++) { done++; }
    return *5;
  }
  int g(void) { return f(1); }`;
  expect(said(source).map(({ line }) => line)).toEqual([2, 4, 5, 7]);
});

describe('errors', () => {
  test.each([
    ['uint8_t x;', "'uint8_t' is not a known type; add #include <stdint.h>"],
    ['int f(void) { return 1;', "this '{' is never closed"],
    ['int x; /* ', 'this comment is never closed'],
    ['char *s = "abc;', 'the closing " is missing'],
    ['int x = “1”;', 'U+201C'],
    ['int x = 09;', 'octal'],
    ['#include "none.h"', "cannot find the header 'none.h'"],
    ['#include <wchar.h>', 'the library has no wide streams'],
    ['int x 1;', "an initialiser needs '='"],
    [inMain('i =| 1;'), "'=|' meant '|='"],
    ['#if 1', 'this #if has no #endif'],
    ['#error stop here', '#error stop here'],
    ['#define f(a) a\nf(1, 2)', 'takes 1 argument(s), not 2'],
    ['struct s { int a; } int x;', "is a ';' missing"],
    ['int x; long x;', "'x' is 'long' here, but line 1 declares it as 'int'"],
    ['int f() { return g(); } long g() { return 1; }', 'the call on line 1 took it to be'],
    ['char big[70000];', '70000 bytes'],
    ['struct s { int wide : 17; };', 'from 1 to 16 bits'],
    ['int a; int b = a;', 'must be initialised by constants'],
    [
      '_Static_assert(sizeof(int) == 4, "a big machine");',
      'static assertion failed: a big machine',
    ],
    ['struct s { int a; } *p; int f(void) { return p.a; }', "use '->'"],
    ['void v(void); int f(void) { return v(); }', "has the type 'void'"],
    ['void f(int n) { goto in; { int a[n]; in: ; } }', 'jumps past'],
    [inMain('const int c = 1; c++;'), "'const int'"],
    [inMain('i + 1 = 2;'), 'not an object'],
    [inMain('goto nowhere;'), "the label 'nowhere' is not defined"],
    [inMain('break;'), 'not inside a loop'],
    [inMain('switch (i) { case 1 ... 4: case 3: ; }'), 'already has a case for 3'],
  ])('%s', (source, message) => {
    const errors = said(source).filter(({ severity }) => severity === 'error');
    expect(errors.map((each) => each.message)).toEqual([expect.stringContaining(message)]);
  });
});

describe('what is outside the dialect is refused by name', () => {
  test.each([
    ['double _Complex z;', 'complex numbers'],
    ['_Atomic int a;', 'atomic types'],
    ['__thread int t;', 'thread-local storage'],
    ['int v __attribute__((vector_size(8)));', "the attribute 'vector_size'"],
    ['void f(void) { void g(void) {} }', 'a function inside a function'],
    ['void *f(void) { return __builtin_return_address(0); }', "'__builtin_return_address'"],
    ['void f(void) { register int r asm("r2"); }', 'a named register'],
    ['#include_next <stdio.h>', '#include_next'],
  ])('%s', (source, feature) => {
    expect(said(source)).toMatchObject([
      { severity: 'error', message: expect.stringContaining(feature) },
    ]);
  });
});

describe('warnings', () => {
  test.each([
    ['i = 40000;', "40000 is too big for 'int', which has 16 bits; it becomes -25536"],
    ['n = 1000 * 1000;', "the result, 1000000, is too big for 'int'"],
    ['n = 1 << 20;', 'a shift by 20'],
    ['n = 64 << 10;', 'the result, 65536'],
    ['while (i < 50000) i++;', '50000 is out of reach'],
    ['switch (i) { case 70000: ; }', '70000 is too big'],
    ['printf("%d", n);', "'%d' needs 'int', but argument 2 is 'long'; use '%ld'"],
    ['printf("%lu", sizeof i);', "use '%u'"],
    ['printf("%s %f", "a", i);', "'%f' needs 'double', but argument 3 is 'int'"],
    ['printf("%*d", i);', 'no argument is left'],
    ['printf("%d", i, i);', 'no conversion for argument 3'],
    ['scanf("%d", i);', "'%d' needs 'int *'"],
    ['double d; scanf("%f", &d);', "'%f' needs 'float *'"],
    ['mystery(i);', "the function 'mystery' is not declared, so it is taken to return 'int'"],
    ['i =- 1;', "'=-' meant '-=', but now it is '= -'"],
    ['sqrt(i);', 'add #include <math.h>'],
    ['char *p = i;', 'a cast is missing'],
    ['int *p = &n;', "needs 'int *', but this is 'long *'"],
    ['double d = 1e40;', 'outside the range'],
  ])('%s', (body, message) => {
    expect(said(inMain(body))).toMatchObject([
      { severity: 'warning', message: expect.stringContaining(message) },
    ]);
  });

  test.each([
    'unsigned u = 40000, all = -1; char c = 0377; i = 0xFFFF; i = 1 << 15; i = -32768; i = (int)70000;',
    'printf("%5.*f %lu %zu %c %p %-3s %% %hhx", i, 1.0f, n, sizeof i, \'a\', (void *)&i, "s", i);',
    'i=-1; i =-1; i = - 1; i=- i;',
    'char s[9]; scanf("%*d %8[^]a] %ld %n", s, &n, &i);',
    'n = sizeof(int) > 2 ? 1 << 20 : 0; if (sizeof(int) > 2) i = 100000;',
  ])('none for %s', (body) => expect(said(inMain(body))).toEqual([]));
});

describe('limits', () => {
  const doubling = (step: (n: number) => string) =>
    Array.from({ length: 40 }, (_, n) => step(n)).join('\n');
  test.each([
    ['macros that double', `${doubling((n) => `#define m${n} m${n + 1} m${n + 1}`)}\nm0`, 'tokens'],
    [
      'macros that double and give nothing',
      `#define m40\n${doubling((n) => `#define m${n} m${n + 1} m${n + 1}`)}\nm0`,
      'tokens',
    ],
    [
      'names that double',
      `#define c(a) a##a\n#define d(a) c(a)\n${'d('.repeat(40)}x${')'.repeat(40)}`,
      'characters',
    ],
    [
      'nested macro calls',
      `#define f(a) a\n${'f('.repeat(5000)}${')'.repeat(5000)}`,
      /nested|tokens/,
    ],
    ['parentheses', `int x = ${'('.repeat(100_000)}`, 'nested more than 256'],
    ['parentheses in #if', `#if ${'('.repeat(100_000)}`, 'nested more than 256'],
    ['blocks', `void f(void) ${'{'.repeat(100_000)}`, 'nested more than 256'],
    ['declarators', `int ${'*'.repeat(100_000)}p;`, 'nested more than 256'],
    ['initialisers', `int x = ${'{'.repeat(100_000)}`, 'nested more than 256'],
    ['operators in a row', `int f(int a) { return a${'+a'.repeat(50_000)}; }`, 'too long'],
    ['mistakes', 'int = ;\n'.repeat(1000), 'stopping after 20 errors'],
  ])('%s', (_, source, message) => expect(said(source).at(-1)?.message).toMatch(message));

  test('a chain of else-if is not nesting', () => {
    const chain = Array.from({ length: 400 }, (_, n) => `if (i == ${n}) n++;`).join(' else ');
    expect(said(inMain(chain))).toEqual([]);
  });
});

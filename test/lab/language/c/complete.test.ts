import { describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { labels, offers, open, type Files } from './project';

const TYPES = `#include <assert.h>
#include <stddef.h>
struct point { int x, y; };
typedef struct shape {
    struct point corner, *path[4];
    union { long area; struct { char sides; }; };
    struct shape *(*next)(int);
} shape;
shape all[3], *find(const char *name, int hint);
#define FIRST (&all[0])
#define CORNER(s) ((s)->corner)
#define BOTH(a, b) ((b) + (a))
#define TRACE(value)
`;
const POINT = ['x', 'y'];
const SHAPE = ['corner', 'path', 'area', 'sides', 'next'];

/** The text after the offer is taken. */
function accepted(files: Files | string, label: string): string {
  const { textEdit, additionalTextEdits = [] } = offers(files).find(
    (item) => item.label === label,
  )!;
  const [document, at] = open(files);
  const typed = /\w*$/.exec(document.getText().slice(0, document.offsetAt(at)))![0];
  const start = { ...at, character: at.character - typed.length };
  const edit =
    textEdit && 'range' in textEdit ? textEdit : { range: { start, end: at }, newText: label };
  return TextDocument.applyEdits(document, [...additionalTextEdits, edit]);
}

describe('members', () => {
  test.each([
    ['s->‸', SHAPE],
    ['all[i].path[i + 1]->‸', POINT],
    ['find("a", 1)->next(2)->corner.‸', POINT],
    ['((struct point *)i)->‸', POINT],
    ['(i ? s : FIRST)->‸', SHAPE],
    ['CORNER(s).‸', POINT],
    ['CORNER(s->next(s->‸', SHAPE],
    ['assert(s && s->‸', SHAPE],
    ['i = BOTH(s->‸', SHAPE],
    ['TRACE(s->‸);', SHAPE],
    ['i = offsetof(shape, ‸', SHAPE],
    ['shape t = { .area = 1, .‸', SHAPE],
    ['shape t[] = { [1] = { .corner = { .‸ } } };', POINT],
    ['shape t = { .wrong = 1, .corner.‸', POINT],
    ['s->corner = (struct point){ .‸', POINT],
    ['struct point *s = 0; { s->‸', POINT],
    ['{ struct point *s; } s->‸', SHAPE],
    ['i = 1\n s->‸\n i = 2;', SHAPE],
    ['if (unknown.a && (s->‸', SHAPE],
    ['printf("%d", nothing[s], all[lost].‸', SHAPE],
    ['find()->‸', SHAPE],
    ['mystery_t *m = make(); struct point p = m->q; p.‸', POINT],
    ['for (shape *t = s; t != nowhere; t++) { if (t->‸', SHAPE],
    ['switch (i) { case UNKNOWN: s->‸', SHAPE],
    ['if (i) { } } s->‸', SHAPE],
    ['puts("never closed);\n s->‸', SHAPE],
    ['s-\\\n>‸', SHAPE],
    ['s->s‸ides', ['sides']],
    ['i.‸', []],
    ['unknown->‸', []],
  ])('%s', (statement, members) => {
    const start = `${TYPES}int f(shape *s, int i)\n{\n    ${statement}`;
    if (!statement.includes('} } s')) expect(labels(start)).toEqual(members);
    expect(labels(`${start}\n}\n\nint g(void)\n{\n    return 0;\n}\n`)).toEqual(members);
  });

  test.each([
    '#include <nowhere.h>\nhandle_t h;\nstatic result_t *make(handle_t *, other_t o);',
    'int broken(void)\n{\n    if (1) {\n        oops(;\n}',
    'int unclosed(void)\n{\n    while (1) {\n',
    'int no_semicolon',
    'struct stray { int a; };\n}',
    'struct other { int a; }',
    'int half(int a,;',
    'int table[] = { 1, 2 3, LOST };',
    '#if 1 +\n#error stop\n#else\n#endif\n#nonsense\n#ifndef OPEN',
    '_Complex double z; @ \u00a7',
    'long f(char *other);',
  ])('after %j', (mistake) => {
    expect(labels(`${TYPES}${mistake}\nint f(struct point *p)\n{\n    return p->‸\n}\n`)).toEqual(
      POINT,
    );
  });

  test('of a struct with mistakes in it', () => {
    const struct =
      'struct s { int a\n lost_t b; struct unknown c; 7; char d[LOST]; int a; int e; } v;';
    expect(labels(`${struct}\nint f() { v.‸`)).toEqual(['a', 'b', 'c', 'd', 'e']);
  });

  test('in an old-style definition, a group that is left out, and a macro', () => {
    expect(labels(`${TYPES}f(p)\nregister struct point *p;\n{ p->‸ }`)).toEqual(POINT);
    const groups = 'f() {\n#if 1\nshape v;\n#elif 0\nstruct point v; v.‸\n#else\nint v;\n#endif\n}';
    expect(labels(TYPES + groups)).toEqual(POINT);
    expect(labels(`${TYPES}#define X FIRST->‸\n`)).toEqual(SHAPE);
    expect(labels(`${TYPES}#define X(p) (p)->‸\n`).sort()).toEqual([...POINT, ...SHAPE].sort());
  });

  test('in a body that is neither closed nor indented', () => {
    const unclosed = 'int a(void)\n{\nlong p;\nif (p) {\n';
    expect(labels(`${TYPES}${unclosed}struct point *q;\nq->‸`)).toEqual(POINT);
    expect(labels(`${TYPES}${unclosed}b(p)\nstruct point *p;\n{\np->‸\n}`)).toEqual(POINT);
  });

  test('what only looks like the body of another function is read', () => {
    const use = '\nf() { v.‸ }';
    expect(labels(`struct __attribute__((packed)) {\nint a;\n} v;${use}`)).toEqual(['a']);
    expect(labels(`#define TAG(n) n\nstruct TAG(s) {\nint a;\n} v;${use}`)).toEqual(['a']);
    expect(labels(`struct { int a; } w;\ng() {\n#define v w\n}${use}`)).toEqual(['a']);
  });

  test('the wrong one of . and -> is put right', () => {
    expect(accepted(`${TYPES}f(shape *s) { s.‸; }`, 'area')).toContain('{ s->area; }');
    expect(accepted(`${TYPES}f(shape s) { s->‸; }`, 'area')).toContain('{ s.area; }');
    expect(accepted(`${TYPES}shape t = { .‸ };`, 'area')).toContain('{ .area }');
  });
});

describe('names', () => {
  test('the nearest come first, and an inner name hides an outer', () => {
    const items = offers(`#include <string.h>
      #define STEP 2
      long size; /* of the table */
      char sum;
      enum { SMALL = 4 };
      int f(int sum) { { int shut; } char *s; s‸; int soon; }
      int second(void) { int secret; }`);
    const names = items.map(({ label }) => label);
    expect(names.slice(0, 7)).toEqual(['s', 'sum', 'SMALL', 'STEP', 'second', 'size', 'short']);
    expect(names.indexOf('strlen')).toBeLessThan(names.indexOf('scanf'));
    for (const hidden of ['shut', 'soon', 'secret']) expect(names).not.toContain(hidden);
    expect(items[1].detail).toBe('int sum');
    expect(items[2].detail).toBe('SMALL = 4');
    expect(items[5]).toMatchObject({
      detail: 'long size',
      documentation: { value: 'of the table' },
    });
  });

  test('tags, labels, directives and macros each have their place', () => {
    const tags = 'struct sa; union su { int i; }; enum se { A }; int sv;\n';
    expect(labels(`${tags}f() { struct s‸`)).toEqual(['sa', 'semaphore', 'sgttyb', 'stat']);
    expect(labels(`${tags}union ‸`)).toEqual(['su']);
    expect(labels(`${tags}int f(enum s‸`)).toEqual(['se']);
    expect(labels('g() { other: ; }\nf() { again: goto ‸\n; done: ; }')).toEqual(['again', 'done']);
    expect(labels('# e‸')).toEqual(['elif', 'else', 'endif', 'error']);
    expect(labels('#define FAST\nint Few;\n#ifdef F‸\n#endif')).toEqual(['FAST', 'FROM_FLAGS']);
    expect(labels('#define ZA\n#undef ZA\n#define ZB\nint i = Z‸;\n#define ZC')).toEqual(['ZB']);
    expect(labels('int zero;\n#define M(zed) z‸')).toEqual(['zed', 'zero']);
    expect(labels('int w; w‸')).toEqual(['wchar_t']);
    expect(labels('int wide; int f(w‸')).toEqual(['wchar_t']);
    expect(labels('f(int wide) { struct { w‸')).toEqual(['wchar_t']);
    expect(labels('f() { wh‸')).toContain('while');
    expect(labels('f() { return 1 + wh‸')).not.toContain('while');
    expect(labels('unsigned l‸')).toEqual(['long']);
  });

  test.each([
    'int a; /* a‸ */',
    'int a; /* never closed\n a‸',
    'int a; // a \\\n a‸',
    'int a; char *s = "a‸";',
    'int a; char *s = "a.‸',
    "int a = 'a‸';",
    'double a = 1.‸',
    'int a; f() { a >‸',
    'int a; f() { a = "x"‸',
    'int a; f() { int a‸',
    'int a; enum { b, a‸',
    'int a;\n#define a‸',
    'int a;\n#error a‸',
  ])('nothing in %j', (text) => expect(labels(text)).toEqual([]));

  test('a name from a header that is not included brings its #include', () => {
    const body = '/* Greets. */\nint main(void) { put‸ }\n';
    const after = '/* Greets. */\nint main(void) { puts }\n';
    const line = '#include <stdio.h>\n';
    const check = (head: string, expected: string) =>
      expect(accepted(head + body, 'puts')).toBe(expected + after);
    check('', line);
    check(line, line);
    check('/* About. */\n\n', `/* About. */\n${line}\n`);
    check('#define _GNU_SOURCE\n', `#define _GNU_SOURCE\n${line}`);
    check('#ifndef A_H\n#define A_H\n', `#ifndef A_H\n#define A_H\n${line}`);
    const conditional = '#ifdef X\n#include <math.h>\n#endif\n';
    check(
      `#include <time.h> /* a\nb */\n${conditional}`,
      `#include <time.h> /* a\nb */\n${line}${conditional}`,
    );
    expect(accepted('int i;\r\nf() { sq‸', 'sqrt')).toBe(
      '#include <math.h>\r\nint i;\r\nf() { sqrt',
    );
  });
});

test('headers: the nearest first, and closed if they are not yet', () => {
  const files = { 'src/own.h': '', 'src/sub/deep.h': '', 'include/api.h': '', 'far.h': '' };
  const quoted = labels({ ...files, 'src/a.c': '#include "‸' });
  expect(quoted.slice(0, 4)).toEqual(['api.h', 'own.h', 'sub/deep.h', 'alloca.h']);
  expect(labels({ ...files, 'src/a.c': '#include <‸' }).slice(0, 2)).toEqual(['api.h', 'alloca.h']);
  expect(accepted('#include <sys/s‸\n', 'sys/stat.h')).toBe('#include <sys/stat.h>\n');
  expect(accepted('#include <st‸dlib.h>\n', 'stdio.h')).toBe('#include <stdio.h>\n');
});

test('a header is read alone, or with what its includer puts before it', () => {
  const header = '#ifndef B_H\n#define B_H\nstatic int get(item *p) { return p->‸ }\n#endif\n';
  const item = 'typedef struct { int key; } item;\n';
  expect(labels({ 'b.h': item + header })).toEqual(['key']);
  const main = `${item}#include "a.h"\n#include "b.h"\n`;
  expect(labels({ 'main.c': main, 'a.h': '#include "b.h"\n', 'b.h': header })).toEqual(['key']);
});

import { expect, test } from 'vitest';
import { LineMap } from '../../src/renderer/panels/debugger/line-map';
import { splitFlags } from '../../src/renderer/panels/files/flag-words';

/** Each word is a line. */
test.each([
  ['lines added above', 'a b c', 'x y a b c', [3, 4, 5]],
  ['a deleted line', 'a b c', 'a c', [1, 2, 2]],
  ['edits at both ends', 'a } b } c', 'x a } y b } c z', [2, 3, 5, 6, 7]],
  ['a changed line under new ones', 'a n+=100; c', 'a f(); g(); n+=200; c', [1, 4, 5]],
  ['a line that has moved', 'a b c d', 'b c d a', [1, 1, 2, 3]],
  ['new indentation', 'a b', 'x \ta \tb', [2, 3]],
])('built lines are found after %s', (_, built, now, lines) => {
  const map = new LineMap(built.replaceAll(' ', '\n'), now.replaceAll(' ', '\n'));
  expect(lines.map((_, index) => map.now(index + 1))).toEqual(lines);
});

test('a new line gives way to the next that was built', () => {
  const map = new LineMap('a\nb\nc', 'a\nx\ny\nb\nc');
  expect([1, 2, 3, 4, 5].map((line) => map.built(line))).toEqual([1, 2, 2, 2, 3]);
  expect([2, 4].map((line) => map.isNew(line))).toEqual([true, false]);
});

test("the settings' line of flags is cut into the compiler's words", () => {
  expect(splitFlags(' -I my dir --model 11/20 -DA="a b" -DB=\\"c\\" -O ')).toEqual([
    '-I',
    'my dir',
    '--model',
    '11/20',
    '-DA="a b"',
    '-DB="c"',
    '-O',
  ]);
});

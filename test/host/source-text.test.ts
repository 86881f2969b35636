import { expect, test } from 'vitest';
import { decodeSource, encodeSource } from '../../src/main/host/source-text';
import { formatDiagnostic } from '../../src/shared/diagnostic';

const TEXT = 'café\nnoir\n';
const DOS = 'café\r\nnoir\r\n';

test.each([
  [Buffer.from(TEXT), 'utf-8', false, '\n'],
  [Buffer.from(`\ufeff${DOS}`), 'utf-8', true, '\r\n'],
  [Buffer.from(TEXT.replaceAll('\n', '\r'), 'latin1'), 'latin1', false, '\r'],
  [Buffer.from(`\ufeff${DOS}`, 'utf-16le'), 'utf-16le', true, '\r\n'],
  [Buffer.from(`\ufeff${TEXT}`, 'utf-16le').swap16(), 'utf-16be', true, '\n'],
  [Buffer.from(TEXT, 'utf-16le'), 'utf-16le', false, '\n'],
  [Buffer.from(TEXT, 'utf-16le').swap16(), 'utf-16be', false, '\n'],
])('reads and writes back form %#', (bytes, encoding, byteOrderMark, lineEnding) => {
  const source = decodeSource(bytes);
  expect(source).toEqual({ text: TEXT, encoding, byteOrderMark, lineEnding });
  expect(encodeSource(source.text, source)).toEqual(bytes);
});

test('a control-Z ends the text only at its end', () => {
  expect(decodeSource(Buffer.from('a\x1ab\n\x1a\x1a\0\r\n')).text).toBe('a\x1ab\n');
});

test('a diagnostic has its place, its line and a caret, and no control characters', () => {
  const place = { file: 'a.s', line: 2, column: 6, sourceLine: '\tmov #\x1b' };
  expect(formatDiagnostic({ severity: 'error', message: 'stray', ...place })).toBe(
    'a.s:2:6: error: stray\n\tmov #?\n\t    ^',
  );
  expect(formatDiagnostic({ severity: 'note', message: 'more' })).toBe('note: more');
});

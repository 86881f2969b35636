/** Reads text of any length a piece at a time, in the encodings that `source-text.ts` knows. */
import { closeSync, openSync, readSync } from 'node:fs';
import { decodeAs, guessEncoding, withoutEndMark, type SourceEncoding } from './source-text';

/** Small enough that what is made from a piece dies young, and the heap need not grow. */
const PIECE_BYTES = 4 << 10;
const LONGEST_LINE = 1 << 20;

function* bytesOf(path: string): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(PIECE_BYTES);
    for (let count; (count = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, count);
  } finally {
    closeSync(descriptor);
  }
}

/** Bytes are taken as Latin-1 until a piece is whole, and only then tried as UTF-8. */
function finished(piece: string, encoding: SourceEncoding): string {
  let text = piece;
  if (encoding === 'latin1' && /[\x80-\xff]/.test(piece)) {
    const bytes = Buffer.from(piece, 'latin1');
    text = decodeAs(bytes, guessEncoding(bytes));
  }
  return text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
}

/** Each piece is whole lines that end in `\n`, though the last may have no end. */
export function* textPiecesOf(path: string): Generator<string> {
  let encoding: SourceEncoding | undefined;
  let held = '';
  for (const bytes of bytesOf(path)) {
    encoding ??= guessEncoding(bytes).startsWith('utf-16') ? guessEncoding(bytes) : 'latin1';
    held += decodeAs(bytes, encoding);
    // A carriage return at the very end may have its line feed in the next piece.
    const end = Math.max(held.lastIndexOf('\n'), held.lastIndexOf('\r', held.length - 2)) + 1;
    if (held.length - end > LONGEST_LINE) throw new Error('it has a line of more than 1 MB');
    if (end > 0) yield finished(held.slice(0, end), encoding);
    held = held.slice(end);
  }
  if (encoding) yield finished(withoutEndMark(held), encoding);
}

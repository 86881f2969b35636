import { isUtf8 } from 'node:buffer';
import { readInputFile } from './files';

export type SourceEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';
export type LineEnding = '\n' | '\r\n' | '\r';

/** How a file was saved, so that an editor can save it the same way. */
export interface SourceFormat {
  encoding: SourceEncoding;
  byteOrderMark: boolean;
  /** The first line's ending. */
  lineEnding: LineEnding;
}

export interface SourceText extends SourceFormat {
  /** Lines end in `\n`, though the last may have no end. No byte order mark, no final control-Z. */
  text: string;
}

const BYTE_ORDER_MARK = '\ufeff';
const CONTROL_Z = '\x1a';
const SAMPLE_BYTES = 512;

export function guessEncoding(bytes: Uint8Array): SourceEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, UTF-16 shows as a zero in every other byte of its ASCII.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index & 1] += byte === 0 ? 1 : 0));
  const mostOfOneSide = sample.length / 4;
  if (zeros[1] > mostOfOneSide && zeros[0] < mostOfOneSide / 4) return 'utf-16le';
  if (zeros[0] > mostOfOneSide && zeros[1] < mostOfOneSide / 4) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'latin1';
}

export function decodeAs(bytes: Uint8Array, encoding: SourceEncoding): string {
  if (encoding !== 'utf-16be') return Buffer.from(bytes).toString(encoding);
  return Buffer.from(bytes.subarray(0, bytes.length & ~1))
    .swap16()
    .toString('utf-16le');
}

/** DOS and CP/M end a text with control-Z, and may pad the last block after it. */
export function withoutEndMark(text: string): string {
  let end = text.length;
  while (end > 0 && `${CONTROL_Z}\0\r\n`.includes(text[end - 1])) end--;
  const mark = text.indexOf(CONTROL_Z, end);
  return mark < 0 ? text : text.slice(0, mark);
}

export function decodeSource(bytes: Uint8Array): SourceText {
  const encoding = guessEncoding(bytes);
  const utf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const decoded = decodeAs(utf8Mark ? bytes.subarray(3) : bytes, encoding);
  const utf16Mark = decoded.startsWith(BYTE_ORDER_MARK);
  const text = withoutEndMark(utf16Mark ? decoded.slice(1) : decoded);
  return {
    text: text.replace(/\r\n?/g, '\n'),
    encoding,
    byteOrderMark: utf8Mark || utf16Mark,
    lineEnding: (/\r\n?|\n/.exec(text)?.[0] ?? '\n') as LineEnding,
  };
}

/** The reverse of `decodeSource`. Text that Latin-1 cannot hold is saved as UTF-8. */
export function encodeSource(text: string, format: SourceFormat): Uint8Array {
  const { encoding, byteOrderMark, lineEnding } = format;
  const saved = (byteOrderMark ? BYTE_ORDER_MARK : '') + text.replaceAll('\n', lineEnding);
  if (encoding === 'utf-16be') return Buffer.from(saved, 'utf-16le').swap16();
  if (encoding === 'latin1' && /[\u0100-\uffff]/.test(saved)) return Buffer.from(saved, 'utf-8');
  return Buffer.from(saved, encoding);
}

/** A failure is a BuildError about the file `name`. */
export function readSource(path: string, name = path): SourceText {
  return decodeSource(readInputFile(path, name));
}

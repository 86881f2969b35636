/** The format of DEC's absolute loader. */
import { FormatError, ADDRESS_SPACE, octalWord, setWordAt, wordAt } from './bytes';

const BLOCK_MARK = 1;
/** The mark, the count of bytes with these six, and the address: a word each. */
const HEADER_BYTES = 6;
const DATA_BYTES = 256;
/** Blank tape to thread into the reader. */
const LEADER_BYTES = 16;

export interface Segment {
  address: number;
  bytes: Uint8Array;
}

export interface Tape {
  segments: Segment[];
  /** An odd address tells the loader to halt instead. */
  start: number;
}

const sumOf = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum + byte, 0) & 0o377;

function encodeBlock(address: number, data: Uint8Array): Uint8Array {
  const block = new Uint8Array(HEADER_BYTES + data.length + 1);
  [BLOCK_MARK, HEADER_BYTES + data.length, address].forEach((word, index) =>
    setWordAt(block, 2 * index, word),
  );
  block.set(data, HEADER_BYTES);
  block[block.length - 1] = -sumOf(block);
  return block;
}

export function encodeTape({ segments, start }: Tape): Uint8Array {
  const blank = new Uint8Array(LEADER_BYTES);
  const blocks = segments.flatMap(({ address, bytes }) =>
    Array.from({ length: Math.ceil(bytes.length / DATA_BYTES) }, (_, index) => {
      const at = index * DATA_BYTES;
      return encodeBlock(address + at, bytes.subarray(at, at + DATA_BYTES));
    }),
  );
  return Buffer.concat([blank, ...blocks, encodeBlock(start, new Uint8Array()), blank]);
}

function skipBlank(bytes: Uint8Array, from: number): number {
  while (bytes[from] === 0) from++;
  return from;
}

/** Whether the first thing after any blank tape is a block's mark. No a.out begins so. */
export function looksLikeTape(bytes: Uint8Array): boolean {
  return wordAt(bytes, skipBlank(bytes, 0)) === BLOCK_MARK;
}

/** Only blank tape may lie between blocks: to skip more could be to skip a damaged block. */
export function parseTape(bytes: Uint8Array): Tape {
  const segments: Segment[] = [];
  for (let at = skipBlank(bytes, 0); at < bytes.length;) {
    const fault = (what: string): FormatError =>
      new FormatError(`block ${segments.length + 1}, at byte ${at}, ${what}`);
    const size = wordAt(bytes, at + 2);
    if (at + HEADER_BYTES >= bytes.length) throw fault('is cut short');
    if (wordAt(bytes, at) !== BLOCK_MARK || size < HEADER_BYTES) throw fault('has a bad header');
    if (at + size >= bytes.length) throw fault('is cut short');
    if (sumOf(bytes.subarray(at, at + size + 1)) !== 0) throw fault('fails its checksum');
    const address = wordAt(bytes, at + 4);
    if (size === HEADER_BYTES) return { segments, start: address };
    const data = bytes.subarray(at + HEADER_BYTES, at + size);
    if (address + data.length > ADDRESS_SPACE) {
      throw fault(`runs from ${octalWord(address)} past the last address`);
    }
    segments.push({ address, bytes: data });
    at = skipBlank(bytes, at + size + 1);
  }
  throw new FormatError('it ends before the block that gives the start address');
}

/** So that a tape whose very start is damaged is still reported as a tape. */
export const TAPE_NAME = /\.(lda|ptap)$/i;

/** The forms in which code reaches a machine that has no link yet. */
import { octalWord, wordAt } from '../pdp11/bytes';
import { encodeTape, type Segment } from '../pdp11/paper-tape';

export const IMAGE_FORMATS = ['lda', 'simh', 'bin', 'ihex'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** An EPROM is a byte wide, so a word takes two. */
export const BYTE_LANES = ['low', 'high'] as const;
export type ByteLane = (typeof BYTE_LANES)[number];

export interface Image extends Segment {
  start: number;
}

const HEX_RECORD_BYTES = 16;
const HEX_DATA = 0;
const HEX_END = 1;

export const isForEprom = (format: string): boolean => format === 'bin' || format === 'ihex';

function hexRecord(type: number, address: number, data: Uint8Array = new Uint8Array()): string {
  const fields = [data.length, address >> 8, address & 0xff, type, ...data];
  const check = -fields.reduce((sum, field) => sum + field) & 0xff;
  return `:${Buffer.from([...fields, check])
    .toString('hex')
    .toUpperCase()}\n`;
}

function intelHex({ address, bytes }: Segment): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += HEX_RECORD_BYTES) {
    text += hexRecord(HEX_DATA, address + at, bytes.subarray(at, at + HEX_RECORD_BYTES));
  }
  return text + hexRecord(HEX_END, 0);
}

function simhCommands({ address, bytes, start }: Image): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 2) {
    text += `deposit ${octalWord(address + at)} ${octalWord(wordAt(bytes, at))}\n`;
  }
  return `${text}deposit pc ${octalWord(start)}\n`;
}

/** The low or the high byte of every word, from address 0: the contents of one EPROM. */
function laneOf({ bytes }: Segment, lane: ByteLane): Segment {
  return { address: 0, bytes: bytes.filter((_, index) => BYTE_LANES[index & 1] === lane) };
}

export function encodeImage(
  image: Image,
  format: ImageFormat,
  lane?: ByteLane,
): Uint8Array | string {
  if (format === 'lda') return encodeTape({ segments: [image], start: image.start });
  if (format === 'simh') return simhCommands(image);
  const chip = lane ? laneOf(image, lane) : image;
  return format === 'ihex' ? intelHex(chip) : chip.bytes;
}

/** Reads each format of `sps rom` as the machine or the programmer that takes it would. */
import { expect } from 'vitest';

export interface RomImage {
  address: number;
  bytes: Uint8Array;
}

/** An EPROM does not say where it goes. This is the package's place in 28K words. */
const SOCKET = 0o156000;

const sumOf = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

/** The pieces must follow one another, and a start address must be the first word's. */
function joined(pieces: RomImage[], start = pieces[0].address): RomImage {
  let end = start;
  for (const { address, bytes } of pieces) {
    expect(address).toBe(end);
    end += bytes.length;
  }
  return { address: start, bytes: Buffer.concat(pieces.map(({ bytes }) => bytes)) };
}

export function fromTape(tape: Buffer): RomImage {
  const blocks: RomImage[] = [];
  for (let at = tape.indexOf(1); at >= 0; at = tape.indexOf(1, at)) {
    const block = tape.subarray(at, (at += tape.readUInt16LE(at + 2) + 1));
    expect(sumOf(block)).toBe(0);
    blocks.push({ address: block.readUInt16LE(4), bytes: block.subarray(6, -1) });
  }
  return joined(blocks.slice(0, -1), blocks.at(-1)!.address);
}

export function fromIntelHex(text: Buffer): RomImage {
  const records = [...`${text}`.matchAll(/^:(\w+)/gm)].map(([, hex]) => Buffer.from(hex, 'hex'));
  for (const record of records) expect(sumOf(record)).toBe(0);
  const data = records.filter((record) => record[3] === 0);
  return joined(
    data.map((each) => ({ address: each.readUInt16BE(1), bytes: each.subarray(4, -1) })),
  );
}

export function fromSimhCommands(text: Buffer): RomImage {
  const words = [...`${text}`.matchAll(/^deposit (\d+) (\d+)/gm)].map(([, address, digits]) => {
    const word = parseInt(digits, 8);
    return { address: parseInt(address, 8), bytes: Uint8Array.of(word, word >> 8) };
  });
  return joined(words, parseInt(/^deposit pc (\d+)/m.exec(`${text}`)![1], 8));
}

export const fromEprom = (bytes: Buffer): RomImage => ({ address: SOCKET, bytes });

export const fromEpromPair = (low: Buffer, high: Buffer): RomImage =>
  fromEprom(Buffer.from([...low].flatMap((byte, index) => [byte, high[index]])));

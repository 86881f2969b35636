import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { ADDRESS_SPACE, textAt, wordsOf } from '../../pdp11/bytes';
import { DETAILS, type FaultDetail, type Registers } from '../target';
import type { Layout, Segment } from './memory';
import { CLICK_BYTES, encodeUserBlock, registersOf, USER, USER_BYTES } from './user-block';

/** SPS's own fields, between V6's `user` structure and the registers. See docs/core-files.md. */
const OURS = {
  signature: 0o1000,
  version: 0o1004,
  dataAddress: 0o1006,
  break: 0o1010,
  top: 0o1012,
  buildId: 0o1020,
  detail: 0o1120,
  detailAddress: 0o1122,
} as const;
const SIGNATURE = 'SPSc';
const VERSION = 1;
const PAGE_BYTES = 0o20000;

export interface CoreFacts {
  signal: number;
  registers: Registers;
  layout: Layout;
  /** The build id of the program that ran, if it had one. */
  buildId?: string;
  detail?: FaultDetail;
}

export interface Core extends CoreFacts {
  /** `undefined` for addresses that the file does not hold. */
  read(address: number, count: number): Uint8Array | undefined;
}

export function encodeCoreHeader(facts: CoreFacts): Uint8Array {
  const { signal, registers, layout, buildId, detail } = facts;
  const header = encodeUserBlock(signal, registers, layout);
  header.write(SIGNATURE, OURS.signature, 'latin1');
  header.writeUInt16LE(VERSION, OURS.version);
  header.writeUInt16LE(layout.data.address, OURS.dataAddress);
  header.writeUInt16LE(layout.break, OURS.break);
  header.writeUInt16LE(layout.top % ADDRESS_SPACE, OURS.top);
  header.write(buildId ?? '', OURS.buildId, OURS.detail - OURS.buildId, 'latin1');
  if (detail) {
    header.writeUInt16LE(DETAILS.indexOf(detail.kind) + 1, OURS.detail);
    header.writeUInt16LE(detail.address % ADDRESS_SPACE, OURS.detailAddress);
  }
  return header;
}

/** Reads one of our core files, or one of V6's own. `name` is the file's, for messages. */
export function parseCore(bytes: Uint8Array, name: string): Core {
  const refuse = (why: string): UserError => new UserError(`${name} ${why}`, EXIT_BAD_USAGE);
  const words = wordsOf(bytes.subarray(0, USER_BYTES));
  const word = (offset: number): number => words[offset / 2];
  const text = (from: number, to: number): string => textAt(bytes, from, to);
  if (bytes.length < USER_BYTES) throw refuse('is too short to be a core file.');

  const isOurs = text(OURS.signature, OURS.version) === SIGNATURE;
  if (isOurs && word(OURS.version) > VERSION) {
    throw refuse('was written by a later version of SPS. Use that one to read it.');
  }
  const [pureTextBytes, dataBytes, stackBytes] = [USER.textSize, USER.dataSize, USER.stackSize].map(
    (offset) => word(offset) * CLICK_BYTES,
  );
  const size = USER_BYTES + dataBytes + stackBytes;
  if (!isOurs && size !== bytes.length) throw refuse('is not a core file.');
  if (bytes.length < size) {
    throw refuse(
      `is cut short: it has ${bytes.length} of its ${size} bytes. Run the program again for a new one.`,
    );
  }

  const kind = isOurs ? DETAILS[word(OURS.detail) - 1] : undefined;
  const separate = word(USER.separate) !== 0;
  const afterText = separate ? 0 : Math.ceil(pureTextBytes / PAGE_BYTES) * PAGE_BYTES;
  const data = { address: isOurs ? word(OURS.dataAddress) : afterText, bytes: dataBytes };
  const stack = { address: (ADDRESS_SPACE - stackBytes) % ADDRESS_SPACE, bytes: stackBytes };
  const within = (
    segment: Segment,
    offset: number,
    address: number,
    count: number,
  ): Uint8Array | undefined => {
    const start = address - segment.address;
    const isInside = start >= 0 && start + count <= segment.bytes;
    return isInside ? bytes.subarray(offset + start, offset + start + count) : undefined;
  };
  return {
    signal: word(USER.signal),
    registers: registersOf(words),
    buildId: (isOurs && text(OURS.buildId, OURS.detail)) || undefined,
    detail: kind && { kind, address: word(OURS.detailAddress) },
    layout: {
      pureTextBytes,
      separate,
      data,
      stack,
      break: isOurs ? word(OURS.break) : data.address + data.bytes,
      top: (isOurs && word(OURS.top)) || ADDRESS_SPACE,
    },
    read: (address, count) =>
      within(data, USER_BYTES, address, count) ??
      within(stack, USER_BYTES + dataBytes, address, count),
  };
}

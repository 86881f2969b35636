/** The duplex package's frames, both ways. docs/duplex.md explains them. */
import { ESCAPE, PREFIX } from '../protocol';

const FIRST_HEAD = 0o10;
const LINGER = 0o300;
const MOST_LINGER = 0o77;
const CHECK_BYTES = 3;
export const MOST_BODY_BYTES = 136;
/** A frame to the satellite has a prefix, a head and a check. */
export const FRAME_OVERHEAD = 2 + CHECK_BYTES;
/** Frames from it carry this many values of the sequence number. */
export const SEQUENCE_COUNT = 4;

const MOST_STREAM_BYTES = 42;
const BLOCK_KINDS: Record<number, Frame['kind']> = { 0o300: 'reply', 0o304: 'records' };
const SATELLITE_SEED = 1;

/**
 * Two sums that feed each other, so that each byte's weights are Fibonacci numbers. It costs a
 * PDP-11 one addition more than Fletcher's, and does not miss a byte that is lost and made up for
 * by a repeated one. The zeros keep a flip in the last byte from being undone by one in the check.
 */
export function checkOf(bytes: Iterable<number>, seed: number): number[] {
  let [first, second] = [seed, 0];
  for (const byte of [...bytes, 0, 0, 0]) {
    first += (byte << 24) >> 24;
    second = (second + first) & 0xffff;
    first = (first + second) & 0xffff;
  }
  return [second & 0xff, second >> 8, first >> 8];
}

/** How a frame gets past a program that keeps interrupts out for longer than a byte lasts. */
export interface Care {
  /** Prefixes that may be missed, in front of each burst. */
  prefixes: number;
  /** The bytes that the package then waits for, with the program held. */
  burstBytes: number;
  /** The frame is obeyed straight after its last burst, so that one may have to be shorter. */
  lastBurstBytes: number;
}

export function encodeFrame(body: readonly number[], sequence: number, care?: Care): number[] {
  const summed = [FIRST_HEAD + body.length, ...body];
  const [head, ...rest] = [...summed, ...checkOf(summed, sequence)];
  const units = [
    [PREFIX, head],
    ...rest.map((byte) => (byte === PREFIX ? [byte, ESCAPE] : [byte])),
  ];
  if (!care) return units.flat();

  const bytes: number[] = [];
  const isOneBurst = care.burstBytes === Infinity;
  for (let next = 0; next < units.length;) {
    const burst: number[] = [];
    const most = Math.min(care.burstBytes, MOST_LINGER - 2);
    const limit = (): number =>
      next === units.length - 1 ? Math.min(most, care.lastBurstBytes) : most;
    while (next < units.length && burst.length + units[next].length <= limit())
      burst.push(...units[next++]);
    const prefixes = isOneBurst && bytes.length > 0 ? 1 : care.prefixes;
    // Waiting for the next prefix too joins two bursts.
    const count = burst.length + (isOneBurst && next < units.length ? 1 : 0);
    bytes.push(...new Array<number>(prefixes).fill(PREFIX), LINGER + count, ...burst);
  }
  return bytes;
}

/** A stretch of the package's stream, of the memory that was asked for, or of the program's ring. */
export interface Frame {
  kind: 'stream' | 'reply' | 'records';
  /** The low bits of the number of the next frame that the package will obey. */
  sequence: number;
  /** Where the bytes lie: an offset in the stream, or else an address. */
  position: number;
  bytes: Uint8Array;
}

export interface FrameListener {
  frame(frame: Frame): void;
  /** Bytes have come that are no part of a sound frame. */
  damaged(): void;
}

/** Finds the package's frames in the bytes that come from it. */
export class FrameDecoder {
  private bytes: number[] | undefined;
  private afterPrefix = false;
  private isSkipping = false;

  constructor(private readonly listener: FrameListener) {}

  get isInFrame(): boolean {
    return this.bytes !== undefined;
  }

  push(bytes: Uint8Array): void {
    for (const byte of bytes) {
      const { afterPrefix } = this;
      this.afterPrefix = byte === PREFIX;
      if (this.afterPrefix) continue;
      if (afterPrefix && byte !== ESCAPE) {
        this.abandon();
        [this.bytes, this.isSkipping] = [[], false];
      }
      this.take(afterPrefix && byte === ESCAPE ? PREFIX : byte);
    }
  }

  /** Gives up a frame whose last bytes will not come. */
  abandon(): void {
    if (this.bytes) this.reject();
  }

  private take(byte: number): void {
    const { bytes } = this;
    if (!bytes) return this.isSkipping ? undefined : this.reject();
    bytes.push(byte);
    const [head] = bytes;
    const isStream = head >> 2 <= MOST_STREAM_BYTES;
    const kind = isStream ? 'stream' : BLOCK_KINDS[head & -SEQUENCE_COUNT];
    if (!kind) return this.reject();
    const start = isStream ? 2 : 4;
    const end = start + (isStream ? head >> 2 : bytes[1]);
    if (bytes.length < start || bytes.length < end + CHECK_BYTES) return;
    const check = checkOf(bytes.slice(0, end), SATELLITE_SEED);
    if (check.some((each, index) => each !== bytes[end + index])) return this.reject();
    this.bytes = undefined;
    this.listener.frame({
      kind,
      sequence: head % SEQUENCE_COUNT,
      position: isStream ? bytes[1] : bytes[2] | (bytes[3] << 8),
      bytes: Uint8Array.from(bytes.slice(start, end)),
    });
  }

  private reject(): void {
    [this.bytes, this.isSkipping] = [undefined, true];
    this.listener.damaged();
  }
}

import { Fletcher } from './fletcher';
import { ESCAPE, MAX_BLOCK_BYTES, PREFIX, type Report } from './protocol';

const HEADER_BYTES = 6;
const CHECK_BYTES = 4;

/** A report's prefix, header and check. */
export const REPORT_OVERHEAD = 1 + HEADER_BYTES + CHECK_BYTES;

export interface DecoderListener {
  report(report: Report): void;
  /** Bytes outside any frame: keys in terminal mode, or what is left of a frame with no prefix. */
  loose?(bytes: Uint8Array): void;
  damaged?(): void;
}

/** Finds a satellite's frames in the bytes that come from it. */
export class ReportDecoder {
  private readonly frame = new Uint8Array(HEADER_BYTES + MAX_BLOCK_BYTES + CHECK_BYTES);
  private state: 'outside' | 'frame' | 'skipping' = 'outside';
  private afterPrefix = false;
  private length = 0;
  private fullLength = 0;
  private loose: number[] = [];

  constructor(private readonly listener: DecoderListener) {}

  /** A frame has begun and not ended well. */
  get unfinished(): boolean {
    return this.afterPrefix || this.state !== 'outside';
  }

  /** A frame is on its way, and sound so far. */
  get receiving(): boolean {
    return this.state === 'frame';
  }

  push(bytes: Uint8Array): void {
    for (const byte of bytes) {
      if (byte === PREFIX) {
        this.afterPrefix = true;
      } else if (!this.afterPrefix) {
        this.take(byte);
      } else {
        this.afterPrefix = false;
        if (byte !== ESCAPE) this.beginFrame();
        this.take(byte === ESCAPE ? PREFIX : byte);
      }
    }
    this.flushLoose();
  }

  private beginFrame(): void {
    this.flushLoose();
    if (this.state === 'frame') this.listener.damaged?.();
    this.state = 'frame';
    this.length = 0;
    this.fullLength = Infinity;
  }

  private take(byte: number): void {
    if (this.state === 'outside') this.loose.push(byte);
    if (this.state !== 'frame') return;
    this.frame[this.length++] = byte;
    if (this.length === HEADER_BYTES) {
      const count = this.wordAt(4);
      if (count > MAX_BLOCK_BYTES) this.reject();
      this.fullLength = HEADER_BYTES + count + (count & 1) + CHECK_BYTES;
    } else if (this.length === this.fullLength) {
      this.endFrame();
    }
  }

  private endFrame(): void {
    const checkAt = this.length - CHECK_BYTES;
    const sums = new Fletcher().addBytes(this.frame.subarray(0, checkAt));
    if (sums.first !== this.wordAt(checkAt) || sums.second !== this.wordAt(checkAt + 2)) {
      this.reject();
      return;
    }
    this.state = 'outside';
    this.listener.report({
      code: this.frame[0],
      sequence: this.frame[1],
      address: this.wordAt(2),
      bytes: this.frame.slice(HEADER_BYTES, HEADER_BYTES + this.wordAt(4)),
    });
  }

  /** Skips to the next frame, so that the rest of a damaged one is not taken for keys. */
  private reject(): void {
    this.state = 'skipping';
    this.listener.damaged?.();
  }

  private flushLoose(): void {
    if (this.loose.length === 0) return;
    const bytes = Uint8Array.from(this.loose);
    this.loose = [];
    this.listener.loose?.(bytes);
  }

  private wordAt(offset: number): number {
    return this.frame[offset] | (this.frame[offset + 1] << 8);
  }
}

import type { Input, Output } from '../process';

/** Standard input that is all there from the start. */
export function inputFrom(bytes: Uint8Array = new Uint8Array()): Input {
  let at = 0;
  return { read: async (limit) => bytes.subarray(at, (at += limit)) };
}

const MOST_COLLECTED_BYTES = 64 << 20;

/** Output that is kept. Past its limit, the program finds a full disk. */
export class CollectedOutput implements Output {
  private readonly chunks: Uint8Array[] = [];
  private size = 0;

  get bytes(): Uint8Array {
    return Buffer.concat(this.chunks);
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    if (this.size > MOST_COLLECTED_BYTES)
      throw Object.assign(new Error('too much output'), { code: 'ENOSPC' });
    this.chunks.push(Uint8Array.from(bytes));
  }
}

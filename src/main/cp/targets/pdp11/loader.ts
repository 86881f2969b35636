/**
 * Loads an image, packed (pack.ts) where that saves time. The helper `unpack.s` goes at the top of
 * memory, with its input buffer below it. Much of the last program is usually still in memory:
 * 1. The helper sums memory in blocks. Those that match the remembered image can be copied from.
 * 2. The new image is packed against those blocks.
 * 3. The helper moves the old program up, since unpacking overwrites memory from address 0 upwards.
 * 4. Each chunk is sent and unpacked.
 * 5. The helper sums the result.
 *
 * If that sum is wrong, or packing has no room or no gain, the image is sent plain. So a stale
 * history, or memory that the last program has changed, costs only time. Each call of the helper
 * costs a round trip, which counts against the gain.
 */

import { Fletcher } from '../../../link/fletcher';
import type { Station } from '../../../link/station';
import { wordAt, wordBytes, wordsOf } from '../../../pdp11/bytes';
import { placeFirmware, type PlacedFirmware } from '../../../toolchain/firmware';
import { pack, type KnownWords } from './pack';
import { callHelper, type PackageTable } from './package';
import { stepBytes } from './steps';

const HELPER_ROOM = 0o400;
const MIN_CHUNK_BYTES = 128;
const CHECKED_BLOCK_WORDS = 128;
const SUMS_BYTES = 4;
/** One to unpack, and one to sum the result. */
const FEWEST_CALLS = 2;
/** How far the old program moves up beyond its growth, since an edit shifts some parts more. */
const SHIFT_MARGIN_WORDS = 64;
/** The helper's time for a word, on the slowest processor. */
const MS_PER_WORD = 0.08;
/** Assumed for a full-speed simulated line, so that loads are packed there as at 9600 baud. */
const USUAL_BYTES_PER_SECOND = 960;

/** What was loaded last. It is only ever a hint: sums taken on the satellite decide. */
export interface LoadHistory {
  recall(): Uint8Array | undefined;
  remember(image: Uint8Array): void;
}

/** Told of each step; it throws to cancel the load. */
export type LoadProgress = (doneBytes: number, totalBytes: number) => void;

function sumsOf(words: Uint16Array): string {
  const sums = new Fletcher();
  for (const word of words) sums.add(word);
  return `${sums.first},${sums.second}`;
}

/** An odd last byte has zero above it. */
function paddedWords(bytes: Uint8Array): Uint16Array {
  const words = new Uint16Array((bytes.length + 1) >> 1);
  for (let i = 0; i < words.length; i++) words[i] = wordAt(bytes, 2 * i);
  return words;
}

/** Puts one image at address 0 of a satellite with no program, in as few bytes as it can. */
export class Loader {
  private readonly words: Uint16Array;
  private readonly helper: PlacedFirmware;
  private readonly stepBytes: number;
  private helperIsLoaded = false;
  private bufferAddress = 0;

  constructor(
    private readonly station: Station,
    rom: PackageTable,
    private readonly image: Uint8Array,
    private readonly progress: LoadProgress,
  ) {
    this.words = paddedWords(image);
    this.stepBytes = stepBytes(station.bytesPerSecond, station.roundTripMs);
    this.helper = placeFirmware('unpack.o', rom.memoryTop - HELPER_ROOM, { rom: rom.address });
  }

  async load(history: LoadHistory): Promise<void> {
    if (!(await this.loadPacked(history.recall()))) await this.loadPlain();
    history.remember(this.image);
  }

  private async loadPlain(): Promise<void> {
    const { image, stepBytes: step } = this;
    for (let at = 0; at < image.length; at += step) {
      this.progress(at, image.length);
      await this.station.write(at, image.subarray(at, at + step));
    }
    this.progress(image.length, image.length);
  }

  /** False if there is no room, no gain, or the result is not the image. */
  private async loadPacked(previous: Uint8Array | undefined): Promise<boolean> {
    const { words, helper } = this;
    const room = helper.address - 2 * words.length;
    const chunkBytes = Math.min(this.stepBytes, room);
    if (chunkBytes < MIN_CHUNK_BYTES || !this.isWorthwhile(0, FEWEST_CALLS)) return false;
    this.bufferAddress = helper.address - chunkBytes;

    const { known, shift } = await this.reusableBlocks(
      paddedWords(previous ?? new Uint8Array()),
      chunkBytes,
    );
    const chunks = pack(words, known, chunkBytes);
    const total = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    if (!this.isWorthwhile(total, Math.sign(shift) + chunks.length + 1)) return false;

    if (shift > 0) await this.call('move', [2 * (known.length - shift), 2 * known.length]);
    let done = 0;
    for (const chunk of chunks) {
      this.progress(done, total);
      await this.call('unpack', done === 0 ? [0, 0, 0] : [], chunk);
      done += chunk.length;
    }
    this.progress(total, total);
    const [sums] = await this.sumsOnSatellite(words.length, 1);
    return sums === sumsOf(words);
  }

  private isWorthwhile(packedBytes: number, calls: number): boolean {
    const { bytesPerSecond, roundTripMs } = this.station;
    const rate = Number.isFinite(bytesPerSecond) ? bytesPerSecond : USUAL_BYTES_PER_SECOND;
    const savedBytes = this.image.length - packedBytes - HELPER_ROOM;
    const addedTrips = calls - Math.ceil(this.image.length / this.stepBytes);
    return (1000 * savedBytes) / rate > this.words.length * MS_PER_WORD + addedTrips * roundTripMs;
  }

  /** The blocks of the last program that are still there, as they will lie once moved up. */
  private async reusableBlocks(
    old: Uint16Array,
    chunkBytes: number,
  ): Promise<{ known: KnownWords; shift: number }> {
    const roomWords = this.bufferAddress / 2;
    const blocks = Math.floor(
      Math.min(Math.min(old.length, roomWords) / CHECKED_BLOCK_WORDS, chunkBytes / SUMS_BYTES),
    );
    const nothing = { known: new Int32Array(), shift: 0 };
    if (blocks === 0) return nothing;

    const oldWords = blocks * CHECKED_BLOCK_WORDS;
    const growth = Math.max(0, this.words.length - old.length);
    const shift = Math.min(growth + SHIFT_MARGIN_WORDS, roomWords - oldWords);
    const known = new Int32Array(shift + oldWords).fill(-1);
    (await this.sumsOnSatellite(CHECKED_BLOCK_WORDS, blocks)).forEach((sums, block) => {
      const at = block * CHECKED_BLOCK_WORDS;
      const expected = old.subarray(at, at + CHECKED_BLOCK_WORDS);
      if (sums === sumsOf(expected)) known.set(expected, shift + at);
    });
    return known.some((word) => word >= 0) ? { known, shift } : nothing;
  }

  private async sumsOnSatellite(blockWords: number, blocks: number): Promise<string[]> {
    const limits = [blockWords, 2 * blockWords * blocks];
    const sums = wordsOf(await this.call('check', limits, undefined, SUMS_BYTES * blocks));
    return Array.from({ length: blocks }, (_, i) => `${sums[2 * i]},${sums[2 * i + 1]}`);
  }

  private call(entry: string, args: number[], input?: Uint8Array, count = 0): Promise<Uint8Array> {
    const { address, bytes, symbols } = this.helper;
    const addressOf = (name: string): number => symbols.get(name)!;
    const writes: [number, Uint8Array][] = [];
    if (!this.helperIsLoaded) {
      bytes.set(wordBytes([this.bufferAddress]), addressOf('input') - address);
      writes.push([address, bytes]);
      this.helperIsLoaded = true;
    }
    if (args.length > 0) writes.push([addressOf('arguments'), wordBytes(args)]);
    if (input) writes.push([this.bufferAddress, input]);
    return callHelper(this.station, {
      entry: addressOf(entry),
      writes,
      busyMs: this.words.length * MS_PER_WORD,
      result: { address: this.bufferAddress, count },
    });
  }
}

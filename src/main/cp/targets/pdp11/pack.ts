/**
 * Packs an image for resources/firmware/helpers/unpack.s. docs/protocol.md gives the codes.
 *
 * This is LZ77 on words. A copy reads from behind, in the words already unpacked, or from ahead, in
 * what is left of the old program; so it never needs a word that unpacking has overwritten. The
 * unpacker remembers two values. One is the distance of the last copy, so that going on at that
 * distance costs a byte. The other is an adjustment that a copy may add to its last word, or take
 * from it, since an edit shifts many addresses by the same amount.
 *
 * The packer is greedy. At each word it takes a match at a new distance (found by an index of word
 * pairs) if that saves enough, or else a copy at the present distance, a recent word, or a literal.
 */

const CODE = {
  literal: 0o000,
  same: 0o020,
  long: 0o040,
  plus: 0o060,
  minus: 0o100,
  near: 0o120,
  far: 0o140,
  stop: 0o160,
  adjustment: 0o161,
} as const;

const RUN = 16;
const RECENT_WORDS = 128;
const NEAR_WORDS = 256;
const CANDIDATES = 48;
const LOOK_AHEAD = 400;

/** What the satellite's memory holds, by word, before unpacking; -1 where that is not known. */
export type KnownWords = Int32Array;

interface Match {
  distance: number;
  length: number;
  saving: number;
}

class Packer {
  /** Each is one code with its operands, so that the stream can be cut between any two. */
  readonly codes: number[][] = [];
  private at = 0;
  private distance = 0;
  private adjustment = 0;
  private literal: number[] | undefined;
  private readonly pairs = new Map<number, number[]>();
  private readonly knownPairs = new Map<number, number[]>();
  private readonly lastSeen = new Map<number, number>();

  constructor(
    private readonly words: Uint16Array,
    private readonly known: KnownWords,
  ) {
    for (let i = known.length - 2; i >= 0; i--) {
      if (known[i] >= 0 && known[i + 1] >= 0) listAt(this.knownPairs, pairAt(known, i)).push(i);
    }
    while (this.at < words.length) this.step();
  }

  private step(): void {
    const same = this.matchLength(this.distance);
    const difference = this.differenceAt(this.at + same);
    if (same === 0 && difference !== undefined) this.considerAdjustment(difference);
    const code = difference === undefined ? undefined : this.adjustingCode(difference);
    const covered = same + (code === undefined ? 0 : 1);
    const match = this.bestMatch();
    const back = this.at - (this.lastSeen.get(this.words[this.at]) ?? -Infinity);
    // Leaving a distance that still lines up with the old program costs a code to come back.
    const returnCost = this.linesUp(this.at + same + 1) ? 3 : 0;

    if (match && match.saving > Math.max(1, 2 * covered - 1) + returnCost) this.emitMatch(match);
    else if (covered > 0) this.emitCopy(covered, code ?? CODE.same);
    else if (back <= RECENT_WORDS) this.emit([-back & 0xff], 1);
    else this.emitLiteral();
  }

  /** What a copy into `index` would read. Words behind it have been unpacked by then. */
  private sourceOf(index: number, distance: number): number {
    const from = index + distance;
    return (distance < 0 ? this.words[from] : this.known[from]) ?? -1;
  }

  private matchLength(distance: number, from = this.at): number {
    let end = from;
    while (end < this.words.length && this.sourceOf(end, distance) === this.words[end]) end++;
    return end - from;
  }

  private linesUp(from: number): boolean {
    const agrees = (offset: number): boolean => this.differenceAt(from + offset) === 0;
    return this.distance >= 0 && [0, 1, 2, 3].filter(agrees).length >= 2;
  }

  private differenceAt(index: number): number | undefined {
    const source = this.sourceOf(index, this.distance);
    if (index >= this.words.length || source < 0) return undefined;
    return (this.words[index] - source) & 0xffff;
  }

  private adjustingCode(difference: number, adjustment = this.adjustment): number | undefined {
    if (difference === 0) return undefined;
    if (difference === adjustment) return CODE.plus;
    return difference === (-adjustment & 0xffff) ? CODE.minus : undefined;
  }

  /** An edit moves what follows it, so many addresses differ by one and the same amount. */
  private considerAdjustment(difference: number): void {
    if (this.adjustingCode(difference) !== undefined || !this.linesUp(this.at + 1)) return;
    let lead = 0;
    for (let i = this.at; i < this.at + LOOK_AHEAD && lead >= 0; i++) {
      const next = this.differenceAt(i) ?? 0;
      if (this.adjustingCode(next, difference) !== undefined) lead++;
      if (this.adjustingCode(next) !== undefined) lead--;
      if (lead === 3) {
        this.adjustment = difference;
        return this.emit([CODE.adjustment, difference & 0xff, difference >> 8], 0);
      }
    }
  }

  private bestMatch(): Match | undefined {
    const pair = pairAt(this.words, this.at);
    const old = this.knownPairs.get(pair) ?? [];
    while (old.length > 0 && old[old.length - 1] < this.at) old.pop();
    const earlier = this.pairs.get(pair) ?? [];
    let best: Match | undefined;
    for (const from of [...old.slice(-CANDIDATES), ...earlier.slice(-CANDIDATES)]) {
      const distance = from - this.at;
      const length = this.matchLength(distance);
      const saving = 2 * length - (isNear(distance) ? 2 : 3);
      if (!best || saving > best.saving) best = { distance, length, saving };
    }
    return best;
  }

  private emitMatch({ distance, length }: Match): void {
    const count = Math.min(length, RUN);
    const bytes = 2 * distance;
    this.distance = distance;
    if (isNear(distance)) this.emit([CODE.near + count - 1, distance & 0xff], count);
    else this.emit([CODE.far + count - 1, bytes & 0xff, (bytes >> 8) & 0xff], count);
  }

  private emitCopy(length: number, lastCode: number): void {
    let left = length;
    while (left > RUN) {
      const runs = Math.min(RUN, Math.floor((left - 1) / RUN));
      this.emit([CODE.long + runs - 1], runs * RUN);
      left -= runs * RUN;
    }
    this.emit([lastCode + left - 1], left);
  }

  private emitLiteral(): void {
    const word = this.words[this.at];
    let run = this.literal;
    if (run && run[0] < CODE.literal + RUN - 1) {
      run[0]++;
      this.advance(1);
    } else {
      run = [CODE.literal];
      this.emit(run, 1);
    }
    run.push(word & 0xff, word >> 8);
    this.literal = run;
  }

  private emit(code: number[], wordCount: number): void {
    this.codes.push(code);
    this.literal = undefined;
    this.advance(wordCount);
  }

  private advance(wordCount: number): void {
    for (const end = this.at + wordCount; this.at < end; this.at++) {
      this.lastSeen.set(this.words[this.at], this.at);
      listAt(this.pairs, pairAt(this.words, this.at)).push(this.at);
    }
  }
}

function isNear(distance: number): boolean {
  return distance < 0 && distance >= -NEAR_WORDS;
}

function pairAt(words: ArrayLike<number>, index: number): number {
  return words[index] | (words[index + 1] << 16);
}

function listAt(lists: Map<number, number[]>, key: number): number[] {
  let list = lists.get(key);
  if (!list) lists.set(key, (list = []));
  return list;
}

/** The packed words, in chunks of at most `chunkBytes` that are unpacked one after another. */
export function pack(words: Uint16Array, known: KnownWords, chunkBytes: number): Uint8Array[] {
  const chunks: number[][] = [[]];
  for (const code of new Packer(words, known).codes) {
    if (chunks[chunks.length - 1].length + code.length >= chunkBytes) chunks.push([]);
    chunks[chunks.length - 1].push(...code);
  }
  return chunks.map((chunk) => Uint8Array.from([...chunk, CODE.stop]));
}

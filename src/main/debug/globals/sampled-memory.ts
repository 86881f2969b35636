import { Memory, Unreadable, type MemorySource } from '../memory';
import type { Symbols } from '../program/symbols';

/** A shorter gap between two variables is cheaper to read than to skip. */
const GAP_BYTES = 24;

interface Extent {
  from: number;
  to: number;
}

function joined(extents: Extent[]): Extent[] {
  const runs: Extent[] = [];
  for (const { from, to } of extents.toSorted((a, b) => a.from - b.from)) {
    const last = runs.at(-1);
    if (last && from <= last.to + GAP_BYTES) last.to = Math.max(last.to, to);
    else runs.push({ from, to });
  }
  return runs;
}

/** Reads only the bytes that are asked for, and together those that the last sample used. */
export class SampledMemory extends Memory {
  private used: Extent[] = [];
  /** Each variable's bytes in the last two samples, the newer first. */
  private earlier: Map<string, Uint8Array>[] = [];
  private latest = new Map<string, Uint8Array>();
  private pieces: (Extent & { bytes?: Promise<Uint8Array> })[] = [];

  constructor(
    private readonly program: MemorySource,
    symbols: Symbols,
  ) {
    super(program, symbols);
  }

  override forget(): void {
    [this.pieces, this.used] = [joined(this.used), []];
    [this.earlier, this.latest] = [[this.latest, ...this.earlier].slice(0, 2), new Map()];
  }

  override async read(address: number, count: number): Promise<Uint8Array> {
    if (!this.has(address, count)) throw new Unreadable(address);
    const key = `${address} ${count}`;
    if (!this.latest.has(key)) {
      const bytes = await this.fromPiece({ from: address, to: address + count });
      this.latest.set(key, await this.untorn(address, bytes, key));
    }
    return this.latest.get(key)!;
  }

  /**
   * The program runs on while bytes are sent, so 0760 turning into 01020 may be read as 01360. That
   * takes a change in a later byte. If such a byte was steady before, the variable is read again,
   * and the second read is taken if it confirms the change. A true spike is thus kept.
   */
  private async untorn(address: number, bytes: Uint8Array, key: string): Promise<Uint8Array> {
    const [old, older = old] = this.earlier.map((sample) => sample.get(key));
    if (!old) return bytes;
    const stirred = [...bytes.keys()].filter(
      (at) => at > 0 && bytes[at] !== old[at] && old[at] === older?.[at],
    );
    if (stirred.length === 0) return bytes;
    const again = await this.program.read(address, bytes.length);
    return stirred.every((at) => again[at] === bytes[at]) ? again : bytes;
  }

  private async fromPiece(wanted: Extent): Promise<Uint8Array> {
    const covers = ({ from, to }: Extent): boolean => from <= wanted.from && to >= wanted.to;
    this.used.push(wanted);
    if (!this.pieces.some(covers)) this.pieces.push({ ...wanted });
    const piece = this.pieces.find(covers)!;
    const bytes = await (piece.bytes ??= this.program.read(piece.from, piece.to - piece.from));
    return bytes.slice(wanted.from - piece.from, wanted.to - piece.from);
  }
}

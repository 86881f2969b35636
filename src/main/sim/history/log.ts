const CHUNK_SHIFT = 14;
const CHUNK_LENGTH = 1 << CHUNK_SHIFT;

type Chunk = Float64Array | Uint32Array;

/** A list of numbers that grows at its end and is cut at its start, with no copying. */
export class Log {
  /** Counts the entries that have been cut too, so an entry keeps its index. */
  length = 0;
  private readonly chunks: Chunk[] = [];
  /** The index at which the first chunk begins. */
  private base = 0;

  constructor(private readonly ChunkType: new (length: number) => Chunk) {}

  get bytes(): number {
    return this.chunks.length * (this.chunks[0]?.byteLength ?? 0);
  }

  at(index: number): number {
    const offset = index - this.base;
    return this.chunks[offset >> CHUNK_SHIFT][offset & (CHUNK_LENGTH - 1)];
  }

  set(index: number, value: number): void {
    const offset = index - this.base;
    this.chunks[offset >> CHUNK_SHIFT][offset & (CHUNK_LENGTH - 1)] = value;
  }

  push(value: number): void {
    if (this.length - this.base === this.chunks.length * CHUNK_LENGTH)
      this.chunks.push(new this.ChunkType(CHUNK_LENGTH));
    this.set(this.length++, value);
  }

  cutBefore(index: number): void {
    const count = (index - this.base) >> CHUNK_SHIFT;
    this.chunks.splice(0, count);
    this.base += count * CHUNK_LENGTH;
  }
}

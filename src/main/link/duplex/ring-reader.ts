/**
 * Follows a ring in the satellite's memory, whose bytes come in frames that say where they lie.
 * The satellite overwrites nothing that has not been freed, so the byte at `next` is always the
 * one that is wanted, in whichever frame it comes. After a loss the sender is wound back to `next`.
 */
export class RingReader {
  /** Where the sender was wound back to, while it repeats what has come since. */
  private repeatsFrom?: number;

  constructor(
    private readonly start: number,
    readonly size: number,
    public next: number,
  ) {}

  /** The new part of a frame; `undefined` if bytes before it are missing. */
  take(position: number, bytes: Uint8Array): Uint8Array | undefined {
    const known = this.distance(position, this.next);
    if (known <= bytes.length) {
      this.repeatsFrom = undefined;
      this.next = this.start + this.distance(this.start, position + bytes.length);
      return bytes.subarray(known);
    }
    const isRepeat =
      bytes.length > 0 && known <= this.distance(this.repeatsFrom ?? this.next, this.next);
    return isRepeat ? new Uint8Array() : undefined;
  }

  /** Gives the position from which to send again. */
  rewind(): number {
    return (this.repeatsFrom = this.next);
  }

  private distance(from: number, to: number): number {
    return (((to - from) % this.size) + this.size) % this.size;
  }
}

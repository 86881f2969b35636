import type { Unsubscribe } from '../../../shared/emitter';
import type { Pace } from './pace';
import type { ReadMemory } from './scattered-memory';

/** The monitor's way to a program. */
export interface Watch {
  read: ReadMemory;
  write(address: number, bytes: Uint8Array): Promise<void>;
  /** As the link's target has it. */
  followRing(ring: number, listener: (bytes: Uint8Array) => void): Promise<Unsubscribe | undefined>;
  pace(): Pace;
  /** A program that does not run is read at once. */
  isRunning(): boolean;
  sleep(milliseconds: number): Promise<void>;
}

/**
 * Keeps the monitor to a fixed share of a running program's time. All that it does adds a rest to
 * `owedMs`, in proportion to its estimated cost (pace.ts), and a read first sleeps what is owed.
 */
export class PacedMemory {
  owedMs = 0;
  /** The total of all rests, which serves as a clock. */
  restedMs = 0;
  /** While this is set, nothing is owed for anything. */
  isFree = false;

  constructor(readonly watch: Watch) {}

  read(address: number, count: number): Promise<Uint8Array> {
    return this.readBlocks(address, count, () => this.rest());
  }

  /** For what would have changed after a rest. The rest comes later. */
  readNow(address: number, count: number): Promise<Uint8Array> {
    return this.readBlocks(address, count);
  }

  write(address: number, bytes: Uint8Array): Promise<void> {
    this.owe(this.watch.pace().restMs(bytes.length));
    return this.watch.write(address, bytes);
  }

  owe(milliseconds: number): void {
    if (!this.isFree && this.watch.isRunning()) this.owedMs += milliseconds;
  }

  /** Sleeps so long, which counts against what is owed. */
  async rest(milliseconds = this.owedMs): Promise<void> {
    if (milliseconds > 0 && this.watch.isRunning()) await this.watch.sleep(milliseconds);
    this.restedMs += milliseconds;
    this.owedMs = Math.max(0, this.owedMs - milliseconds);
  }

  private async readBlocks(
    address: number,
    count: number,
    beforeEach?: () => Promise<void>,
  ): Promise<Uint8Array> {
    const { watch } = this;
    if (!watch.isRunning()) return watch.read(address, count);
    const { blockBytes, restMs } = watch.pace();
    const bytes = new Uint8Array(count);
    for (let done = 0; done < count; done += blockBytes) {
      const size = Math.min(blockBytes, count - done);
      await beforeEach?.();
      this.owe(restMs(size));
      bytes.set(await watch.read(address + done, size), done);
    }
    return bytes;
  }
}

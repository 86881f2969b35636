/**
 * Link's policy for retries, from its record of successes and failures.
 *
 * The block size halves at each failure, down to 32 bytes, and grows by a sixteenth of the bytes
 * that get through, so it settles at a size that usually arrives whole. A failure is noisy if any
 * bytes came during the try, or a whole frame since the last failure; otherwise it is silent. A
 * noisy try is repeated at once, and the link is given up after NOISY_TRIES with no progress.
 * Silent tries slow down after the first few, and then mark the line as down. They go on for ever
 * unless `timeLimitMs` is set, so that a program survives a pulled cable.
 */

import { setTimeout as sleep } from 'node:timers/promises';
import { Emitter } from '../../shared/emitter';
import { LinkFailure } from './failures';
import { MAX_BLOCK_BYTES } from './protocol';

const MIN_BLOCK_BYTES = 32;
const BLOCKS_BETWEEN_ERRORS = 4;
const QUICK_TRIES = 6;
const SLOW_TRY_MS = 200;
const DOWN_AFTER_MS = 1500;
const NOISY_TRIES = 300;

/** Judges the line by its failures: how long blocks should be, and whether it is down. */
export class LineHealth {
  readonly downChanged = new Emitter<boolean>();
  down = false;
  /** How long to go on trying a line from which nothing whole comes. */
  timeLimitMs = Infinity;

  /** About half of the bytes that pass between two errors. */
  private cleanBytes = BLOCKS_BETWEEN_ERRORS * 2048;
  private silentTries = 0;
  private noisyTries = 0;
  /** Since the last failure. A line may answer every question, and yet lose every command. */
  private hasAnswered = false;
  private failingSince: number | undefined;

  get blockBytes(): number {
    return Math.floor(this.cleanBytes / BLOCKS_BETWEEN_ERRORS) & ~1;
  }

  /** A read or some commands have got through, with this many bytes. */
  progressed(bytes: number): void {
    const most = BLOCKS_BETWEEN_ERRORS * MAX_BLOCK_BYTES;
    this.cleanBytes = Math.min(most, this.cleanBytes + bytes / 4);
    this.noisyTries = 0;
  }

  /** A whole frame has come. */
  heard(): void {
    this.silentTries = 0;
    this.hasAnswered = true;
    this.failingSince = undefined;
    this.setDown(false);
  }

  /** Resolves when it is time to try again. */
  async failed(anyBytesCame: boolean): Promise<void> {
    this.cleanBytes = Math.max(BLOCKS_BETWEEN_ERRORS * MIN_BLOCK_BYTES, this.cleanBytes / 2);
    this.failingSince ??= Date.now();
    const failingMs = Date.now() - this.failingSince;
    const isAlive = anyBytesCame || this.hasAnswered;
    this.hasAnswered = false;
    if (isAlive) {
      if (++this.noisyTries > NOISY_TRIES) throw new LinkFailure(true);
    } else if (++this.silentTries > QUICK_TRIES) {
      if (failingMs > DOWN_AFTER_MS) this.setDown(true);
      await sleep(SLOW_TRY_MS);
    }
    const tries = this.silentTries + this.noisyTries;
    if (failingMs > this.timeLimitMs && tries > QUICK_TRIES) {
      throw new LinkFailure(this.noisyTries > this.silentTries);
    }
  }

  private setDown(down: boolean): void {
    if (down === this.down) return;
    this.down = down;
    this.downChanged.emit(down);
  }
}

/**
 * A DL11 holds one byte, so a program that keeps interrupts out for longer than a byte lasts makes
 * the receiver overrun. Frames are then sent in bursts that the package waits for, each shorter
 * than a clock tick, behind prefixes that it may miss. That costs the program time, so care rises
 * with failures and falls again as frames get through; more slowly each time that was too soon.
 */
import type { Care } from './frames';

/** For how long interrupts may be kept out. A program that masks the link polls it at ticks. */
const MASKED_MS = [0, 3, 3, 6, 6, 9, 25];
const BURST_MS = 14.6;
const LEAST_BURST_BYTES = 4;
const ESCAPED_BYTES = 2;
/** How many frames must get through before no care is tried; or less, at the higher levels. */
const PATIENCE = { least: 2, most: 256, higher: 4 };
/** After so many frames with no care, a failure is taken for chance. */
const PROVEN_FRAMES = 16;

export class CareLevel {
  private level: number;
  private passed = 0;
  private patience = PATIENCE.least;

  /** `isMasking` is for a program that is known to need care. */
  constructor(
    private readonly bytesPerSecond: number,
    private readonly isMasking: boolean,
  ) {
    this.level = Number(isMasking);
  }

  /** For a frame that keeps the processor for `obeyMs` once it has come. */
  careFor(obeyMs: number): Care | undefined {
    const maskedMs = MASKED_MS[this.level];
    if (maskedMs === 0) return undefined;
    const prefixes = Math.ceil((this.bytesPerSecond * maskedMs) / 1000);
    const room = Math.floor((this.bytesPerSecond * BURST_MS) / 1000) - prefixes - 1;
    const burstBytes = maskedMs > BURST_MS ? Infinity : Math.max(LEAST_BURST_BYTES, room);
    const obeyBytes = Math.floor((this.bytesPerSecond * obeyMs) / 1000);
    return {
      prefixes,
      burstBytes,
      lastBurstBytes: Math.max(ESCAPED_BYTES, burstBytes - obeyBytes),
    };
  }

  failed(): void {
    if (this.level === 0) {
      const longer = Math.min(PATIENCE.most, 2 * this.patience);
      this.patience = this.passed >= PROVEN_FRAMES ? PATIENCE.least : longer;
    }
    this.level = Math.min(this.level + 1, MASKED_MS.length - 1);
    this.passed = 0;
  }

  succeeded(): void {
    const patience = this.level > 1 ? PATIENCE.higher : this.patience;
    if (++this.passed < patience || this.level <= Number(this.isMasking)) return;
    this.level--;
    this.passed = 0;
  }
}

/**
 * A DL11 holds one byte, so a program that keeps interrupts out for longer than a byte lasts makes
 * the receiver overrun. Frames are then sent in bursts that the package waits for, each shorter
 * than a clock tick, behind prefixes that it may miss. That costs the program time, so care rises
 * with failures, and falls again as frames get through.
 */
import type { Care } from './frames';

/** For how long interrupts may be kept out, and how many frames must pass before less is tried. */
const LEVELS = [
  { maskedMs: 0, frames: 0 },
  { maskedMs: 3, frames: 256 },
  { maskedMs: 3, frames: 1 },
  { maskedMs: 6, frames: 4 },
  // A program that masks the link polls it only at ticks.
  { maskedMs: 25, frames: 8 },
];
const BURST_MS = 14.6;
const LEAST_BURST_BYTES = 4;

export class CareLevel {
  private level: number;
  private passed = 0;

  /** `isMasking` is for a program that is known to need care. */
  constructor(
    private readonly bytesPerSecond: number,
    private readonly isMasking: boolean,
  ) {
    this.level = Number(isMasking);
  }

  get care(): Care | undefined {
    const { maskedMs } = LEVELS[this.level];
    if (maskedMs === 0) return undefined;
    const prefixes = Math.ceil((this.bytesPerSecond * maskedMs) / 1000);
    const room = Math.floor((this.bytesPerSecond * BURST_MS) / 1000) - prefixes - 1;
    const burstBytes = maskedMs > BURST_MS ? Infinity : Math.max(LEAST_BURST_BYTES, room);
    return { prefixes, burstBytes };
  }

  failed(): void {
    this.level = Math.min(this.level + 1, LEVELS.length - 1);
    this.passed = 0;
  }

  succeeded(): void {
    if (this.level <= Number(this.isMasking) || ++this.passed < LEVELS[this.level].frames) return;
    this.level--;
    this.passed = 0;
  }
}

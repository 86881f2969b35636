/** How fast a running program's table may be read. A read holds the processor while it lasts. */
import type { LinkKind, Model } from '../../../shared/satellite';
import { READ_OVERHEAD_BYTES } from './scattered-memory';

/** The share of the program's time that reads take. It leaves room under 5% for the estimate's error. */
const SHARE = 0.04;
/** What the communication package takes for a byte. */
const MICROSECONDS_A_BYTE: Record<Model, number> = {
  '11/20': 75,
  '11/40': 40,
  '11/45': 30,
  'lsi-11': 115,
};
/** For a simulated satellite at full speed, whatever its model. */
const FULL_SPEED_MICROSECONDS_A_BYTE = 15;
/** A byte of header or check costs the processor this many times as much as a byte of data. */
const OVERHEAD_WEIGHT = 2;
const DMA_MS_A_BYTE = 0.005;
/** The time to aim at for one read: less than a clock tick, so that no tick is lost. */
const BLOCK_MS = 12;
/** Station's own limit on a block. It would split a longer read anyway. */
const LINK_BLOCK_SECONDS = 1 / 15;
const LEAST_BLOCK_BYTES = 16;
const SLOW_BLOCK_BYTES = 64;
const MOST_BLOCK_BYTES = 2048;

export interface Pace {
  blockBytes: number;
  /** So many bytes cost as much as starting a read. */
  gapBytes: number;
  /** How long to leave the program alone for a read of so many bytes. */
  restMs(bytes: number): number;
}

export function paceOf(model: Model, bytesPerSecond: number, link?: LinkKind): Pace {
  const isFullSpeed = bytesPerSecond === Infinity;
  const processorMs =
    (isFullSpeed ? FULL_SPEED_MICROSECONDS_A_BYTE : MICROSECONDS_A_BYTE[model]) / 1000;
  const lineMs = 1000 / bytesPerSecond;
  const overheadMs = READ_OVERHEAD_BYTES * Math.max(lineMs, OVERHEAD_WEIGHT * processorMs);
  const byteMs = link === 'dma' && !isFullSpeed ? DMA_MS_A_BYTE : Math.max(lineMs, processorMs);
  const wanted = Math.max(SLOW_BLOCK_BYTES, (BLOCK_MS - overheadMs) / byteMs);
  const allowed = Math.max(LEAST_BLOCK_BYTES, bytesPerSecond * LINK_BLOCK_SECONDS);
  return {
    blockBytes: Math.min(wanted, allowed, MOST_BLOCK_BYTES) & ~1,
    gapBytes: overheadMs / byteMs,
    restMs: (bytes) => (overheadMs + bytes * byteMs) / SHARE,
  };
}

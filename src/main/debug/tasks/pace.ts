/** How fast a running program may be read: what each thing costs its processor, and the rest for that. */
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
/** A line that is slower carries records only through the duplex package. */
const LEAST_RECORDS_BYTES_A_SECOND = 5000;
/** Making a byte of records costs the processor this many times as much as sending one. */
const MAKING_WEIGHTS = { switch: 1.1, other: 2 };
const LEAST_LOOK_MS = 250;
/** A look at the ring takes two reads, and their overhead may be a third of the share. */
const READS_A_LOOK_PERIOD = 6;

/** With the duplex package: the records' share, and the costs as so many bytes that it sends. */
const DUPLEX_SHARE = 0.16;
const DUPLEX_FRAME_BYTES = 12;
const DUPLEX_READ_BYTES = 140;
/** Records wait while a block is sent. */
const DUPLEX_BLOCK_BYTES = 192;

export interface Pace {
  /** A read does not hold the program, and the link can send records unasked. */
  isDuplex: boolean;
  carriesRecords: boolean;
  blockBytes: number;
  /** So many bytes cost as much as starting a read. */
  gapBytes: number;
  /** The time between two looks at the records. */
  lookMs: number;
  /** How long to leave the program alone for a read of so many bytes. */
  restMs(bytes: number): number;
  /** The same for making so many bytes of records, of which so many are switches. */
  madeMs(bytes: number, switches: number): number;
  /** The same for a frame of records that is sent unasked. */
  sentMs(bytes: number): number;
}

function makingBytes(bytes: number, switches: number): number {
  return switches * MAKING_WEIGHTS.switch + Math.max(0, bytes - switches) * MAKING_WEIGHTS.other;
}

function duplexPace(processorMs: number, lineMs: number): Pace {
  const restFor = (bytes: number): number => (bytes * processorMs) / DUPLEX_SHARE;
  return {
    isDuplex: true,
    carriesRecords: true,
    blockBytes: DUPLEX_BLOCK_BYTES,
    gapBytes: READ_OVERHEAD_BYTES,
    lookMs: LEAST_LOOK_MS,
    // At least half of the line is left to the program.
    restMs: (bytes) =>
      Math.max(
        ((DUPLEX_READ_BYTES + bytes) * processorMs) / SHARE,
        (READ_OVERHEAD_BYTES + bytes) * lineMs,
      ),
    madeMs: (bytes, switches) => restFor(makingBytes(bytes, switches)),
    sentMs: (bytes) => restFor(DUPLEX_FRAME_BYTES + bytes),
  };
}

export function paceOf(
  model: Model,
  bytesPerSecond: number,
  link?: LinkKind,
  isDuplex = false,
): Pace {
  const isFullSpeed = bytesPerSecond === Infinity;
  const processorMs =
    (isFullSpeed ? FULL_SPEED_MICROSECONDS_A_BYTE : MICROSECONDS_A_BYTE[model]) / 1000;
  const lineMs = 1000 / bytesPerSecond;
  if (isDuplex) return duplexPace(processorMs, lineMs);
  const overheadMs = READ_OVERHEAD_BYTES * Math.max(lineMs, OVERHEAD_WEIGHT * processorMs);
  const byteMs = link === 'dma' && !isFullSpeed ? DMA_MS_A_BYTE : Math.max(lineMs, processorMs);
  const wanted = Math.max(SLOW_BLOCK_BYTES, (BLOCK_MS - overheadMs) / byteMs);
  const allowed = Math.max(LEAST_BLOCK_BYTES, bytesPerSecond * LINK_BLOCK_SECONDS);
  const restMs = (bytes: number): number => (overheadMs + bytes * byteMs) / SHARE;
  return {
    isDuplex,
    carriesRecords: link === 'loop' || bytesPerSecond >= LEAST_RECORDS_BYTES_A_SECOND,
    blockBytes: Math.min(wanted, allowed, MOST_BLOCK_BYTES) & ~1,
    gapBytes: overheadMs / byteMs,
    lookMs: Math.max(LEAST_LOOK_MS, READS_A_LOOK_PERIOD * restMs(0)),
    restMs,
    madeMs: (bytes, switches) => (makingBytes(bytes, switches) * processorMs) / SHARE,
    sentMs: restMs,
  };
}

import type { Line } from '../../shared/satellite';

export const USUAL_BAUD = 9600;
/** A start bit, eight of data and a stop bit. */
export const BITS_PER_BYTE = 10;

export function baudOf(line: Line): number {
  return Math.round(BITS_PER_BYTE * line.bytesPerSecond);
}

/** How long so many bytes take on a line with no delay. */
export function bytesMs(line: Line, bytes: number): number {
  return (1000 * bytes) / line.bytesPerSecond;
}

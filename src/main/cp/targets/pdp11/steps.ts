/** A load or dump can be cancelled between steps. Shorter ones would waste the line on answers. */
export const STEP_SECONDS = 2.2;
const LEAST_STEP_BYTES = 256;
const MOST_STEP_BYTES = 2048;

export function stepBytes(bytesPerSecond: number): number {
  const bytes = Math.min(MOST_STEP_BYTES, bytesPerSecond * STEP_SECONDS);
  return Math.max(LEAST_STEP_BYTES, bytes & ~1);
}

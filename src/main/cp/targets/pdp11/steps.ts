/** A load or dump can be cancelled between steps. Shorter ones would waste the line on answers. */
const STEP_SECONDS = 2.2;
const LEAST_STEP_BYTES = 256;
const MOST_STEP_BYTES = 2048;
/** The line is idle for one round trip in each step. */
const ROUND_TRIPS_PER_STEP = 10;
/** The host's own delays are below this, and must not change how a program is cut up. */
const LEAST_ROUND_TRIP_MS = 50;

function delayedStepSeconds(roundTripMs: number): number {
  return roundTripMs < LEAST_ROUND_TRIP_MS ? 0 : (ROUND_TRIPS_PER_STEP * roundTripMs) / 1000;
}

/** The longest that a step is meant to take. */
export function stepSeconds(roundTripMs = 0): number {
  return Math.max(STEP_SECONDS, delayedStepSeconds(roundTripMs));
}

export function stepBytes(bytesPerSecond: number, roundTripMs = 0): number {
  const usual = Math.min(MOST_STEP_BYTES, bytesPerSecond * STEP_SECONDS);
  const delayed = Number.isFinite(bytesPerSecond)
    ? bytesPerSecond * delayedStepSeconds(roundTripMs)
    : 0;
  return Math.max(LEAST_STEP_BYTES, usual, delayed) & ~1;
}

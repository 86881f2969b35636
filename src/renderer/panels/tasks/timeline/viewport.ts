/** Which stretch of time is in sight, and how zooming and panning change that. */
import type { Kept, Range } from './range';

export interface Viewport {
  seconds: number;
  /** The time at the right edge; absent while it follows the present. */
  end?: number;
}

export const FIRST_VIEWPORT: Viewport = { seconds: 5 };
const LEAST_SECONDS = 0.002;
/** Of the finest steps of time. */
const LEAST_STEPS = 2;
/** So much can be shown even before there is that much. */
const ROOMY_SECONDS = 60;

const leastSeconds = ({ resolution }: Kept): number =>
  Math.max(LEAST_SECONDS, LEAST_STEPS * resolution);

/** A timeline that is shorter than the view grows from the left edge. */
export function rangeOf({ seconds, end }: Viewport, kept: Range): Range {
  const to = end ?? Math.max(kept.to, kept.from + seconds);
  return { from: to - seconds, to };
}

/** As near to `end` as it can be without leaving what is kept. */
function endingAt(seconds: number, end: number, kept: Range): Viewport {
  return { seconds, end: Math.max(Math.min(end, kept.to), kept.from + seconds) };
}

export function paused(viewport: Viewport, kept: Range): Viewport {
  return { ...viewport, end: rangeOf(viewport, kept).to };
}

/** By a share of the width, to the right. Panning pauses, but not on past the present. */
export function panned(viewport: Viewport, kept: Range, share: number): Viewport {
  if (viewport.end === undefined && share >= 0) return viewport;
  const { seconds } = viewport;
  return endingAt(seconds, rangeOf(viewport, kept).to + share * seconds, kept);
}

/** What is at `anchor`, a share of the width from the left, stays there; or else the present does. */
export function zoomed(viewport: Viewport, kept: Kept, factor: number, anchor = 0.5): Viewport {
  const most = Math.max(ROOMY_SECONDS, kept.to - kept.from);
  const seconds = Math.min(Math.max(viewport.seconds * factor, leastSeconds(kept)), most);
  if (viewport.end === undefined) return { seconds };
  return endingAt(seconds, viewport.end + (1 - anchor) * (seconds - viewport.seconds), kept);
}

export function showingAll(kept: Kept): Viewport {
  return { seconds: Math.max(leastSeconds(kept), kept.to - kept.from) };
}

/** Moves only if `time` is out of sight. */
export function showing(viewport: Viewport, kept: Range, time: number): Viewport {
  const { from, to } = rangeOf(viewport, kept);
  const end = time > from && time < to ? to : time + viewport.seconds / 2;
  return endingAt(viewport.seconds, end, kept);
}

import { Emitter } from '../../src/shared/emitter';
import type { Line } from '../../src/shared/satellite';

/** That of a serial port, which is the least that an outside line has. */
const LATENCY_MS = 60;
const TICK_MS = 4;

export interface DelayedLine extends Line {
  /** Each way. It may be made longer at any time. */
  delayMs: number;
  now(): number;
}

/**
 * A simulated line with a delay, in the line's own time. A simulated line cannot be asked the time,
 * so this one counts ticks for as long as anything is awaited. Bytes cross at the ticks.
 */
export function delayed(line: Line, delayMs: number): DelayedLine {
  const received = new Emitter<Uint8Array>();
  const events = new Set<{ at: number; callback: () => void }>();
  let now = 0;
  let isTicking = false;

  function tick(): void {
    now += TICK_MS;
    for (const event of [...events].filter(({ at }) => at <= now)) {
      if (events.delete(event)) event.callback();
    }
    isTicking = events.size > 0;
    if (isTicking) line.after(TICK_MS, tick);
  }

  function after(milliseconds: number, callback: () => void): () => void {
    const event = { at: now + milliseconds, callback };
    events.add(event);
    if (!isTicking) line.after(TICK_MS, tick);
    isTicking = true;
    return () => void events.delete(event);
  }

  const far: DelayedLine = {
    delayMs,
    received,
    bytesPerSecond: line.bytesPerSecond,
    latencyMs: LATENCY_MS,
    write: (bytes) => void after(far.delayMs, () => line.write(bytes)),
    after,
    now: () => now,
    close: () => line.close(),
  };
  line.received.on((bytes) => after(far.delayMs, () => received.emit(bytes)));
  return far;
}

import { Emitter } from '../../shared/emitter';
import type { Line } from '../../shared/satellite';

/**
 * A line on loan, which closing leaves open. Once `recalled` it is dead: no byte passes, and no timer
 * fires. So whatever was using it goes no further, and needs no way of its own to be cancelled.
 */
export function borrowLine(line: Line, recalled: AbortSignal): Line {
  const received = new Emitter<Uint8Array>();
  const timers = new Set<() => void>();
  const stopListening = line.received.on((bytes) => received.emit(bytes));
  recalled.addEventListener('abort', () => {
    stopListening();
    for (const cancel of timers) cancel();
  });
  const { setBaud, sendBreak } = line;
  return {
    received,
    latencyMs: line.latencyMs,
    get bytesPerSecond() {
      return line.bytesPerSecond;
    },
    write: (bytes) => void (recalled.aborted || line.write(bytes)),
    after(milliseconds, callback) {
      if (recalled.aborted) return () => {};
      const forget = (): void => void timers.delete(cancel);
      const cancel = line.after(milliseconds, () => (forget(), callback()));
      timers.add(cancel);
      return () => (forget(), cancel());
    },
    setBaud: setBaud && (async (baud) => void (recalled.aborted || (await line.setBaud!(baud)))),
    sendBreak: sendBreak && (async () => void (recalled.aborted || (await line.sendBreak!()))),
    close: async () => stopListening(),
  };
}

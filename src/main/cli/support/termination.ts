/** SIGTERM and SIGHUP ask a command to end in good order, and end it anyway if that takes long. */
import { say } from './tell';

const SIGNALS = ['SIGTERM', 'SIGHUP'] as const;
/** Time for a few exchanges on a sound line, and for the link to give up on a dead one. */
const GRACE_MS = 4000;
/** That of a program which is killed. */
const EXIT_KILLED = 128 + 9;

function endNow(): void {
  say('killed, without waiting any longer for the satellite or for a reader of the output.');
  process.exit(EXIT_KILLED);
}

/** Gives the way to stop listening. The time limit outlasts that, since closing can hang too. */
export function onTermination(end: () => unknown, graceMs: number = GRACE_MS): () => void {
  const listener = (): void => {
    setTimeout(endNow, graceMs).unref();
    end();
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => SIGNALS.forEach((signal) => process.off(signal, listener));
}

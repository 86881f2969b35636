/** Puts a crash into words. The debugger's code is loaded only once there is one. */
import type { ProcessOptions } from '../../cp/process';

/** `path` is the executable's, beside which its sources may have moved. */
export function explainerFor(path: string): ProcessOptions['explain'] {
  return async (executable, core) =>
    (await import('../../debug/crash/stored')).explainCore(executable, path, core);
}

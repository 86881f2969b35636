import type { FaultCause } from '../../cp/target';
import { SIGNAL_OF_FAULT, signalName } from '../../cp/v6/signals';

/** Such as `signal 10, bus error`. */
export function describeFault(fault: FaultCause): string {
  const signal = SIGNAL_OF_FAULT[fault]!;
  const detail = fault === 'wild stack' || fault === 'stray interrupt' ? ` (${fault})` : '';
  return `signal ${signal}, ${signalName(signal)}${detail}`;
}

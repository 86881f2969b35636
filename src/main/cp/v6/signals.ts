import type { FaultCause } from '../target';

export const SIGNAL = {
  interrupt: 2,
  quit: 3,
  illegalInstruction: 4,
  trace: 5,
  iot: 6,
  emt: 7,
  floatingPoint: 8,
  kill: 9,
  busError: 10,
  memoryFault: 11,
  badCall: 12,
  brokenPipe: 13,
} as const;

export const SIGNAL_COUNT = 20;

const NAMES = [
  undefined,
  'hangup',
  'interrupt',
  'quit',
  'illegal instruction',
  'breakpoint trap',
  'iot trap',
  'emt trap',
  'floating point exception',
  'killed',
  'bus error',
  'memory fault',
  'bad system call',
  'broken pipe',
];

export const SIGNAL_OF_FAULT: Partial<Record<FaultCause, number>> = {
  'bus error': SIGNAL.busError,
  'wild stack': SIGNAL.memoryFault,
  'illegal instruction': SIGNAL.illegalInstruction,
  breakpoint: SIGNAL.trace,
  iot: SIGNAL.iot,
  emt: SIGNAL.emt,
  'floating point': SIGNAL.floatingPoint,
  'memory management': SIGNAL.memoryFault,
  'stray interrupt': SIGNAL.busError,
  guard: SIGNAL.memoryFault,
};

export function signalName(signal: number): string {
  return NAMES[signal] ?? `signal ${signal}`;
}

export function dumpsCore(signal: number): boolean {
  return signal >= SIGNAL.quit && signal <= SIGNAL.badCall && signal !== SIGNAL.kill;
}

/** What a process does with each signal, and the signals that wait for it. */
export class SignalTable {
  private readonly pending = new Set<number>();

  /** As in V6: 0 ends the process, an odd word ignores, and any other is a handler's address. */
  constructor(private readonly actions = new Uint16Array(SIGNAL_COUNT)) {}

  get hasPending(): boolean {
    return this.pending.size > 0;
  }

  ignores(signal: number): boolean {
    return (this.actions[signal] & 1) !== 0;
  }

  diesOf(signal: number): boolean {
    return this.actions[signal] === 0;
  }

  /** Gives the action that it replaces. */
  set(signal: number, action: number): number {
    const old = this.actions[signal];
    this.actions[signal] = action;
    return old;
  }

  post(signal: number): void {
    this.pending.add(signal);
  }

  take(): number | undefined {
    const [first] = this.pending;
    this.pending.delete(first);
    return first;
  }

  /** Gives the handler to enter, and resets the action, except for signals 4 and 5, as V6 does. */
  enterHandler(signal: number): number {
    const stays = signal === SIGNAL.illegalInstruction || signal === SIGNAL.trace;
    return stays ? this.actions[signal] : this.set(signal, 0);
  }

  forgetHandlers(): void {
    this.actions.forEach((_, signal) => this.ignores(signal) || this.set(signal, 0));
  }

  forChild(): SignalTable {
    return new SignalTable(this.actions.slice());
  }
}

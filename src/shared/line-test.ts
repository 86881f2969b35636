import type { ConsoleKind } from './satellite';

/** What to try after a test of a line. */
export type NextStep =
  /** Run a program, after a boot from this console if there is one. */
  | { kind: 'hello'; boot?: ConsoleKind }
  /** Test again at this rate, or at one that the user chooses. */
  | { kind: 'rate'; baud?: number }
  /** Test again while the machine is restarted, or after a BREAK. */
  | { kind: 'listen' | 'break' }
  /** Give the machine a communication package: as an image, or through a toggled-in loader. */
  | { kind: 'rom' | 'loader' };

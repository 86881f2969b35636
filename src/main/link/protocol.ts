/** The link's byte values. docs/protocol.md explains them; resources/firmware has the other end. */

export const PREFIX = 0o256;
export const ESCAPE = 0o257;

export const COMMAND_CODES = { read: 1, write: 2, transfer: 3, return: 4, terminal: 5 } as const;

/** What a satellite sends unasked. */
export const REPORT_CODES = {
  started: 0o10,
  trapped: 0o11,
  buffer: 0o12,
  key: 0o13,
  finished: 0o14,
} as const;

/** A read carries a tag from this range, which comes back as the code of its reply. */
export const FIRST_TAG = 0o100;
export const TAG_COUNT = 0o100;

export const MAX_BLOCK_BYTES = 4096;

/** The commands that take a sequence number, and so happen exactly once. */
export type Command =
  | { kind: 'write'; address: number; bytes: Uint8Array }
  | { kind: 'transfer'; address: number }
  | { kind: 'return' }
  | { kind: 'terminal'; text: Uint8Array };

export interface ReadCommand {
  kind: 'read';
  address: number;
  count: number;
}

/** Every frame from a satellite has this one shape: a block of its memory. */
export interface Report {
  code: number;
  /** The number of the next command that the satellite will obey. */
  sequence: number;
  address: number;
  bytes: Uint8Array;
}

/** How a server turns away a second client: it sends one line of text, and hangs up. */
import { UserError } from '../../../shared/errors';

/** What `sps satellite` sends. */
export const BUSY_NOTICE = 'The satellite is busy with another connection.\r\n';

/** Ours, ser2net's and SIMH's. */
const NOTICES = /^\s*(The satellite is busy with|Port already in use|All connections busy)/;
const LONGEST_NOTICE = 80;

/** `bytes` are the first that came on a connection. */
export function isBusyNotice(bytes: Uint8Array): boolean {
  return NOTICES.test(String.fromCharCode(...bytes.subarray(0, LONGEST_NOTICE)));
}

export function busyError(address: string): UserError {
  return new UserError(
    `the satellite at ${address} is busy with another connection. ` +
      'Wait for that run to end, or close the window or program that has the line.',
  );
}

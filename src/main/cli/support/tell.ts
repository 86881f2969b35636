const CLEAR_LINE = '\r\x1b[K';

let hasStatus = false;

/** Shows a status line, in place of the last one. Empty text removes it. */
export function showStatus(text: string): void {
  if (hasStatus || text) process.stderr.write(`${CLEAR_LINE}${text && `sps: ${text}`}`);
  hasStatus = text !== '';
}

/** Our own words, which never mix with a program's output. */
export function say(message: string): void {
  showStatus('');
  process.stderr.write(`sps: ${message}\n`);
}

/** All that a command says. No control code gets through, since any name may come from a file. */
import { isatty } from 'node:tty';
import { printableLines } from '../../../shared/printable';

const CLEAR_LINE = '\r\x1b[K';

let hasStatus = false;

/** Shows a status line, in place of the last one. Empty text removes it. */
export function showStatus(text: string): void {
  if (hasStatus || text) process.stderr.write(CLEAR_LINE + printableLines(text && `sps: ${text}`));
  hasStatus = text !== '';
}

/** Whole lines for standard error, such as a compiler's, which begin with a file's name. */
export function tell(lines: string): void {
  showStatus('');
  if (lines) process.stderr.write(printableLines(lines));
}

/** Our own words, which never mix with a program's output. */
export function say(message: string): void {
  tell(`sps: ${message}\n`);
}

/** A listing, on standard output. */
export function print(lines: string): void {
  process.stdout.write(printableLines(lines));
}

/** What was made from a source. A file or a pipe gets it exactly. */
export function printProduct(content: string | Uint8Array): void {
  if (isatty(1)) print(Buffer.from(content).toString());
  else process.stdout.write(content);
}

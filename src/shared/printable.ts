/** Text from a file or a satellite, with nothing left in it that a terminal would obey. */

const ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r' };

function escape(control: string): string {
  return ESCAPES[control] ?? `\\${control.codePointAt(0)!.toString(8).padStart(3, '0')}`;
}

/** For a name or a value, which must stay on its line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, escape);
}

/** For whole messages and listings, whose tabs and line ends are our own. */
export function printableLines(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, escape);
}

/** For a line of source, whose columns must not move. */
export function printableInPlace(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, '?');
}

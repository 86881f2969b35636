import { hasDoubtfulComma, markShownBy, type DecimalMark } from './numbers';
import type { Row } from './rows';

export interface MarkFinding {
  mark: DecimalMark;
  /** A number such as 1,234, when no other cell shows what a comma means. */
  doubt?: { line: number; text: string };
}

/** That of the first number that can be read in only one way. */
export function decimalMarkOf(rows: Iterable<Row>, delimiter: string): MarkFinding {
  let doubt: MarkFinding['doubt'];
  for (const { line, cells } of rows) {
    for (const text of cells) {
      const mark = markShownBy(text);
      if (mark) return { mark };
      if (!doubt && hasDoubtfulComma(text)) doubt = { line, text };
    }
  }
  // Spreadsheets write semicolons just where the comma is the decimal mark.
  return doubt && delimiter === ';' ? { mark: ',' } : { mark: '.', doubt };
}

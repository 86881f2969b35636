/** Splits text into rows of cells, one at a time. */
import { createRequire } from 'node:module';
import type { ParseError } from 'papaparse';
import { NO_VALUE, tidy } from './numbers';

export interface Row {
  line: number;
  /** Tidied, and without the empty ones at its end. */
  cells: string[];
  isDivided: boolean;
  /** Its cells are what follows the `#`. */
  isComment: boolean;
  isUnclosed?: boolean;
}

/** Stands for any run of spaces and tabs. */
export const SPACES = ' ';

const MOST_LINES_IN_QUOTES = 100;
export const COMMENT_MARK = /^(#+|%|\/\/)\s*/;
/** A quoted text, or a word with any unit in brackets or half of the day that follows it. */
const WORD = /"[^"]*"|[^ \t]+(?:[ \t]+(?:\([^\d)][^)]*\)|\[[^\]]*\]|[AP]M\b))?/g;

let papa: typeof import('papaparse') | undefined;

/** `undefined` if the record ends inside quotes. */
function split(record: string, delimiter: string): string[] | undefined {
  if (delimiter === SPACES) return record.replace(/^#+ +/, '#').match(WORD) ?? [];
  if (!record.includes('"')) return record.split(delimiter);
  papa ??= createRequire(import.meta.url)('papaparse') as typeof import('papaparse');
  const { data, errors } = new papa.Parser({ delimiter, newline: '\n' }).parse(record, 0, false);
  return errors.some(({ code }: ParseError) => code === 'MissingQuotes') ? undefined : data[0];
}

function rowOf(raw: string[], line: number): Row {
  const cells = raw.map(tidy);
  while (cells.at(-1) === '') cells.pop();
  // A column may be called `#`, and its rows `#1`.
  const isName = (): boolean => /^#\d*$/.test(cells[0]) && cells.length > 1;
  const isComment = COMMENT_MARK.test(cells[0] ?? '') && !NO_VALUE.test(cells[0]) && !isName();
  if (isComment) cells[0] = cells[0].replace(COMMENT_MARK, '');
  return { line, cells, isDivided: raw.length > 1, isComment };
}

/** A quote that is never closed has swallowed the lines after it. */
const unclosed = (record: string, line: number): Row => ({
  ...rowOf([record], line),
  isUnclosed: true,
});

/**
 * Leaves out empty rows. Each of `pieces` is whole lines. Nothing is kept but the row at hand, since
 * whatever outlives a collection makes the heap grow.
 */
export function* rowsOf(pieces: Iterable<string>, delimiter: string): Generator<Row> {
  let [line, record, linesInRecord] = [1, '', 0];
  for (const piece of pieces) {
    for (let start = 0, end; start < piece.length; start = end + 1) {
      end = piece.indexOf('\n', start);
      if (end < 0) end = piece.length;
      record += (linesInRecord++ > 0 ? '\n' : '') + piece.slice(start, end);
      const raw = split(record, delimiter);
      if (!raw && linesInRecord < MOST_LINES_IN_QUOTES) continue;
      const row = raw ? rowOf(raw, line) : unclosed(record, line);
      line += linesInRecord;
      record = '';
      linesInRecord = 0;
      if (row.cells.length > 0) yield row;
    }
  }
  if (record) yield unclosed(record, line);
}

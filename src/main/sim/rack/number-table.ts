/** Reads columns of numbers from CSV, as programs write it and as spreadsheets save it. */
import { createRequire } from 'node:module';

export interface Column {
  /** From the header; `column 2` without one. */
  name: string;
  /** NaN where a cell is empty or no number. */
  values: number[];
  /** The first cell that is neither empty nor a number. */
  fault?: { line: number; text: string };
}

export interface NumberTable {
  columns: Column[];
  /** The line of the file on which each row is. */
  lines: number[];
  /** A number such as 1,234, when no other cell shows what a comma means. It was taken as 1234. */
  doubt?: { line: number; text: string };
}

interface Row {
  line: number;
  /** Without the empty ones at its end. */
  cells: string[];
  isDivided: boolean;
}

type DecimalMark = '.' | ',';

const MOST_COLUMNS = 256;
/** How many rows decide how a file is written. */
const SAMPLE_ROWS = 200;
/** A comma comes last, since it may be a decimal mark among the others. */
const DELIMITERS = ['\t', ';', '|', ','];

const NUMBER = {
  '.': /^[+-]?(\d+|[1-9]\d{0,2}([,' ]\d{3})+|(?=\.\d))(\.\d*)?(e[+-]?\d+)?$/i,
  ',': /^[+-]?(\d+|[1-9]\d{0,2}([.' ]\d{3})+|(?=,\d))(,\d*)?(e[+-]?\d+)?$/i,
};
const UNIT = /^([([].*[)\]]|[mμk]?[sVA]|sec|min|k?Hz|°[CF]|[CK%-]|)$/;
/** Nearly every cell is one of these, and needs no more thought. */
const PLAIN = /^-?\d{1,15}([.,]\d+)?$/;
const NO_VALUE = /^([+-]?(nan|inf|infinity|∞)|n\/?a|null|#[\w/]+[!?]|#n\/a)$/i;
/** As accountants write it: (5) or 5-. */
const NEGATIVE = /^\(([\d.,' ]+)\)$|^([\d.,' ]+)-$/;
const CLOCK_TIME = /^(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)$/;

/** A time of day or a duration, such as 0:01:30.5, counts as its seconds. */
function numberIn(cell: string, mark: DecimalMark): number {
  if (PLAIN.test(cell) && !cell.includes(mark === '.' ? ',' : '.')) return +cell.replace(',', '.');
  if (NUMBER[mark].test(cell)) {
    const value = Number(cell.replace(mark === '.' ? /[,' ]/g : /[.' ]/g, '').replace(',', '.'));
    return Number.isFinite(value) ? value : NaN;
  }
  const [, hours = 0, minutes, seconds = ''] = CLOCK_TIME.exec(cell) ?? [];
  return 3600 * +hours + 60 * +minutes + +seconds.replace(',', '.');
}

const isNumber = (cell: string): boolean =>
  !isNaN(numberIn(cell, '.')) || !isNaN(numberIn(cell, ','));

/** Without the spaces, minus signs and marks of text that spreadsheets put in. */
function tidy(cell: string): string {
  if (PLAIN.test(cell)) return cell;
  return cell
    .normalize('NFKC')
    .trim()
    .replace(/^="(.*)"$|^'(?=[-\d])/, '$1')
    .replace('−', '-')
    .replaceAll('’', "'")
    .replace(NEGATIVE, '-$1$2');
}

/** Leaves out empty rows and comments. */
function split(text: string, delimiter: string): Row[] {
  const papa: typeof import('papaparse') = createRequire(import.meta.url)('papaparse');
  const hasQuotes = text.includes('"');
  let nextLine = 1;
  return papa.parse<string[]>(text, { delimiter, newline: '\n' }).data.flatMap((raw) => {
    const line = nextLine;
    nextLine += hasQuotes ? raw.join('').split('\n').length : 1;
    const cells = raw.slice(0, MOST_COLUMNS).map(tidy);
    while (cells.at(-1) === '') cells.pop();
    return cells.length === 0 || (/^#( |$)/.test(cells[0]) && cells.length === 1)
      ? []
      : { line, cells, isDivided: raw.length > 1 };
  });
}

function delimiterOf(text: string): string {
  const start = text.split('\n', SAMPLE_ROWS).join('\n');
  const divides = (delimiter: string): boolean =>
    split(start, delimiter).some(({ cells, isDivided }) => isDivided && cells.some(isNumber));
  const delimiter = DELIMITERS.find(divides) ?? ';';
  if (delimiter !== ',') return delimiter;
  // Under a header of one name, 1,5 is one number.
  const rows = split(start, ';');
  const first = rows.findIndex(({ cells }) => isNumber(cells[0]));
  const isOneColumn =
    first > 0 &&
    !rows[first - 1].cells[0].includes(',') &&
    rows.slice(first).every(({ cells }) => NUMBER[','].test(cells[0]));
  return isOneColumn ? ';' : ',';
}

/** The decimal mark of the first number that can be read in only one way. */
function decimalMarkOf(rows: Row[]): DecimalMark | undefined {
  for (const { cells } of rows) {
    for (const cell of cells) {
      const isPointed = NUMBER['.'].test(cell);
      if (isPointed !== NUMBER[','].test(cell)) return isPointed ? '.' : ',';
    }
  }
  return undefined;
}

/** The first row of data: it has numbers, even mistyped ones, in the columns that usually do. */
function firstRowOfNumbers(rows: Row[]): number {
  const sample = rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells);
  const numeric = sample.filter((cells) => cells.some(isNumber));
  const isUsual = Array.from(
    { length: Math.max(0, ...numeric.map(({ length }) => length)) },
    (_, index) =>
      2 * numeric.filter((cells) => isNumber(cells[index] ?? '')).length >= numeric.length,
  );
  const isData = (cells: string[]): boolean => {
    const expected = cells.filter((cell, index) => cell && isUsual[index]);
    const others = expected.filter((cell) => !isNumber(cell) && !NO_VALUE.test(cell));
    if (cells.length === 1 && isUsual[1]) return false;
    // Beside numbers, "about 5" is a mistyped number, and "Run" is a title.
    return others.length < expected.length && others.every((cell) => /\d/.test(cell));
  };
  const first = sample.findIndex(isData);
  return first < 0 ? rows.length : first;
}

/** The last row above the numbers, unless that only gives the units of the one before. */
function headerAmong(rows: Row[]): Row | undefined {
  const [before, last] = [rows.at(-2), rows.at(-1)];
  const isUnits = last?.cells.every((cell) => UNIT.test(cell));
  return isUnits && before && before.cells.length >= last!.cells.length ? before : last;
}

/** Titles above the header, a row of units under it, and empty rows are passed over. */
export function readNumberTable(text: string): NumberTable {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  const body = declared ? text.slice(declared[0].length - 1) : text;
  const delimiter = declared?.[1] ?? delimiterOf(body);
  const all = split(body, delimiter);
  const first = firstRowOfNumbers(all);
  const rows = all.slice(first);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const header = headerAmong(all.slice(0, first));

  const settled = decimalMarkOf(rows);
  const doubtful = settled ? undefined : rows.find(({ cells }) => cells.some(hasComma));
  const mark = settled ?? (doubtful && delimiter === ';' ? ',' : '.');
  const columns = Array.from({ length: width }, (_, index): Column => {
    const values = rows.map(({ cells }) => numberIn(cells[index] ?? '', mark));
    const faulty = rows.find(({ cells }, row) => cells[index] && isNaN(values[row]));
    const isNamed = header && (header.cells.length > 1 || width === 1) && header.cells[index];
    return {
      name: isNamed ? header.cells[index].replace(/^#\s*(?=\S)/, '') : `column ${index + 1}`,
      values,
      fault: faulty && { line: faulty.line, text: faulty.cells[index] },
    };
  });
  const doubt =
    doubtful && mark === '.'
      ? { line: doubtful.line, text: doubtful.cells.find(hasComma)! }
      : undefined;
  return { columns, lines: rows.map(({ line }) => line), doubt };
}

function hasComma(cell: string): boolean {
  return cell.includes(',') && NUMBER[','].test(cell);
}

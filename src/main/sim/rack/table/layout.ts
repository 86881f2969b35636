/**
 * Finds how a table is written, from its first lines.
 *
 * A preamble may hold anything, numbers too, so the shape of the data is taken from the last rows of
 * the sample: which delimiter divides them, and which of their columns have numbers. The data begins
 * at the first row of that shape, or just above it where rows have a gap or a mistyped number. Over
 * the data are the names, with perhaps a row of units between; all that is higher is the preamble.
 */
import { isNumber, NO_VALUE, tidy } from './numbers';
import { COMMENT_MARK, rowsOf, SPACES, type Row } from './rows';
import { timeKindOf, type TimeKind } from './times';
import { isUnit } from './units';

export interface Heading {
  /** Empty where the file has none. */
  name: string;
  /** From the row of units. */
  unit: string;
  /** What it holds in the sample. Absent for text. */
  kind?: TimeKind | 'number';
  /** It counts the rows: 0, 1, 2 and so on, from anywhere. */
  isCounting: boolean;
}

export interface Layout {
  delimiter: string;
  /** Every row is like `100 250`, which may be one number or two. It was taken as two. */
  mayBeThousands: boolean;
  /** Infinity if there is no data. */
  firstLine: number;
  headings: Heading[];
  /** Whether any column has a name. */
  hasHeader: boolean;
  /** What the file says of itself, a row of cells for each line. */
  preamble: string[][];
  /** The rows of data that were looked at. */
  sample: Row[];
}

export const SAMPLE_LINES = 400;
const LAST_ROWS = 4;
const ROWS_FOR_KIND = 20;
/** A comma comes last, since it may be a decimal mark among the others. */
const DELIMITERS = ['\t', ';', '|', SPACES, ','];
/** Tektronix's TDS writes its settings in the first two columns, beside the data. */
const SIDE_PREAMBLE_COLUMNS = 3;

const isValue = (cell: string | undefined): boolean =>
  !!cell && (isNumber(cell) || timeKindOf(cell) !== undefined);

const places = ({ cells }: Row): number[] => cells.flatMap((cell, at) => (isValue(cell) ? at : []));

function lastRowsOfValues(rows: Row[]): Row[] {
  const last: Row[] = [];
  for (let at = rows.length - 1; at >= 0 && last.length < LAST_ROWS; at--) {
    if (!rows[at].isComment && rows[at].cells.some(isValue)) last.unshift(rows[at]);
  }
  return last;
}

/** Copies, since V8 would see the reader's rows being kept, and put every later one among its old objects. */
const rowsIn = (text: string, delimiter: string): Row[] =>
  Array.from(rowsOf([text], delimiter), (row) => ({ ...row, cells: [...row.cells] }));

/** The lines as single cells, if below any header they all are values: `1,5`, `1 250` or a date and time. */
function asOneColumn(text: string): { header?: string; cells: string[] } | undefined {
  const lines = text.split('\n').map(tidy).filter(Boolean);
  const first = lines.findIndex(isValue);
  if (first < 0 || !lines.slice(first).every(isValue)) return undefined;
  return { header: lines[first - 1], cells: lines.slice(first) };
}

function delimiterOf(text: string): Pick<Layout, 'delimiter' | 'mayBeThousands'> {
  const lastLines = text
    .split('\n')
    .filter((line) => /\d/.test(line) && !COMMENT_MARK.test(line))
    .slice(-LAST_ROWS)
    .join('\n');
  const divides = (delimiter: string): boolean => {
    const rows = lastRowsOfValues(rowsIn(lastLines, delimiter));
    // Spaces must not be taken from inside a cell, or from after a comma.
    const isCut = (cell: string): boolean =>
      cell.endsWith(',') || (cell.includes(',') && !isValue(cell));
    const isMistaken = delimiter === SPACES && rows.some(({ cells }) => cells.some(isCut));
    return !isMistaken && !!rows.at(-1)?.isDivided;
  };
  // In a short file, one that finds numbers only in the preamble or a title is not the data's.
  const lastLineOf = (delimiter: string): number =>
    lastRowsOfValues(rowsIn(lastLines, delimiter)).at(-1)?.line ?? 0;
  const end = Math.max(...DELIMITERS.map(lastLineOf));
  const delimiter = DELIMITERS.find((each) => lastLineOf(each) === end && divides(each)) ?? ';';
  const whole = delimiter === ',' || delimiter === SPACES ? asOneColumn(text) : undefined;
  if (!whole) return { delimiter, mayBeThousands: false };

  // The header tells one column from several; without one, `1,5` is two.
  const names = whole.header === undefined ? undefined : rowsIn(whole.header, delimiter)[0];
  const isRagged = delimiter === SPACES && whole.cells.some((cell) => !cell.includes(SPACES));
  if (isRagged || names?.isDivided === false) return { delimiter: ';', mayBeThousands: false };
  return { delimiter, mayBeThousands: delimiter === SPACES && !names };
}

/** pandas calls columns 0, 1, 2 when they have no names. */
const isNumberedHeader = ({ cells }: Row): boolean =>
  cells.length > 1 && cells.every((cell, at) => cell === (at === 0 ? '' : `${at - 1}`));

function firstRowOfData(rows: Row[]): number {
  const shapes = lastRowsOfValues(rows).map(places);
  if (shapes.length === 0) return rows.length;
  const shape = shapes.reduce((widest, each) => (each.length >= widest.length ? each : widest));
  const isFlawedData = (row: Row, above: Row | undefined): boolean => {
    if (!row.isDivided && shape.length > 1) return false;
    const cells = shape.map((at) => row.cells[at]).filter(Boolean);
    const others = cells.filter((cell) => !isValue(cell) && !NO_VALUE.test(cell));
    // Under a name, "about 1.5" is no second name.
    if (shape.length === 1 && above && others.some((cell) => /^\D+ \d+[.,]\d+$/.test(cell)))
      return true;
    if (others.length === cells.length || (!above && isNumberedHeader(row))) return false;
    // Beside a number, "about 5" is a mistyped one, where "x-axis" is a name.
    return isValue(row.cells[shape[0]]) || others.every((cell) => /\d/.test(cell) && above);
  };
  const data = rows.filter(({ isComment }) => !isComment);
  let first = data.findIndex(({ cells }) => shape.every((at) => isValue(cells[at])));
  while (first > 0 && isFlawedData(data[first - 1], data[first - 2])) first--;
  return rows.indexOf(data[first]);
}

/** A comment is the header only if no other row is, as numpy writes it. */
function headerAmong(above: Row[], width: number): { names?: Row; units?: Row } {
  const plain = above.filter(({ isComment }) => !isComment);
  const [before, last] = [plain.at(-2), plain.at(-1)];
  if (!last) return { names: above.at(-1)?.cells.length === width ? above.at(-1) : undefined };
  if (last.cells.length === 1 && width > 1) return {};
  // Rigol goes on along both rows with its settings.
  const units = last.cells.slice(0, width);
  const isUnits = units.every(isUnit) && before && before.cells.length >= units.length;
  return isUnits ? { names: before, units: last } : { names: last };
}

function headingOf(sample: Row[], at: number): Heading {
  const cells = sample.map(({ cells }) => cells[at] ?? '');
  const some = cells.filter(Boolean).slice(0, ROWS_FOR_KIND);
  const kind = some.some(isNumber) ? 'number' : some.map(timeKindOf).find(Boolean);
  const isCounting = cells.every(
    (cell, row) => /^\d+([.,]0)?$/.test(cell) && parseInt(cell) === parseInt(cells[0]) + row,
  );
  return { name: '', unit: '', kind, isCounting };
}

/** Between spaces a missing name leaves no gap, so the names must be matched to their columns. */
function aligned(cells: string[], headings: Heading[], delimiter: string): string[] {
  if (delimiter !== SPACES || cells.length === headings.length) return cells;
  // A number is the end of a name such as "Channel 1".
  const names =
    cells.length > headings.length
      ? cells
          .join('\n')
          .replace(/\n(?=\d)/g, ' ')
          .split('\n')
      : [...cells];
  const date = headings.findIndex(
    ({ kind }, at) => kind === 'date' && headings[at + 1]?.kind === 'clock',
  );
  const isIndexFirst = headings[0]?.isCounting || headings[0]?.kind !== 'number';
  if (names.length < headings.length - (date < 0 ? 0 : 1) && isIndexFirst) names.unshift('');
  if (date >= 0 && names.length < headings.length) names.splice(date, 0, '');
  return names.length === headings.length ? names : [];
}

function sidePreambleOf(rows: Row[]): string[][] | undefined {
  const data = rows[0]?.cells.slice(SIDE_PREAMBLE_COLUMNS) ?? [];
  const hasData = data.length > 1 && data.every(isNumber);
  if (!hasData || !/^record length$/i.test(rows[0].cells[0])) return undefined;
  return rows.map(({ cells }) => cells.slice(0, SIDE_PREAMBLE_COLUMNS)).filter(([name]) => name);
}

function layoutBesidePreamble(
  rows: Row[],
): Omit<Layout, 'delimiter' | 'mayBeThousands'> | undefined {
  const preamble = sidePreambleOf(rows);
  if (!preamble) return undefined;
  const headings = rows[0].cells.map((_, at): Heading => {
    if (at < SIDE_PREAMBLE_COLUMNS) return { name: '', unit: '', isCounting: false };
    return { ...headingOf(rows, at), name: at === SIDE_PREAMBLE_COLUMNS ? 'time' : '' };
  });
  return { firstLine: rows[0].line, headings, hasHeader: false, preamble, sample: rows };
}

/** `text` is the start of the file, in whole lines. */
export function layoutOf(start: string, separator?: string): Layout {
  const text = start.split('\n', SAMPLE_LINES).join('\n');
  const declared = separator ?? /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const style = declared ? { delimiter: declared, mayBeThousands: false } : delimiterOf(text);
  const rows = rowsIn(text, style.delimiter).filter(
    ({ line, cells }) => line > 1 || !/^sep=/i.test(cells[0]),
  );
  const beside = layoutBesidePreamble(rows);
  if (beside) return { ...style, ...beside };

  const first = firstRowOfData(rows);
  const [above, sample] = [rows.slice(0, first), rows.slice(first).filter((row) => !row.isComment)];
  const width = sample.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const headings = Array.from({ length: width }, (_, at) => headingOf(sample, at));
  const { names, units } = headerAmong(above, width);
  // A column may have a name and no values.
  const named = style.delimiter === SPACES ? 0 : (names?.cells.length ?? 0);
  while (headings.length < named) headings.push({ name: '', unit: '', isCounting: false });
  for (const [key, row] of [
    ['name', names],
    ['unit', units],
  ] as const) {
    const cells = aligned(row?.cells ?? [], headings, style.delimiter);
    headings.forEach((heading, at) => (heading[key] = cells[at] ?? ''));
  }
  const settings = headings.slice(width).map(({ name, unit }) => [name, unit]);
  // Over a single column, a title cannot be told from a name.
  const preamble = above
    .filter((row) => width === 1 || (row !== names && row !== units))
    .map(({ cells }) => cells);
  return {
    ...style,
    firstLine: sample[0]?.line ?? Infinity,
    headings,
    hasHeader: headings.some(({ name }) => name),
    preamble: [...preamble, ...settings],
    sample,
  };
}

export function* dataRowsOf(pieces: Iterable<string>, layout: Layout): Generator<Row> {
  for (const row of rowsOf(pieces, layout.delimiter)) {
    if (row.isUnclosed || (row.line >= layout.firstLine && !row.isComment)) yield row;
  }
}

export const nameOf = ({ headings }: Layout, at: number): string =>
  headings[at].name || headings[at].unit || `column ${at + 1}`;

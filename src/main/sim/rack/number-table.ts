/** All the columns of numbers in some CSV, for a chart. */
import { decimalMarkOf } from './table/decimal-mark';
import { dataRowsOf, layoutOf, nameOf } from './table/layout';
import { numberIn } from './table/numbers';
import { momentIn, secondsBetween } from './table/times';

export interface Column {
  /** From the header; `column 2` without one. */
  name: string;
  /** NaN where a cell is empty or no number. Dates and times are seconds from the first. */
  values: number[];
}

export interface NumberTable {
  columns: Column[];
  rows: number;
}

const MOST_COLUMNS = 256;

function secondsFromFirst(cells: string[]): number[] {
  const order = cells.every((cell) => !cell || momentIn(cell, 'mdy')) ? 'mdy' : 'dmy';
  const moments = cells.map((cell) => momentIn(cell, order));
  const first = moments.find(Boolean);
  return moments.map((moment) => (moment ? secondsBetween(first!, moment) : NaN));
}

export function readNumberTable(text: string): NumberTable {
  const layout = layoutOf(text);
  const rows = [...dataRowsOf([text], layout)];
  const { mark } = decimalMarkOf(rows, layout.delimiter);
  const columns = layout.headings.slice(0, MOST_COLUMNS).map(({ kind }, at): Column => {
    const cells = rows.map((row) => row.cells[at] ?? '');
    const isTimes = kind !== undefined && kind !== 'number';
    const values = isTimes ? secondsFromFirst(cells) : cells.map((cell) => numberIn(cell, mark));
    return { name: nameOf(layout, at), values };
  });
  return { columns, rows: rows.length };
}

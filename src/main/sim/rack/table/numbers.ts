/** Numbers as programs and spreadsheets write them. */

export type DecimalMark = '.' | ',';

const NUMBER = {
  '.': /^[+-]?(\d+|[1-9]\d{0,2}([,' ]\d{3})+|(?=\.\d))(\.\d*)?(e[+-]?\d+)?$/i,
  ',': /^[+-]?(\d+|[1-9]\d{0,2}([.' ]\d{3})+|(?=,\d))(,\d*)?(e[+-]?\d+)?$/i,
};
/** Nearly every cell is one of these, and needs no more thought. */
const PLAIN = {
  '.': /^[+-]?\d{1,15}(\.\d+)?([eE][+-]?\d\d?)?$/,
  ',': /^[+-]?\d{1,15}(,\d+)?([eE][+-]?\d\d?)?$/,
};
const NEEDS_NO_TIDYING = /^[\w+-][\w.,: +-]*\w$|^\w?$/;
/** As accountants write it: (5) or 5-. */
const NEGATIVE = /^\(([\d.,' ]+)\)$|^([\d.,' ]+)-$/;

/** What stands where a measurement or a formula has failed. */
export const NO_VALUE = /^([+-]?(nan|inf|infinity|∞)|n\/?a|null|#[\w/]+[!?]|#n\/a)$/i;

/** Without the spaces, minus signs and marks of text that spreadsheets put in. */
export function tidy(cell: string): string {
  const trimmed = cell.trim();
  if (NEEDS_NO_TIDYING.test(trimmed)) return trimmed;
  return trimmed
    .normalize('NFKC')
    .replace(/^="(.*)"$|^"([^"]*)"$|^'(?=[-\d])/, '$1$2')
    .replace('−', '-')
    .replaceAll('’', "'")
    .replace(NEGATIVE, '-$1$2');
}

/** NaN if a tidied cell is no number. */
export function numberIn(cell: string, mark: DecimalMark): number {
  if (PLAIN[mark].test(cell)) return mark === '.' ? +cell : +cell.replace(',', '.');
  if (!NUMBER[mark].test(cell)) return NaN;
  const value = Number(cell.replace(mark === '.' ? /[,' ]/g : /[.' ]/g, '').replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}

export const isNumber = (cell: string): boolean => NUMBER['.'].test(cell) || NUMBER[','].test(cell);

/** The decimal mark, if the cell can be read in only one way. */
export function markShownBy(cell: string): DecimalMark | undefined {
  const isPointed = NUMBER['.'].test(cell);
  if (isPointed === NUMBER[','].test(cell)) return undefined;
  return isPointed ? '.' : ',';
}

/** Such as 1,234. */
export const hasDoubtfulComma = (cell: string): boolean =>
  cell.includes(',') && NUMBER['.'].test(cell) && NUMBER[','].test(cell);

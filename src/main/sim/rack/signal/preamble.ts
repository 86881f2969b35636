/** What an instrument says of its data in the lines above it. */
import { numberIn, markShownBy } from '../table/numbers';
import { TIME_UNITS, timeUnitOf } from '../table/units';

const INTERVAL =
  /\b(sampl\w* ?(?:interval|period|time)|interval|time ?step|(?:x[ _]?)?increment|t_?inc|delta[ _]?[tx]|dt)\b/i;
const RATE = /\b(sampl\w*[ _]?(?:rate|freq\w*)|fs)\b/i;
/** After the label: a unit in brackets, a channel's name, the number, and a unit. */
const QUANTITY =
  /^\s*(?:[([](.*?)[)\]])?[\s:=]*(?:[a-z]+\d?:)?\s*([\d.,]*\d(?:e[+-]?\d+)?)\s*([^\s;]*)/i;
const PER_SECOND = /^([kKMG]?)(?:Hz|hz|Sa?\/s|Sa|[sS]ps|SPS|samples\/s\w*)?$/;
const PREFIXES: Record<string, number> = { '': 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

function rateIn(line: string, label: RegExpExecArray, isInterval: boolean): number {
  const [, before, digits = '', after] =
    QUANTITY.exec(line.slice(label.index + label[0].length)) ?? [];
  const number = numberIn(digits, markShownBy(digits) ?? (digits.includes(',') ? ',' : '.'));
  const unit = before ?? after ?? '';
  if (!isInterval) return number * PREFIXES[PER_SECOND.exec(unit)?.[1] ?? 'none'];
  return 1 / (number * (unit === '' ? 1 : TIME_UNITS[timeUnitOf(unit)!]));
}

/** The rows a second, and the line that says so. The rate is NaN if that line cannot be read. */
export function statedRateOf(preamble: string[][]): { rate: number; line: string } | undefined {
  const stated = preamble.flatMap((cells) => {
    const line = cells.join(' ').trim();
    const interval = INTERVAL.exec(line);
    const label = interval ?? RATE.exec(line);
    return label && /\d/.test(line.slice(label.index))
      ? { rate: rateIn(line, label, label === interval), line, isInterval: !!interval }
      : [];
  });
  // An oscilloscope's sample rate is its converter's, and the file may have only some of the samples.
  return (
    stated.find(({ isInterval, rate }) => isInterval && rate > 0) ??
    stated.find(({ rate }) => rate > 0) ??
    stated.at(0)
  );
}

export function statedUnitOfAxis(
  preamble: string[][],
  axis: 'horizontal' | 'vertical',
): string | undefined {
  const label = new RegExp(`^(${axis}|${axis === 'vertical' ? 'y' : 'x'}) ?units?:?$`, 'i');
  const unit = preamble.find(([name]) => label.test(name))?.[1];
  return unit?.replace(/^\w+:/, '') || undefined;
}

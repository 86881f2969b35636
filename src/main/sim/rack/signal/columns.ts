/** Which column of a table is the time, and which the signal. */
import { nameOf, type Heading, type Layout } from '../table/layout';
import { parseName, timeUnitOf } from '../table/units';
import { statedRateOf } from './preamble';
import { refuse, type SignalChoice } from './signal';

const TIME_WORDS = /^(time|timestamp|stamp|datetime|date|elapsed|epoch|uptime|timebase)$/;
/** As a whole name, these seldom mean a unit of time: `min` is more often beside `max`. */
const OTHER_MEANINGS = /^(min|h|d)$/;
const INDEX_NAME =
  /^(#|i|n|x|no|nr|num(ber)?|id|idx|row|line|samples?|points?|seq(uence)?|(sample|row|point) (#|no|nr|num(ber)?|index))$/;
const PANDAS_INDEX_NAME = /^(|index|unnamed \d+( \d+)?)$/;
const MOST_NAMED = 12;
const LEAST_COUNT = 4;

/** What brackets or the second row give as the unit, known to us or not. */
export function statedUnitOf({ name, unit }: Heading): string | undefined {
  return unit.replace(/^[([] ?(.*?) ?[)\]]$/, '$1') || parseName(name).unit;
}

/** `first` is the first value, and `isLeading` says that only row numbers stand to its left. */
function isTime(heading: Heading, first: string, isLeading: boolean): boolean {
  if (heading.kind && heading.kind !== 'number') return true;
  const { words } = parseName(heading.name);
  const unit = statedUnitOf(heading);
  if (words.some((word) => TIME_WORDS.test(word))) return true;
  if (unit !== undefined)
    return timeUnitOf(unit) !== undefined && (isLeading || words.join() === 't');
  if (words[0] !== 't')
    return words.length === 1 && !OTHER_MEANINGS.test(words[0]) && !!timeUnitOf(words[0]);
  // A capital T is as often a temperature, but that seldom starts from nothing.
  if (words.length === 1) return heading.name === 't' || /^0([.,]0*)?$/.test(first);
  return words.length === 2 && timeUnitOf(words[1]) !== undefined && words[1] !== 'min';
}

function isIndex({ headings, sample, hasHeader }: Layout, at: number): boolean {
  const heading = headings[at];
  const name = parseName(heading.name).words.join(' ');
  if (!hasHeader || timeUnitOf(statedUnitOf(heading) ?? '')) return false;
  if (heading.isCounting) return INDEX_NAME.test(name) || PANDAS_INDEX_NAME.test(name);
  // After a filter, the row numbers of pandas have gaps.
  return (
    at === 0 && PANDAS_INDEX_NAME.test(name) && sample.every(({ cells }) => /^\d+$/.test(cells[at]))
  );
}

function listOfNames(layout: Layout): string {
  const names = layout.headings.map((_, at) => `"${nameOf(layout, at)}"`);
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function columnNamed(
  layout: Layout,
  key: string | number | undefined,
  file: string,
): number | undefined {
  if (key === undefined) return undefined;
  const { headings } = layout;
  const wanted = `${key}`.normalize('NFKC').trim().toLowerCase();
  const spellings = [
    headings.map((_, at) => (typeof key === 'number' ? `${at + 1}` : nameOf(layout, at))),
    headings.map(({ unit }) => unit),
    headings.map(({ name }) => parseName(name).words.join(' ')),
  ];
  const places = spellings.map((names) => names.findIndex((name) => name.toLowerCase() === wanted));
  return (
    places.find((at) => at >= 0) ??
    refuse(file, `it has no column "${key}". It has ${listOfNames(layout)}`)
  );
}

export interface Columns {
  signal: number;
  time?: number;
  /** Where the date and the time of day have a column each. */
  date?: number;
  /** How many other columns could have been played. */
  others: number;
}

/** With no word from the user, the signal is the only other column, or the first where the file says how it is timed. */
export function chooseColumns(layout: Layout, choice: SignalChoice): Columns {
  const { headings, sample, preamble } = layout;
  const isNumeric = (at: number): boolean => headings[at].kind === 'number';
  const isDate = (at: number): boolean => headings[at].kind === 'date';
  const usable = [...headings.keys()].filter((at) => headings[at].kind);
  if (!usable.some(isNumeric)) refuse(choice.file, 'there are no numbers in it');

  const chosen = columnNamed(layout, choice.column, choice.file);
  const measured = usable.filter((at) => usable.length === 1 || !isIndex(layout, at));
  const isTimes = (at: number): boolean =>
    headings.length > 1 &&
    at !== chosen &&
    isTime(headings[at], sample[0].cells[at] ?? '', at === measured[0]);
  const times = measured.filter(isTimes);
  // Times that cannot be read are refused, where they might be passed over as text.
  const unread = [...headings.keys()].find(
    (at) => !headings[at].kind && isTimes(at) && sample[0].cells[at],
  );
  const time =
    columnNamed(layout, choice.time, choice.file) ??
    times.find((at) => !isDate(at)) ??
    times.at(0) ??
    unread;
  const date =
    time !== undefined && headings[time].kind === 'clock' ? usable.find(isDate) : undefined;
  if (chosen !== undefined) return { signal: chosen, time, date, others: 0 };

  const others = measured.filter((at) => at !== time && isNumeric(at));
  // What was measured may be a time too, such as a response time.
  const signals = others.every((at) => times.includes(at))
    ? others
    : others.filter((at) => !times.includes(at));
  const isTimed =
    time !== undefined || (measured.length < usable.length && !!statedRateOf(preamble));
  if (signals.length === 0 || (signals.length > 1 && !isTimed)) {
    refuse(
      choice.file,
      `it has ${listOfNames(layout)}. Say which to play with "column", and name any "time" column`,
    );
  }
  // A counter under a name that we do not know is still no signal, if there is another.
  const isCounter = (at: number): boolean =>
    headings[at].isCounting && sample.length >= LEAST_COUNT;
  return {
    signal: signals.find((at) => !isCounter(at)) ?? signals[0],
    time,
    date,
    others: signals.length - 1,
  };
}

/** Turns the cells of a time column into seconds from its first row. */
import { nameOf, type Layout } from '../table/layout';
import { numberIn, type DecimalMark } from '../table/numbers';
import type { Row } from '../table/rows';
import {
  DAY_SECONDS,
  isShortClock,
  momentIn,
  secondsBetween,
  type DateOrder,
  type Moment,
} from '../table/times';
import { parseName, TIME_UNITS, timeUnitOf, type TimeUnit } from '../table/units';
import { statedUnitOf, type Columns } from './columns';
import { statedUnitOfAxis } from './preamble';
import { refuse, type SignalChoice } from './signal';

export interface Timing {
  /** As in `"time" in ms`. */
  description: string;
  /** Takes the rows in order. NaN for a cell that is no time. */
  secondsAt(row: Row): number;
}

/** Counts since 1970 that fall in this century show their unit by their size. */
const EPOCH_SECONDS = { least: 9.4e8, most: 4.2e9 };
const EPOCH_UNITS = ['s', 'ms', 'us', 'ns'] as const;
/** A name with one of these does not mean seconds unless it says so. */
const NOT_SECONDS =
  /^(timestamp|stamp|date|datetime|ticks?|samples?|counts?|cycles?|frames?|steps?|div|index)$/;
const SAY_UNIT = 'Say what it counts with "timeUnit", or give a "rate"';

function unitInFile(layout: Layout, at: number): TimeUnit | undefined {
  const heading = layout.headings[at];
  const stated = statedUnitOf(heading) ?? statedUnitOfAxis(layout.preamble, 'horizontal');
  if (stated !== undefined) return timeUnitOf(stated.replace(/ since .*/, ''));
  return parseName(heading.name).words.map(timeUnitOf).findLast(Boolean);
}

function unitOfNumbers(layout: Layout, at: number, first: number, choice: SignalChoice): TimeUnit {
  const known = choice.timeUnit ?? unitInFile(layout, at);
  if (known) return known;
  const sinceEpoch = EPOCH_UNITS.find((unit) => {
    const seconds = first * TIME_UNITS[unit];
    return seconds > EPOCH_SECONDS.least && seconds < EPOCH_SECONDS.most;
  });
  const heading = layout.headings[at];
  const isDoubtful =
    choice.time === undefined &&
    parseName(heading.name).words.some((word) => NOT_SECONDS.test(word));
  if (sinceEpoch || (!isDoubtful && statedUnitOf(heading) === undefined)) return sinceEpoch ?? 's';
  return refuse(choice.file, `the unit of "${nameOf(layout, at)}" is not clear. ${SAY_UNIT}`);
}

function timingByNumbers(
  layout: Layout,
  at: number,
  choice: SignalChoice,
  mark: DecimalMark,
): Timing {
  const read = ({ cells }: Row): number => numberIn(cells[at] ?? '', mark);
  const unit = unitOfNumbers(layout, at, read(layout.sample[0]), choice);
  // Dividing by 1000 is exact where multiplying by 0.001 is not.
  const perSecond = TIME_UNITS[unit] < 1 ? Math.round(1 / TIME_UNITS[unit]) : 1 / TIME_UNITS[unit];
  let first: number | undefined;
  return {
    description: `"${nameOf(layout, at)}" in ${unit}`,
    secondsAt: (row) => (read(row) - (first ??= read(row))) / perSecond,
  };
}

/** Whether `10:30` with no date is hours and minutes. */
function startsWithHours(layout: Layout, at: number, choice: SignalChoice): boolean {
  const example = layout.sample[0].cells[at];
  if (!layout.sample.every(({ cells }) => isShortClock(cells[at] ?? ''))) return false;
  const unit = choice.timeUnit ?? unitInFile(layout, at);
  if (unit === 'h' || unit === 'min') return unit === 'h';
  return refuse(
    choice.file,
    `${example} may be hours and minutes, or minutes and seconds. Give "timeUnit" as "h" or "min"`,
  );
}

function timingByStamps(
  layout: Layout,
  { time, date }: Columns,
  choice: SignalChoice,
  order: DateOrder,
): Timing {
  const at = time!;
  const isClockAlone = layout.headings[at].kind === 'clock' && date === undefined;
  const suffix = isClockAlone && startsWithHours(layout, at, choice) ? ':00' : '';
  let first: Moment | undefined;
  let [latest, midnights] = [0, 0];
  return {
    description: `the time stamps in "${nameOf(layout, at)}"`,
    secondsAt({ cells }) {
      const moment = momentIn(
        date === undefined ? cells[at] + suffix : `${cells[date]} ${cells[at]}`,
        order,
      );
      if (!moment) return NaN;
      if (isClockAlone && moment.seconds < latest - DAY_SECONDS / 2) midnights++;
      latest = moment.seconds;
      return secondsBetween((first ??= moment), moment) + midnights * DAY_SECONDS;
    },
  };
}

export function timingOf(
  layout: Layout,
  columns: Columns,
  choice: SignalChoice,
  mark: DecimalMark,
): Timing {
  const { kind } = layout.headings[columns.time!];
  return kind === 'number'
    ? timingByNumbers(layout, columns.time!, choice, mark)
    : timingByStamps(layout, columns, choice, choice.dateOrder ?? 'dmy');
}

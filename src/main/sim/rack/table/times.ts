/** Dates and times of day, as loggers, pandas and spreadsheets write them. */

export type DateOrder = 'dmy' | 'mdy';

/** Kept apart, since one double cannot hold both the years since 1970 and a microsecond. */
export interface Moment {
  days: number;
  seconds: number;
}

export const DAY_SECONDS = 86_400;

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const CLOCK =
  /^(\d+):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt|([+-])(\d\d):?(\d\d)?)?$/i;
const DATE =
  /^(\d{1,4}([-/.])(?:\d\d?|[a-z]{3})\2\d{1,4}|\d\d? [a-z]{3,9} \d{4}|[a-z]{3,9} \d\d?,? \d{4})(?:(?:T|,? +|_)(.+))?$/i;
/** A timedelta of pandas. */
const DAYS = /^(\d+) days?,?(?: (.+))?$/;

/** Two numbers, which may be hours and minutes or minutes and seconds. */
export const isShortClock = (cell: string): boolean => /^\d+:\d\d$/.test(cell);

/** Whether the first two numbers could be the day and the month either way round. */
export const needsDateOrder = (cell: string): boolean => /^\d\d?([-/])\d\d?\1\d{2,4}/.test(cell);

function secondsIn(text: string, startsWithHours: boolean): number | undefined {
  const [, first, second, third, fraction = '0', half, sign, zoneHours = 0, zoneMinutes = 0] =
    CLOCK.exec(text) ?? [];
  if (first === undefined) return undefined;
  const hasHours = third !== undefined || startsWithHours || half !== undefined;
  const [hours, minutes, seconds] = hasHours ? [first, second, third ?? 0] : [0, first, second];
  const ofDay = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  const zone = (sign === '-' ? -1 : 1) * (60 * +zoneHours + +zoneMinutes);
  return 3600 * ofDay + 60 * (+minutes - zone) + Number(`${seconds}.${fraction}`);
}

function daysIn(date: string, order: DateOrder): number | undefined {
  const parts = date.split(/[-/., ]+/);
  const named = parts.findIndex((part) => !/\d/.test(part));
  const isMonthFirst = named === 0 || (order === 'mdy' && needsDateOrder(date));
  const places =
    parts[0].length === 4 && named !== 0 ? [0, 1, 2] : isMonthFirst ? [2, 0, 1] : [2, 1, 0];
  const [year, month, day] = places.map((place) =>
    place === named ? MONTHS.indexOf(parts[place].slice(0, 3).toLowerCase()) + 1 : +parts[place],
  );
  const utc = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  const exists = utc.getUTCMonth() === month - 1 && utc.getUTCDate() === day;
  return exists ? utc.getTime() / (1000 * DAY_SECONDS) : undefined;
}

/** A clock with no date has 0 days, and `1:30` there is minutes and seconds. */
export function momentIn(cell: string, order: DateOrder): Moment | undefined {
  const alone = secondsIn(cell, false);
  if (alone !== undefined) return { days: 0, seconds: alone };
  const [, date, , afterDate] = DATE.exec(cell) ?? [];
  const [, count, afterCount] = DAYS.exec(cell) ?? [];
  const days = date ? daysIn(date, order) : count ? +count : undefined;
  const clock = afterDate ?? afterCount;
  const seconds = clock ? secondsIn(clock, true) : 0;
  return days === undefined || seconds === undefined ? undefined : { days, seconds };
}

export type TimeKind = 'clock' | 'date' | 'stamp';

export function timeKindOf(cell: string): TimeKind | undefined {
  if (!(momentIn(cell, 'dmy') ?? momentIn(cell, 'mdy'))) return undefined;
  return CLOCK.test(cell) ? 'clock' : cell.includes(':') || DAYS.test(cell) ? 'stamp' : 'date';
}

export function secondsBetween(from: Moment, to: Moment): number {
  return (to.days - from.days) * DAY_SECONDS + (to.seconds - from.seconds);
}

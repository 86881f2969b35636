/** The unit in a column's name, and what units of time and voltage are worth. */

export const TIME_UNITS = {
  ps: 1e-12,
  ns: 1e-9,
  us: 1e-6,
  ms: 1e-3,
  s: 1,
  min: 60,
  h: 3600,
  d: 86_400,
};
export type TimeUnit = keyof typeof TIME_UNITS;

const TIME_SPELLINGS: [RegExp, TimeUnit][] = [
  [/^(p|pico)s(ec(ond)?s?)?$/i, 'ps'],
  [/^(n|nano)s(ec(ond)?s?)?$/i, 'ns'],
  [/^(u|μ|micro)s(ec(ond)?s?)?$/i, 'us'],
  [/^(m|milli)s(ec(ond)?s?)?$/i, 'ms'],
  [/^s(e[ck](ond|unde)?[sn]?)?$/i, 's'],
  [/^(min(ute)?[sn]?|mm?:ss)$/i, 'min'],
  [/^(h|hrs?|hours?|hh?:mm)$/i, 'h'],
  [/^(d|days?)$/i, 'd'],
];

const VOLT_SPELLINGS: [RegExp, number][] = [
  [/^v(olts?)?$/i, 1],
  [/^(m|milli)v(olts?)?$/i, 1e-3],
  [/^(u|μ|micro)v(olts?)?$/i, 1e-6],
  [/^(k|kilo)v(olts?)?$/i, 1e3],
];

const OTHER_UNITS =
  /^([([].*[)\]]|[mμuk]?(A|W|Pa|Hz|g|m|N)|(°|deg ?)[CF]|[CK%-]|dB\w?|sequence|)$/i;

export const timeUnitOf = (text: string): TimeUnit | undefined =>
  TIME_SPELLINGS.find(([spelling]) => spelling.test(text))?.[1];

export const voltsIn = (text: string): number | undefined =>
  VOLT_SPELLINGS.find(([spelling]) => spelling.test(text))?.[1];

/** By the end of a name such as `ch1_mV`. Letter case matters here, since UV is no unit. */
export const voltsInName = (name: string): number | undefined =>
  voltsIn(
    /(?:^|[^a-zA-Z]|[a-z](?=[muk]V))([muμk]?V|mv|(?:[Mm]illi|[Mm]icro)?[Vv]olts?)$/.exec(
      name,
    )?.[1] ?? '',
  );

/** Whether a cell could be in a row of units. */
export const isUnit = (cell: string): boolean =>
  OTHER_UNITS.test(cell) || timeUnitOf(cell) !== undefined || voltsIn(cell) !== undefined;

export interface ParsedName {
  /** Those of the name without its unit, in lower case. */
  words: string[];
  /** What brackets, a slash or "in" set apart. */
  unit?: string;
}

export function parseName(name: string): ParsedName {
  const [, label = name, ...units] =
    /^([^([]*)[([] ?(?:in )?(.*?) ?[)\]]|^(.*?)(?:\/|\bin\b|, ) ?(\S+)$/.exec(name) ?? [];
  const [inBrackets, otherLabel, afterMark] = units;
  const words = (otherLabel ?? label)
    .replace(/([a-z]{2}|\d)([A-Z]|[mu]V)/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d#]+/u);
  return { words: words.filter(Boolean), unit: inBrackets ?? afterMark };
}

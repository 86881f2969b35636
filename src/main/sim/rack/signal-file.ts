import { createRequire } from 'node:module';
import { EXIT_BAD_USAGE, messageOf, UserError } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { readInputFile } from '../../host/files';
import { decodeSource } from '../../host/source-text';
import { asBuffer } from '../../pdp11/bytes';
import { type Column, readNumberTable } from './number-table';

/** With neither `times` nor `rate`, each reading takes the next value. */
export interface Signal {
  values: Float64Array;
  /** Rising seconds, from 0. */
  times?: Float64Array;
  rate?: number;
  /** Which part of the file this is, and how it is timed. */
  description: string;
}

export interface SignalChoice {
  /** The file's name, for messages. */
  file: string;
  column?: string | number;
  time?: string | number;
  rate?: number;
}

interface WavFormat {
  audioFormat: number;
  subformat: number[];
  numChannels: number;
  sampleRate: number;
  bitsPerSample: number;
}

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];

const TIME_NAME = /^(t|s|ms|time|secs?|seconds?|milliseconds|minutes|elapsed)(?![a-z])/i;
const TIME_UNITS: [RegExp, number][] = [
  [/(^|[^a-z])(ms|milliseconds)(?![a-z])/i, 0.001],
  [/(^|[^a-z])(min|minutes)(?![a-z])/i, 60],
];

function refuse(place: string, why: string): never {
  throw new UserError(printable(`${place}: ${why}.`), EXIT_BAD_USAGE);
}

function fromWav(bytes: Uint8Array, { file, column = 1, rate }: SignalChoice): Signal {
  const { WaveFile }: typeof import('wavefile') = createRequire(import.meta.url)('wavefile');
  const wav = new WaveFile();
  let samples: Float64Array;
  try {
    wav.fromBuffer(bytes);
    if (wav.bitDepth === '8a') wav.fromALaw();
    if (wav.bitDepth === '8m') wav.fromMuLaw();
    if (wav.bitDepth === '4') wav.fromIMAADPCM();
    samples = wav.getSamples(true);
  } catch (error) {
    refuse(file, `this WAV file cannot be read (${messageOf(error)}). Save it as 16-bit PCM`);
  }
  const { numChannels, sampleRate, bitsPerSample, audioFormat, subformat } = wav.fmt as WavFormat;
  const encoding = audioFormat === EXTENSIBLE ? subformat[0] : audioFormat;
  if (encoding === FLOAT && audioFormat === EXTENSIBLE && bitsPerSample === 32) {
    // The library takes these for whole numbers.
    samples = Float64Array.from(new Float32Array(Int32Array.from(samples).buffer));
  } else if (encoding !== PCM && encoding !== FLOAT) {
    refuse(file, 'this WAV file is compressed. Save it as 16-bit PCM');
  }
  if (typeof column !== 'number' || column > numChannels) {
    refuse(file, `it has no channel ${column}. Give "column" a number from 1 to ${numChannels}`);
  }
  const length = Math.floor(samples.length / numChannels);
  if (!(length > 0 && sampleRate > 0)) refuse(file, 'there is no sound in it');
  const fullScale = encoding === FLOAT ? 1 : 2 ** (bitsPerSample - 1);
  const middle = bitsPerSample === 8 ? fullScale : 0;
  const values = new Float64Array(length).map(
    (_, index) => (samples[index * numChannels + column - 1] - middle) / fullScale || 0,
  );
  rate ??= sampleRate;
  return { values, rate, description: `channel ${column}, ${rate} a second` };
}

function fromCsv(text: string, { file, rate, ...choice }: SignalChoice): Signal {
  const { columns, lines, doubt } = readNumberTable(text);
  if (doubt) {
    refuse(
      `${file}:${doubt.line}`,
      `${doubt.text} may have a decimal comma or a thousands mark. Save the file with decimal points`,
    );
  }
  const hasNumbers = (column: Column): boolean => column.values.some(Number.isFinite);
  if (!columns.some(hasNumbers)) refuse(file, 'there are no numbers in it');

  const names = columns.map(({ name }) => `"${name}"`).join(', ');

  function named(key: string | number): Column {
    const isIt = ({ name }: Column, index: number): boolean =>
      index + 1 === key || name.toLowerCase() === `${key}`.normalize('NFKC').trim().toLowerCase();
    return columns.find(isIt) ?? refuse(file, `it has no column "${key}". It has ${names}`);
  }

  const usable = columns.filter(hasNumbers);
  const guessed = usable.length > 1 ? usable.find(({ name }) => TIME_NAME.test(name)) : undefined;
  const time = choice.time === undefined ? guessed : named(choice.time);
  if (choice.column === undefined && !time && usable.length > 1) {
    refuse(file, `it has ${names}. Say which to play with "column", and name any "time" column`);
  }
  const column =
    choice.column === undefined
      ? (usable.find((each) => each !== time) ?? usable[0])
      : named(choice.column);
  const isTimed = time !== undefined && rate === undefined;
  for (const { name, fault } of isTimed ? [time, column] : [column]) {
    if (!fault) continue;
    refuse(`${file}:${fault.line}`, `"${fault.text.slice(0, 40)}" under "${name}" is not a number`);
  }

  // With times, a gap is bridged. Without, it would move all that follows.
  const rows = [...lines.keys()].filter((row) => !isTimed || !isNaN(column.values[row]));
  const gap = rows.find((row) => isNaN((isTimed ? time : column).values[row]));
  if (gap !== undefined || rows.length === 0) {
    refuse(
      `${file}:${lines[gap ?? 0]}`,
      `there is nothing under "${(isTimed && rows.length ? time : column).name}"`,
    );
  }
  const values = Float64Array.from(rows, (row) => column.values[row]);
  if (!isTimed) {
    const pace = rate ? `${rate} rows a second` : 'a row for each reading';
    return { values, rate, description: `${column.name}, ${pace}` };
  }
  const unit = TIME_UNITS.find(([pattern]) => pattern.test(time.name))?.[1] ?? 1;
  const times = Float64Array.from(rows, (row) => unit * (time.values[row] - time.values[rows[0]]));
  const back = times.findIndex((seconds, index) => seconds < times[index - 1]);
  if (back >= 0) {
    refuse(
      `${file}:${lines[rows[back]]}`,
      `"${time.name}" goes backwards. Sort the rows, or give a "rate"`,
    );
  }
  return { values, times, description: `${column.name}, timed by ${time.name}` };
}

/** A WAV or CSV file, told apart by what is in it. */
export function readSignal(path: string, choice: SignalChoice): Signal {
  let bytes: Uint8Array;
  try {
    bytes = readInputFile(path, choice.file);
  } catch (error) {
    throw new UserError(messageOf(error).replace(' error:', ''), EXIT_BAD_USAGE);
  }
  if (/^(RIF[FX]|RF64)/.test(asBuffer(bytes).toString('latin1', 0, 4)))
    return fromWav(bytes, choice);
  const { text } = decodeSource(bytes);
  if (text.includes('\0'))
    refuse(choice.file, 'this is neither CSV nor WAV. Save it as one of those');
  return fromCsv(text, choice);
}

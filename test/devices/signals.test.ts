import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { textPiecesOf } from '../../src/main/host/text-pieces';
import { readSignal } from '../../src/main/sim/rack/signal-file';
import { momentIn, secondsBetween } from '../../src/main/sim/rack/table/times';
import { sps } from '../support/command';
import { labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const VOLTS = [1.25, -2.5, 3.75, 0.5];
const SECONDS = [0, 0.1, 0.2, 0.3];
const rounded = (values: Iterable<number>) => [...values].map((value) => +value.toFixed(6));

/** What the converter would see, and when. */
function played(content: string, choice = {}) {
  const signal = readSignal(join(scratchFolder({ a: content }), 'a'), { file: 'a', ...choice });
  const volts = [...signal.values].map((value) => value * signal.gain * signal.scale);
  const seconds = signal.times ?? (signal.rate && volts.map((_, row) => row / signal.rate));
  return { volts: rounded(volts), seconds: seconds && rounded(seconds) };
}

/** A head, then the four rows, each made from its number and its value. */
const file = (head: string, row: (n: number, volts: number) => string) =>
  `${head}${VOLTS.map((volts, n) => `${row(n, volts)}\n`).join('')}`;

const inMs = (n: number, v: number) => `${100 * n},${v}`;

describe('a signal plays at the right rate and level', () => {
  it.each<[string, string, object?]>([
    ...['time (ms)', 'time_msec', 'Time [ms]', 't/ms', 'timeMs', 'millis', 'Zeit in ms'].map(
      (name): [string, string] => [`under "${name}"`, file(`${name},volts\n`, inMs)],
    ),
    ['in microseconds', file('Time (µs),U\n', (n, v) => `${1e5 * n},${v}`)],
    ['with units in a second row', file('time,volts\nms,V\n', inMs)],
    ['in millivolts', file('Time,Channel A\n(ms),(mV)\n\n', (n, v) => inMs(n, 1000 * v))],
    ['in millivolts by its name', file('t,ch1_mV\n', (n, v) => `${n / 10},${1000 * v}`)],
    ["with pandas' index", file(',time,volts\n', (n, v) => `${n},${n / 10},${v}`)],
    ['with that index twice', file(',Unnamed: 0,t,v\n', (n, v) => `${n},${n},${n / 10},${v}`)],
    ['with a filtered index', file(',t,v\n', (n, v) => `${n * n},${n / 10},${v}`)],
    ['with a column of numbers', file('#,ms,v\n', (n, v) => `${n + 1},${inMs(n, v)}`)],
    ['with a counter after the time', file('t,tally,UV\n', (n, v) => `${n / 10},${n},${v}`)],
    ['with comments after it', file('time (ms since start),v\n', inMs) + '# 4 rows\n'.repeat(5)],
    ['with time stamps', file('time,volts\n', (n, v) => `2026-01-05 10:00:00.${n},${v}`)],
    ['with zones', file(',v\n', (n, v) => `2026-01-05T1${n}:00:00.${n}00+0${n}:00,${v}`)],
    ['with timedeltas', file(',v\n', (n, v) => `0 days 00:00:00.${n}00000,${v}`)],
    ['with American stamps', file('When,v\n', (n, v) => `1/5/2026 1:00:00.${n} PM,${v}`)],
    [
      'with a date and a time',
      file('Datum;Zeit;U\n', (n, v) => `05.01.2026;10:00:00,${n};${v}`.replace(/\.(\d+)$/, ',$1')),
    ],
    ['over midnight', file('time,v\n', (n, v) => `${n ? `00:00:00.${n - 1}` : '23:59:59.9'},${v}`)],
    [
      'in milliseconds since 1970',
      file('timestamp,v\n', (n, v) => `${1767607200000 + 100 * n},${v}`),
    ],
    ['between spaces', file('time (ms)   Channel 1 (V)\n', (n, v) => `  ${100 * n}   ${v}`)],
    ["in numpy's form", file('# time volts\n', (n, v) => `${(n / 10).toExponential(18)} ${v}`)],
    ['as pandas prints it', file('   time  volts\n', (n, v) => `${n}  ${n / 10}  ${v}`)],
    ['with spaces after commas', file('time, volts\n', (n, v) => `${n / 10}, ${v}`)],
    ['with no header', file('', (n, v) => `${100 * n} ${v}`), { time: 1, timeUnit: 'ms' }],
    [
      'under a preamble of settings',
      file(
        'Model,MSO2024\nFirmware;1.08\nSample Interval,0.1\nRecord Length,4\nProbe,10\n' +
          'Vertical Offset,0\nVertical Scale,1\nCH1,5\n\nTIME,CH1\n',
        (n, v) => `${n / 10 - 0.2},${v}`,
      ),
    ],
    [
      'beside a preamble',
      file(
        '',
        (n, v) =>
          `${['Record Length,4', 'Sample Interval,0.1', ',', 'Vertical Units,V'][n]},,  ${n / 10},  ${v},`,
      ),
    ],
    [
      'with numbers for names',
      file('x-axis,1,2\nsecond,Volt,Volt\n-0.1,,\n', (n, v) => `${n / 10},${v},0`),
    ],
    [
      'with an increment',
      file(
        'X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2.0e-01,1.000000e-01\n',
        (n, v) => `${n + 22},${v},0,`,
      ),
    ],
    ['with a rate in a comment', file('#Sample rate: 0.01 kHz\n', (_, v) => `${v}`)],
    [
      'with an interval and its unit',
      file('Time interval :,100000us\nindex,CH1/V\n', (n, v) => `${n + 1},${v}`),
    ],
  ])('%s', (_, content, choice) => {
    expect(played(content, choice)).toEqual({ volts: VOLTS, seconds: SECONDS });
  });

  it('takes the order of day and month that the file allows', () => {
    const days = (...dates: string[]) => `date,v\n${dates.map((date) => `${date},1\n`).join('')}`;
    expect(played(days('12/01/2026', '13/01/2026')).seconds).toEqual([0, 86_400]);
    expect(played(days('01/31/2026', '02/01/2026')).seconds).toEqual([0, 86_400]);
  });

  it('takes spaces for thousands marks where only that fits', () => {
    expect(played('count\n1 250\n2 500\n').volts).toEqual([1250, 2500]);
    expect(played('999\n1 250\n').volts).toEqual([999, 1250]);
  });
});

describe('a file that can be read in two ways is refused, and the setting that it names decides', () => {
  it.each<[string, object, object]>([
    ['T (C),volts\n20,1\n21,2\n', { column: 'volts' }, { volts: [1, 2] }],
    ['T,volts\n20,1\n21,2\n', { time: 'T' }, { volts: [1, 2], seconds: [0, 1] }],
    ['0 125\n100 250\n', { column: 2 }, { volts: [125, 250] }],
    ['100 250\n200 375\n', { separator: ';' }, { volts: [100_250, 200_375] }],
    ['time (ticks),v\n0,1\n60,2\n', { timeUnit: 'ms' }, { volts: [1, 2], seconds: [0, 0.06] }],
    ['timestamp,v\n0,1\n100,2\n', { timeUnit: 'us' }, { volts: [1, 2], seconds: [0, 0.0001] }],
    ['time,v\n10:00,1\n10:15,2\n', { timeUnit: 'h' }, { volts: [1, 2], seconds: [0, 900] }],
    [
      'd,v\n01/02/2026,1\n01/03/2026,2\n',
      { dateOrder: 'mdy' },
      { volts: [1, 2], seconds: [0, 86_400] },
    ],
    ['t,v\n0,"1,234"\n', { decimal: ',' }, { volts: [1.234], seconds: [0] }],
    ['t,v\n0,1\n0,2\n0,3\n', { rate: 2 }, { volts: [1, 2, 3], seconds: [0, 0.5, 1] }],
    ['Sample rate: 5/div\n1\n2\n', { rate: 2 }, { volts: [1, 2], seconds: [0, 0.5] }],
  ])('%j', (content, choice, expected) => {
    expect(() => played(content)).toThrow(`"${Object.keys(choice)[0]}"`);
    expect(played(content, choice)).toEqual(expected);
  });
});

it('times are never played as the signal, nor passed over', () => {
  expect(() => played('time,volts\n0,\n1,\n')).toThrow('Say which to play');
  expect(() => played('time,volts\n0 ms,1\n5 ms,2\n')).toThrow('"0 ms" under "time" is not a time');
  expect(played(',time,volts\n0.0,0,5\n1.0,1,6\n').volts).toEqual([5, 6]);
  expect(() => played('volts\nabout 1.5\n2\n')).toThrow('a:2: "about 1.5"');
});

it('a row that lacks a cell between spaces is refused, since the rest would move', () => {
  expect(() => played('t a b\n0 1 2\n1 3\n2 1 2\n')).toThrow('a:3: this row has 2 cells');
});

it("time stamps are as far apart as JavaScript's dates", () => {
  const date = fc.date({
    min: new Date('1970-01-01'),
    max: new Date('2100-01-01'),
    noInvalidDate: true,
  });
  const property = fc.property(date, date, (from, to) => {
    const [one, other] = [from, to].map((each) => momentIn(each.toISOString(), 'dmy'));
    expect(secondsBetween(one, other)).toBeCloseTo((+to - +from) / 1000, 4);
  });
  fc.assert(property, { seed: 1 });
});

it('a long file is the same text in pieces, in any encoding and with any line end', () => {
  const property = fc.property(
    fc.array(fc.stringMatching(/^[a-z0-9é°,"]{20,60}$/), { minLength: 200, maxLength: 300 }),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.constantFrom('utf8', 'utf16le', 'latin1'),
    (lines, end, encoding: BufferEncoding) => {
      const path = join(scratchFolder({ a: Buffer.from(lines.join(end), encoding) }), 'a');
      expect([...textPiecesOf(path)].join('')).toBe(lines.join('\n'));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('a quoted cell may run over lines and pieces', () => {
  const rows = Array.from({ length: 900 }, (_, n) => `${n},${n % 7},"note\nof ${n}"\n`);
  expect(played(`t,v,note\n${rows.join('')}`).volts).toEqual(rows.map((_, n) => n % 7));
  expect(() => played(`t,v,note\n${rows.join('')}900,x,\n`)).toThrow('a:1802:');
});

it('a run says what it took, and a scale of the lab file is per unit of the file', async () => {
  const recording = (to: string, rest = {}) => ({ type: 'recording', file: 'a.csv', to, ...rest });
  const devices = [
    { type: 'adv11' },
    recording('adv11.ch0'),
    recording('adv11.ch1', { scale: 0.002 }),
  ];
  const cwd = scratchFolder({
    ...labFile({ satellites: { s: { devices } } }),
    'a.csv': 'time,probe\nms,mV\n0,1250\n100,1250\n',
    'adc.c': `#include <stdio.h>
      #define ADC ((volatile int *)0170400)
      int main(void) {
        for (int channel = 0; channel < 2; channel++) {
          ADC[0] = channel << 8 | 1;
          while (!(ADC[0] & 0200));
          printf("%d ", (ADC[1] - 04000) * 5 / 2);
        }
        return 0;
      }`,
  });
  expect(await sps(cwd, ['run', '--sp', 's', 'adc.c'])).toMatchObject({
    stdout: '1250 2500 ',
    stderr:
      'sps: a.csv: playing "probe" in mV, timed by "time" in ms.\n' +
      'sps: a.csv: playing "probe" at 0.002 V a unit, timed by "time" in ms.\n',
  });
});

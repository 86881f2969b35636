import fc from 'fast-check';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { GrowingTable } from '../../src/main/lab/instruments/growing-table';
import { plotOf } from '../../src/main/lab/instruments/plot';
import { readNumberTable } from '../../src/main/sim/rack/number-table';
import { readSignal } from '../../src/main/sim/rack/signal-file';
import { scratchFolder } from '../support/scratch';

function signalIn(content: string | Uint8Array, choice = {}) {
  const { values, gain, times, rate } = readSignal(join(scratchFolder({ a: content }), 'a'), {
    file: 'a',
    ...choice,
  });
  return { values: [...values].map((value) => value * gain), times: times && [...times], rate };
}

const PLAIN = 'time,température\n0,1.5\n0.5,-2\n1,1250.25\n';
const CONTINENTAL = 'time;température\r\n0;1,5\r\n0,5;-2\r\n1;1.250,25\r\n';

describe('a CSV file', () => {
  it.each<[string, string | Buffer]>([
    ['as it is', PLAIN],
    ['with semicolons and decimal commas', CONTINENTAL],
    ['with a BOM, a title and empty rows', `\ufeffRun 7, oven;\r\n;\r\n${CONTINENTAL};\r\n`],
    ['with a title that has a number', `Run,7\n\n${PLAIN}`],
    ['with a row of units', PLAIN.replace('\n', '\ns,°C\n')],
    ['with its separator declared', `sep=;\n${CONTINENTAL}`],
    ['with quoted decimal commas', 'time,température\n0,"1,5"\n"0,5",-2\n1,"1250,25"'],
    ['with thousands and a true minus', PLAIN.replace('1250.25', '"1,250.25"').replace('-', '−')],
    ['with times of day', 'time,température\n12:59:59.5,1.5\n13:00:00,-2\n13:00:00.5,1250.25\n'],
    ['as Unicode text', Buffer.from(`\ufeff${CONTINENTAL.replaceAll(';', '\t')}`, 'utf16le')],
    ['in Latin-1', Buffer.from(CONTINENTAL, 'latin1')],
  ])('reads the same %s', (_, content) => {
    const expected = { values: [1.5, -2, 1250.25], times: [0, 0.5, 1] };
    expect(signalIn(content)).toEqual(expected);
    expect(signalIn(content, { column: 'Température', time: 1 })).toEqual(expected);
  });

  it('may have one column, with decimal commas or a comma after it', () => {
    expect(signalIn('volts,\n1.5,\n2,\n(0.25),\n').values).toEqual([1.5, 2, -0.25]);
    expect(signalIn('volts\n1,5\n2\n-0,25\n').values).toEqual([1.5, 2, -0.25]);
  });

  it('gives back any numbers, in either style', () => {
    const rows = fc.array(
      fc.tuple(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true })),
      { minLength: 1 },
    );
    const property = fc.property(rows, fc.boolean(), (numbers, isContinental) => {
      const plain = `a,b\n${numbers.join('\n')}`;
      const text = isContinental ? plain.replaceAll(',', ';').replaceAll('.', ',') : plain;
      const expected = [0, 1].map((index) => numbers.map((row) => row[index] + 0));
      expect(readNumberTable(text).columns.map(({ values }) => values)).toEqual(expected);
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([
    [PLAIN.replace('-2', 'n/a'), {}, 'a:3: "n/a" under "température" is not a number'],
    ['t,v\n0,1\n2,1\n1,1\n', {}, 'a:4: "t" goes backwards'],
    [PLAIN.replace('1.5', '#DIV/0!'), {}, 'a:2: "#DIV/0!" under "température" is not a number'],
    [PLAIN.replace('1.5', 'about 1'), {}, 'a:2: "about 1" under "température" is not a number'],
    ['volts\nNaN\n1\n', {}, 'a:2: "NaN" under "volts" is not a number'],
    ['Zeit;U\n0;1\n', {}, 'it has "Zeit", "U". Say which to play with "column"'],
    ['a,b\n1,1\n,2\n', { column: 'a' }, 'a:3: there is nothing under "a"'],
    ['t,v\n0,"1,234"\n', {}, 'a:2: 1,234 may have a decimal comma or a thousands mark'],
    [PLAIN, { column: 'volts' }, 'it has no column "volts". It has "time", "température"'],
    ['', {}, 'there are no numbers in it'],
    ['PK\x03\x04\0\0\0a workbook', {}, 'neither CSV nor WAV'],
    ['RIFF\x04\0\0\0WAVE', {}, 'this WAV file cannot be read'],
  ])('is refused with its fault: %j', (content, choice, message) => {
    expect(() => signalIn(content, choice)).toThrow(message);
  });
});

describe('a WAV file', () => {
  /** Two channels, laid out as Microsoft's specification has it. */
  function wavOf(format: number, bits: number, isExtensible: boolean, levels: number[]) {
    const size = bits / 8;
    const data = Buffer.alloc(levels.length * size);
    levels.forEach((level, at) => {
      if (format === 3) data.writeFloatLE(level, at * size);
      else if (bits === 8) data[at] = 128 + 128 * level;
      else data.writeIntLE(level * 2 ** (bits - 1), at * size, size);
    });
    const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
    const chunk = (name: string, ...parts: Buffer[]) =>
      Buffer.concat([Buffer.from(name), words(Buffer.concat(parts).length, 0), ...parts]);
    const basic = words(
      isExtensible ? 0xfffe : format,
      2,
      8000,
      0,
      16_000 * size,
      0,
      2 * size,
      bits,
    );
    const extension = words(22, bits, 3, 0, format, 0, 0, 0x10, 0x80, 0xaa00, 0x3800, 0x719b);
    const fmt = chunk('fmt ', basic, ...(isExtensible ? [extension] : []));
    return chunk(
      'RIFF',
      Buffer.from('WAVE'),
      fmt,
      chunk('LIST', Buffer.from('INFO')),
      chunk('data', data),
    );
  }

  it.each([
    [1, 8, false],
    [1, 16, false],
    [1, 24, true],
    [1, 32, false],
    [3, 32, false],
    [3, 32, true],
  ])('is read in format %i with %i bits (extensible: %s)', (format, bits, isExtensible) => {
    const wav = wavOf(format, bits, isExtensible, [0.5, -1, -0.25, 0, 0, 0.75]);
    expect(signalIn(wav)).toEqual({ values: [0.5, -0.25, 0], rate: 8000 });
    expect(signalIn(wav, { column: 2 }).values).toEqual([-1, 0, 0.75]);
    expect(() => signalIn(wav, { column: 3 })).toThrow('it has no channel 3');
  });
});

describe('a plot', () => {
  it.each(['utf8', 'utf16le'] as const)(
    'follows a file that grows by any pieces, in %s',
    async (encoding) => {
      const path = join(scratchFolder({ 'a.csv': '' }), 'a.csv');
      const values = Array.from({ length: 12_000 }, (_, row) =>
        row === 7777 ? 999.5 : (row % 50) / 4,
      );
      const lines = values.map((value, row) => `${row};${value}\r\n`.replace('.', ','));
      const bytes = Buffer.from(`\ufeffOven\r\nt;°C\r\n${lines.join('')}`, encoding);
      const table = new GrowingTable(path);
      for (let [at, size] = [0, 1]; at < bytes.length; at += size, size = 2 * size + 1) {
        appendFileSync(path, bytes.subarray(at, at + size));
        await table.catchUp();
      }
      expect(table.columns[1]).toMatchObject({ name: '°C', values });
      expect(await table.catchUp()).toBe(false);
      const { xName, rows, series } = plotOf(table.columns);
      expect([xName, rows, series[0].x.length <= 800]).toEqual(['t', 12_000, true]);
      expect(series[0].x[series[0].y.indexOf(999.5)]).toBe(7777);

      writeFileSync(path, 'a,b\n2,5\n1,6');
      await table.catchUp();
      expect(plotOf(table.columns)).toMatchObject({
        xName: 'row',
        series: [{ y: [2, 1] }, { y: [5, 6] }],
      });
    },
  );
});

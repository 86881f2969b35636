import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SPS, TELL_PEAK, timeNode } from './command';
import type { Figure } from './figure';
import { Workshop } from './workshop';

export const title = 'Memory for a signal file of 12 MB';

const FILE_BYTES = 12e6;
const RUNS = 5;
const LAB = {
  version: 1,
  satellites: {
    s: { devices: [{ type: 'adv11' }, { type: 'recording', file: 'a.csv', to: 'adv11.ch0' }] },
  },
};

const FILES: Record<string, [head: string, row: (n: number) => string]> = {
  'times and volts': ['time,volts', (n) => `${(n / 1000).toFixed(3)},${Math.sin(n).toFixed(4)}`],
  'time stamps': ['time,volts', (n) => `${new Date(n).toISOString()},${Math.sin(n).toFixed(4)}`],
  'one digit to a row': ['volts', (n) => `${n % 10}`],
};

/** The peak size of the whole process, in bytes, for each run; and the size of the file. */
function peaks(
  folder: string,
  [head, row]: (typeof FILES)[string],
  bytes: number,
): [number[], number] {
  const lines = [head];
  for (let size = 0; size < bytes; size += lines.at(-1)!.length + 1) lines.push(row(lines.length));
  writeFileSync(join(folder, 'a.csv'), lines.join('\n'));
  const once = (): number =>
    1024 * Number(timeNode(folder, '-r', './peak.cjs', SPS, 'l11', '--sp', 's', 'a.out').result);
  return [Array.from({ length: RUNS }, once), statSync(join(folder, 'a.csv')).size];
}

export function run(): Promise<Figure[]> {
  return Workshop.use(async ({ folder }) => {
    writeFileSync(join(folder, 'sps.json'), JSON.stringify(LAB));
    writeFileSync(join(folder, 'peak.cjs'), TELL_PEAK);
    writeFileSync(join(folder, 'a.c'), 'int main(void) { return 0; }\n');
    timeNode(folder, SPS, 'cc', 'a.c');
    return Object.entries(FILES).map(([name, file]): Figure => {
      const [small] = peaks(folder, file, 100);
      const [large, size] = peaks(folder, file, FILE_BYTES);
      const megabytes = (samples: number[]): number => Math.round(Math.max(...samples) / 1e6);
      return {
        name,
        samples: large.map((bytes, index) => (bytes - small[index]) / size),
        unit: "× the file's size",
        atMost: 10,
        clock: 'none',
        leavesOut: 'what the same run takes with a file of a few rows',
        note: `the whole process ${megabytes(large)} MB, against ${megabytes(small)}`,
      };
    });
  });
}

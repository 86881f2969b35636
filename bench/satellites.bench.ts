import { join } from 'node:path';
import { PACKAGE_ROOT } from '../src/main/host/installation';
import { SPS, timeNode } from './command';
import type { Figure } from './figure';
import { Workshop } from './workshop';

export const title = 'Many satellites at once';

const FEW = 6;
const MANY = 64;
/** Makes the process say, as it ends, what it and its threads have used. */
const METER = `import { isMainThread } from 'node:worker_threads';
  if (isMainThread) {
    let peak = 0;
    const look = () => (peak = Math.max(peak, process.memoryUsage.rss()));
    setInterval(look, 10).unref();
    process.on('exit', () => {
      const { user, system } = process.cpuUsage();
      console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes: look() / 1e6 }));
    });
  }`;

interface Cost {
  seconds: number;
  megabytes: number;
}

function costOf(cwd: string, satellites: number): Cost {
  const meter = ['--import', `data:text/javascript,${encodeURIComponent(METER)}`];
  const command = [SPS, 'l11', '--pool', String(MANY), 'a.out', String(satellites)];
  return JSON.parse(timeNode(cwd, ...meter, ...command).result) as Cost;
}

export function run(): Promise<Figure[]> {
  return Workshop.use(async ({ folder }) => {
    timeNode(folder, SPS, 'cc', '-O', '-c', join(PACKAGE_ROOT, 'bench', 'simulator', 'crowd.c'));
    timeNode(folder, SPS, 'ldm', '-m', 'crowd.o');
    const [none, few, many] = [0, FEW, MANY].map((count) => costOf(folder, count));
    const growth = (name: string, part: keyof Cost, unit: string): Figure => {
      const [before, after] = [(few[part] - none[part]) / FEW, (many[part] - none[part]) / MANY];
      const note = `${before.toPrecision(3)} and ${after.toPrecision(3)} ${unit} beyond start-up`;
      return {
        name: `${name} for each, ${MANY} against ${FEW}`,
        value: after / before,
        unit: 'times',
        atMost: 1.2,
        note,
      };
    };
    return [
      { name: `${MANY} at once, peak memory`, value: many.megabytes, unit: 'MB', atMost: 1000 },
      growth('processor time', 'seconds', 's'),
      growth('memory', 'megabytes', 'MB'),
    ];
  });
}

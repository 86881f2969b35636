import { join } from 'node:path';
import { PACKAGE_ROOT } from '../src/main/host/installation';
import { SPS, timeNode } from './command';
import { type Figure, median, type Method } from './figure';
import { repeat, ROUNDS } from './timing';
import { Workshop } from './workshop';

export const title = 'Many satellites at once';

const FEW = 6;
const MANY = 64;
/** In bare Node processes: less than a third of what a process for each satellite would take. */
const MEMORY_TARGET = 20;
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

/** The costs of a bare Node, and of a program that forks to no, few and many satellites. */
type Round = Record<'node' | 'none' | 'few' | 'many', Cost>;

const RESIDENT: Method = {
  clock: 'none',
  leavesOut: 'peaks between looks at resident memory, which are 10 ms apart',
};
const BEYOND_START = `the cost of a run with no forks; the start of the worker threads is shared among the ${FEW}, or the ${MANY}`;

function roundIn(cwd: string): Round {
  const meter = ['--import', `data:text/javascript,${encodeURIComponent(METER)}`];
  const costOf = (...args: string[]): Cost =>
    JSON.parse(timeNode(cwd, ...meter, ...args).result) as Cost;
  const crowd = (count: number): Cost =>
    costOf(SPS, 'l11', '--pool', String(MANY), 'a.out', String(count));
  return { node: costOf('-e', '0'), none: crowd(0), few: crowd(FEW), many: crowd(MANY) };
}

function peakMemory(rounds: Round[]): Figure {
  const megabytes = (of: keyof Round): string =>
    median(rounds.map((round) => round[of].megabytes)).toFixed(0);
  return {
    name: `${MANY} at once, peak memory`,
    samples: rounds.map(({ many, node }) => many.megabytes / node.megabytes),
    unit: '× node -e 0',
    atMost: MEMORY_TARGET,
    note: `${megabytes('many')} MB against ${megabytes('node')} MB`,
    ...RESIDENT,
  };
}

function growth(rounds: Round[], part: keyof Cost): Figure {
  const each = (of: keyof Round, count: number): number[] =>
    rounds.map((round) => (round[of][part] - round.none[part]) / count);
  const [few, many] = [each('few', FEW), each('many', MANY)];
  const isTime = part === 'seconds';
  return {
    name: `${isTime ? 'processor time' : 'memory'} for each, ${MANY} against ${FEW}`,
    samples: many.map((cost, index) => cost / few[index]),
    unit: 'times',
    atMost: 1.2,
    note: `${median(many).toPrecision(3)} against ${median(few).toPrecision(3)} ${part}`,
    clock: isTime ? 'processor' : 'none',
    leavesOut: BEYOND_START,
  };
}

export function run(): Promise<Figure[]> {
  return Workshop.use(async ({ folder }) => {
    timeNode(folder, SPS, 'cc', '-O', '-c', join(PACKAGE_ROOT, 'bench', 'simulator', 'crowd.c'));
    timeNode(folder, SPS, 'ldm', '-m', 'crowd.o');
    const rounds = await repeat(ROUNDS, () => roundIn(folder));
    return [peakMemory(rounds), growth(rounds, 'megabytes'), growth(rounds, 'seconds')];
  });
}

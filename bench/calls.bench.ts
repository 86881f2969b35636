import { join } from 'node:path';
import { PACKAGE_ROOT, resourcePath } from '../src/main/host/installation';
import { SPS, timeNode, timeNodeWith } from './command';
import type { Figure } from './figure';
import { inTurns, repeat, ROUNDS } from './timing';
import { Workshop } from './workshop';

export const title = 'A full-speed link, and starting up';

interface Traffic {
  kind: 'call' | 'write' | 'read';
  turns: number;
  /** One turn of the program's loop, in the unit. */
  each: number;
  unit: string;
  atLeast: number;
}

const STARTS = 21;
const BLOCK_MEGABYTES = 4096 / 1e6;
/**
 * These have no peer. SIMH can be a satellite only over its console, which it serves on a timer,
 * so a ratio would measure that timer. `read` takes the file that `write` has made.
 */
const TRAFFIC: Traffic[] = [
  { kind: 'call', turns: 150_000, each: 1, unit: 'a second', atLeast: 20_000 },
  { kind: 'write', turns: 3000, each: BLOCK_MEGABYTES, unit: 'MB/s', atLeast: 2 },
  { kind: 'read', turns: 3000, each: BLOCK_MEGABYTES, unit: 'MB/s', atLeast: 2 },
];

async function rate(cwd: string, { kind, turns, each, unit, atLeast }: Traffic): Promise<Figure> {
  const secondsFor = (count: number): number =>
    timeNode(cwd, SPS, 'l11', 'a.out', kind, String(count)).seconds;
  return {
    name: kind === 'call' ? 'system calls' : kind,
    samples: await repeat(ROUNDS, () => (turns * each) / (secondsFor(turns) - secondsFor(0))),
    unit,
    atLeast,
    clock: 'wall',
    leavesOut: "start-up and loading (a run with no calls is subtracted), and the disk's own time",
  };
}

async function startUp(cwd: string, name: string, variables: NodeJS.ProcessEnv): Promise<Figure> {
  const hello = (): number => {
    const source = resourcePath('examples', 'hello', 'hello.c');
    const { result, seconds } = timeNodeWith(variables, cwd, [SPS, 'run', source]);
    if (!/hello/i.test(result)) throw new Error(`hello.c printed "${result}"`);
    return seconds;
  };
  const bare = (): number => timeNodeWith(variables, cwd, ['-e', '0']).seconds;
  const { ratios, medians } = await inTurns(hello, bare, STARTS);
  return {
    name,
    samples: ratios,
    unit: '× node -e 0',
    atMost: 5,
    note: medians.map((seconds) => `${(1000 * seconds).toFixed(0)} ms`).join(' against '),
    clock: 'wall',
    leavesOut:
      "the disk's own time: each run is a new process, but the files are in the host's cache",
  };
}

export function run(): Promise<Figure[]> {
  return Workshop.use(async ({ folder }) => {
    timeNode(folder, SPS, 'cc', '-O', '-c', join(PACKAGE_ROOT, 'bench', 'simulator', 'traffic.c'));
    timeNode(folder, SPS, 'ldm', '-m', 'traffic.o');
    const figures: Figure[] = [];
    for (const traffic of TRAFFIC) figures.push(await rate(folder, traffic));
    figures.push(await startUp(folder, 'sps run hello.c, cold', {}));
    // Node reads those certificates at every start, which slows both sides and flatters the ratio.
    if (process.env.NODE_EXTRA_CA_CERTS) {
      const unset = { NODE_EXTRA_CA_CERTS: undefined };
      figures.push(await startUp(folder, 'the same, without NODE_EXTRA_CA_CERTS', unset));
    }
    return figures;
  });
}

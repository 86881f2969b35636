import { join } from 'node:path';
import { PACKAGE_ROOT, resourcePath } from '../src/main/host/installation';
import { findPeer } from '../test/support/peers';
import { startSimh } from '../test/support/simh-satellite';
import { SPS, timeNode } from './command';
import type { Figure } from './figure';
import { Workshop } from './workshop';

export const title = 'A full-speed link, and starting up';

const STARTS = 9;
const BLOCK_MEGABYTES = 4096 / 1e6;
/** `each` is one turn of the program's loop in the unit. SIMH, being slower, is given `fewer`. */
const TRAFFIC = [
  { kind: 'call', turns: 150_000, fewer: 50, each: 1, unit: 'a second', atLeast: 20_000 },
  { kind: 'write', turns: 3000, fewer: 4, each: BLOCK_MEGABYTES, unit: 'MB/s', atLeast: 2 },
  { kind: 'read', turns: 3000, fewer: 4, each: BLOCK_MEGABYTES, unit: 'MB/s', atLeast: 2 },
];

/** The real command, on our simulator or on a fresh SIMH with the same ROM source. */
async function secondsFor(cwd: string, args: string[], simh?: string): Promise<number> {
  const peer = simh === undefined ? undefined : await startSimh(simh, '11/45', cwd);
  try {
    const where = peer ? ['--sp', peer.address] : [];
    return timeNode(cwd, SPS, 'l11', ...where, 'a.out', ...args).seconds;
  } finally {
    peer?.stop();
  }
}

/** Starting and loading are left out, by the time of a run with no turns. */
async function turnsPerSecond(
  cwd: string,
  kind: string,
  turns: number,
  simh?: string,
): Promise<number> {
  const overhead = await secondsFor(cwd, [kind, '0'], simh);
  return turns / ((await secondsFor(cwd, [kind, String(turns)], simh)) - overhead);
}

function startUp(cwd: string): Figure {
  const hello = [SPS, 'run', resourcePath('examples', 'hello', 'hello.c')];
  const pairs = Array.from({ length: STARTS }, () =>
    [hello, ['-e', '0']].map((args) => 1000 * timeNode(cwd, ...args).seconds),
  );
  const [ours, node] = [0, 1].map((i) => pairs.map((p) => p[i]).sort((a, b) => a - b)[STARTS >> 1]);
  return {
    name: 'sps run hello.c, cold',
    value: ours / node,
    unit: 'x node -e 0',
    atMost: 10,
    note: `${ours.toFixed(0)} ms against ${node.toFixed(0)} ms`,
  };
}

export function run(): Promise<Figure[]> {
  return Workshop.use(async ({ folder }) => {
    timeNode(folder, SPS, 'cc', '-O', '-c', join(PACKAGE_ROOT, 'bench', 'simulator', 'traffic.c'));
    timeNode(folder, SPS, 'ldm', '-m', 'traffic.o');
    const simh = findPeer('pdp11');
    const figures: Figure[] = [];
    for (const { kind, turns, fewer, each, unit, atLeast } of TRAFFIC) {
      const rate = await turnsPerSecond(folder, kind, turns);
      const theirs = simh && (await turnsPerSecond(folder, kind, fewer, simh));
      const note = theirs
        ? `${(rate / theirs).toFixed(0)} x the same on SIMH by telnet`
        : undefined;
      figures.push({
        name: kind === 'call' ? 'system calls' : kind,
        value: rate * each,
        unit,
        atLeast,
        note,
      });
    }
    return [...figures, startUp(folder)];
  });
}

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { connectToLab } from '../src/main/server/remote-lab';
import type { SatelliteSummary } from '../src/shared/api';
import { SOCKET_PATH } from '../src/shared/api/wire';
import { UserError } from '../src/shared/errors';
import { launchBrowser, startSps } from '../test/e2e/workstation';
import type { Figure } from './figure';
import { VIEWPORT, writeProject } from './project';
import { repeat } from './timing';
import { Workshop } from './workshop';

export const title = 'Sixteen idle satellites, with a window open on them';

const SATELLITES = 16;
/** A whole number of heartbeats. */
const SPAN_SECONDS = 6;
const SPANS = 21;
/** Linux gives processor time in these units, whatever its own clock's rate. */
const TICKS_PER_SECOND = 100;

interface Reading {
  wall: number;
  lab: number;
  browser: number;
}

/** Of all the process's threads. */
function processorSeconds(pid: number): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
  const [user, system] = stat.split(') ').at(-1)!.split(' ').slice(11, 13).map(Number);
  return (user + system) / TICKS_PER_SECOND;
}

/** Satellites that had failed to start would cost nothing. */
async function checkConnected(url: string): Promise<void> {
  const { host, search } = new URL(url);
  const lab = await connectToLab(`ws://${host}${SOCKET_PATH}${search}`);
  const satellites = await new Promise<SatelliteSummary[]>((resolve, reject) =>
    lab.watch('lab', {}, (state) => resolve(state.satellites), reject),
  ).finally(() => lab.close());
  const idle = satellites.filter(({ state }) => state === 'terminal').length;
  if (idle !== SATELLITES) throw new Error(`${idle} satellites were idle, not ${SATELLITES}.`);
}

/** The built command runs as a process of its own, so that none of the benchmark's work counts. */
async function watchIdleLab(browser: Browser, home: string): Promise<Reading[]> {
  const folder = join(home, 'project');
  writeProject(folder, SATELLITES, { 'hello.c': 'int main(void) { return 0; }\n' });
  const sps = await startSps(home, folder);
  try {
    const page = await browser.newPage({ viewport: VIEWPORT });
    await page.goto(sps.url);
    await page.getByRole('meter').waitFor();
    const devtools = await browser.newBrowserCDPSession();
    async function read(): Promise<Reading> {
      const { processInfo } = await devtools.send('SystemInfo.getProcessInfo');
      return {
        wall: performance.now() / 1000,
        lab: processorSeconds(sps.pid),
        browser: processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0),
      };
    }
    const first = await read();
    const later = await repeat(SPANS, () => sleep(1000 * SPAN_SECONDS).then(read));
    await checkConnected(sps.url);
    return [first, ...later];
  } finally {
    await sps.stop();
  }
}

export async function run(): Promise<Figure[]> {
  if (!existsSync('/proc/self/stat')) throw new UserError("This needs Linux's /proc.");
  const browser = await launchBrowser();
  const readings = await Workshop.use(({ folder }) => watchIdleLab(browser, folder)).finally(() =>
    browser.close(),
  );
  function share(name: string, part: 'lab' | 'browser', leavesOut: string): Figure {
    const between = (from: Reading, to: Reading): number =>
      (100 * (to[part] - from[part])) / (to.wall - from.wall);
    const samples = readings.slice(1).map((reading, index) => between(readings[index], reading));
    const whole = between(readings[0], readings[SPANS]);
    const note = `spans of ${SPAN_SECONDS} s; the first ${samples[0].toFixed(1)}, all together ${whole.toFixed(1)}`;
    return { name, samples, unit: '% of a core', note, clock: 'processor', leavesOut };
  }
  return [
    { ...share('the lab, all threads', 'lab', 'start-up, shells and the browser'), atMost: 5 },
    share("the browser's processes, with no GPU", 'browser', 'start-up and the lab'),
  ];
}

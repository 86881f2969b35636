import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Browser, Page } from 'playwright-core';
import type { Lab } from '../src/main/lab/lab';
import { serveWorkstation } from '../src/main/server/server';
import { launchBrowser, Window } from '../test/e2e/workstation';
import type { Figure, Method } from './figure';
import { VIEWPORT, writeProject } from './project';

export const title = 'The window';

const BUSY = 8;
const STEPS = 7;
const FIRST_COUNT = 9000;
const SOURCES = {
  'steps.c': `int main(void)\n{\nint n = ${FIRST_COUNT};\n${'n++;\n'.repeat(STEPS)}return n;\n}\n`,
  'hello.c': '#include <stdio.h>\nint main(void) { printf("hello %d\\n", RUN); return 0; }\n',
  'busy.c': 'volatile int n;\nint main(void) { for (;;) n++; }\n',
};
const KEY_TO_TEXT: Method = {
  clock: 'wall',
  leavesOut: 'start-up, and painting: it ends when the text is in the page',
};
const LINE = 'a line of output that is about as long as a line of output usually is';
/** A 9600-baud line, flat out. */
const HOUR_OF_LINES = Math.ceil((3600 * 960) / (LINE.length + 2));

async function inLab<T>(
  browser: Browser,
  count: number,
  work: (lab: Lab, window: Window) => Promise<T>,
): Promise<T> {
  const home = mkdtempSync(join(tmpdir(), 'sps-bench-'));
  Object.assign(process.env, { SPS_HOME: home, SHELL: '/bin/sh', PS1: '$ ' });
  const folder = join(home, 'project');
  const names = writeProject(folder, count, SOURCES);
  const workstation = await serveWorkstation(folder);
  const page = await browser.newPage({ viewport: VIEWPORT });
  try {
    await Promise.all(names.map((name) => workstation.lab.connected(name)));
    await page.goto(workstation.url);
    await page.getByRole('meter').waitFor();
    return await work(workstation.lab, new Window(page));
  } finally {
    await page.close();
    await workstation.close();
    rmSync(home, { recursive: true, force: true });
  }
}

/** By the page's own clock, from the key going down until the terminal, or another place, holds `text`. */
async function timeKey(
  page: Page,
  key: string,
  text: string,
  place = '.xterm-rows',
): Promise<number> {
  await page.evaluate(`void (window.timing = new Promise((resolve) => {
    const rows = document.querySelector('${place}');
    let start;
    addEventListener('keydown', (event) => (start = event.timeStamp), { capture: true, once: true });
    const observer = new MutationObserver(() => {
      if (!rows.textContent.includes(${JSON.stringify(text)})) return;
      observer.disconnect();
      resolve(performance.now() - start);
    });
    observer.observe(rows, { childList: true, characterData: true, subtree: true });
  }))`);
  await page.keyboard.press(key);
  return page.evaluate('window.timing');
}

async function runToOutput(lab: Lab, { page }: Window): Promise<Figure[]> {
  const times = [];
  for (let run = 1; run <= 11; run++) {
    await lab.call('lab.saveProject', { project: { files: ['hello.c'], flags: [`-DRUN=${run}`] } });
    await sleep(1000);
    times.push(await timeKey(page, 'F5', `hello ${run}`));
  }
  const note = `each compiled anew; the first took ${times[0].toFixed(0)} ms`;
  return [
    { name: 'Run to first output', samples: times, unit: 'ms', atMost: 200, note, ...KEY_TO_TEXT },
  ];
}

async function echoWhileBusy(lab: Lab, { page }: Window): Promise<Figure[]> {
  for (const { name } of lab.state().satellites.slice(1)) {
    await lab.call('program.run', { satellite: name, file: 'busy.c' });
  }
  await page.locator('.xterm').click();
  await sleep(2000);
  const [keys, times] = ['qwertyuiopasdfghjklzxcvbnm', [] as number[]];
  for (const key of keys) {
    times.push(await timeKey(page, key, keys.slice(0, times.length + 1)));
    await sleep(100);
  }
  const busy = lab.state().satellites.filter(({ state }) => state === 'running').length;
  if (busy !== BUSY) throw new Error(`${busy} satellites were busy, not ${BUSY}.`);
  const note = "through another's ROM";
  return [
    {
      name: `echo with ${BUSY} satellites busy`,
      samples: times,
      unit: 'ms',
      atMost: 50,
      note,
      ...KEY_TO_TEXT,
    },
  ];
}

async function stepAt9600Baud(lab: Lab, window: Window): Promise<Figure[]> {
  const { page } = window;
  await lab.call('satellite.save', { name: 'sp0', entry: { speed: 'period' }, replaces: 'sp0' });
  await lab.call('debug.start', { satellite: 'sp0', file: 'steps.c' });
  await page.locator('.current-line').waitFor();
  const times = [];
  for (let step = 0; step < STEPS; step++) {
    await sleep(500);
    times.push(await timeKey(page, 'F10', `${FIRST_COUNT + step}`, '[aria-label=Variables]'));
  }
  const note = 'until the new value of a local shows';
  return [
    { name: 'step at 9600 baud', samples: times, unit: 'ms', atMost: 500, note, ...KEY_TO_TEXT },
  ];
}

async function growthUnderOutput(_: Lab, window: Window): Promise<Figure[]> {
  setFlagsFromString('--expose-gc');
  const collect: () => void = runInNewContext('gc');
  const devtools = await window.page.context().newCDPSession(window.page);
  async function megabytesAfterAnHour(hour: number): Promise<number> {
    await window.typeInTerminal(`yes ${LINE} | head -n ${HOUR_OF_LINES}; echo hour $((${hour}))`);
    await window.page
      .locator('.xterm-rows')
      .getByText(`hour ${hour}`)
      .waitFor({ timeout: 600_000 });
    collect();
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (usedSize + backingStorageSize + heapUsed + arrayBuffers) / 2 ** 20;
  }
  const first = await megabytesAfterAnHour(1);
  await megabytesAfterAnHour(2);
  // The growth over the whole span: a median of hours would hide a table that grows by doubling.
  const value = ((await megabytesAfterAnHour(3)) - first) / 2;
  const note = 'heaps of the lab and the page, for each 3.5 MB (an hour at 9600 baud)';
  return [
    {
      name: 'growth under output',
      samples: [value],
      unit: 'MB an hour',
      atMost: 1,
      note,
      clock: 'none',
      leavesOut: 'the first of three hours, garbage, and memory outside the JavaScript heaps',
    },
  ];
}

export async function run(): Promise<Figure[]> {
  const browser = await launchBrowser();
  try {
    return [
      ...(await inLab(browser, 1, runToOutput)),
      ...(await inLab(browser, BUSY + 1, echoWhileBusy)),
      ...(await inLab(browser, 1, stepAt9600Baud)),
      ...(await inLab(browser, 1, growthUnderOutput)),
    ];
  } finally {
    await browser.close();
  }
}

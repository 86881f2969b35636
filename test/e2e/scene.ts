import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, BrowserContext, BrowserContextOptions } from 'playwright-core';
import { afterAll, describe, expect, onTestFinished, vi } from 'vitest';
import { eventually } from '../support/lab';
import { CHROMIUM_NAMES, findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { launchBrowser, startSps, Window } from './workstation';

// A browser on a busy machine is many times slower than on an idle one.
vi.setConfig({ testTimeout: 180_000 });

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

export const inChromium = describe.skipIf(!findPeer(...CHROMIUM_NAMES));

/** Waits until what `look` gives holds this text. */
export function sees(look: () => Promise<string>, text: string | RegExp): Promise<void> {
  return eventually(async () => expect(await look()).toMatch(text));
}

/** Opens a window at 1280×720. The test fails if its page logs an error. */
export async function openWindow(
  url: string,
  options: BrowserContextOptions = {},
  prepare?: (context: BrowserContext) => Promise<unknown>,
): Promise<Window> {
  const context = await (
    await (browser ??= launchBrowser())
  ).newContext({
    viewport: { width: 1280, height: 720 },
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  const errors: string[] = [];
  context.setDefaultTimeout(20_000);
  context.on('weberror', (error) => errors.push(String(error.error().stack)));
  context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  await prepare?.(context);
  const window = new Window(await context.newPage());
  await window.page.goto(url);
  await sees(() => window.state(), /terminal|line down/);
  return window;
}

/** Starts SPS on a project with these files, or with none as a first launch. */
export async function openProject(
  files?: Record<string, string | Uint8Array>,
  options?: BrowserContextOptions,
) {
  const home = scratchFolder();
  const folder = files ? scratchFolder(files) : join(home, 'SPS', 'hello');
  const sps = await startSps(home, files && folder);
  onTestFinished(async () => void (await sps.stop()));
  const window = await openWindow(sps.url, options);
  const onDisk = (name: string) => readFileSync(join(folder, name), 'latin1');
  return { home, folder, sps, window, page: window.page, onDisk };
}

/** Spends nine tenths of its time in `hot`, until someone sets `answer`. */
export const BUSY = `#include <stdio.h>
volatile int answer, sink;

void hot(void)
{
    int i;
    for (i = 0; i < 9000; i++)
        sink += i;
}

void cold(void)
{
    int i;
    for (i = 0; i < 1000; i++)
        sink -= i;
}

void (*volatile steps[])(void) = { hot, cold };

int main(void)
{
    printf("working\\n");
    while (!answer) {
        steps[0]();
        steps[1]();
    }
    printf("the answer is %d\\n", answer);
    return 0;
}
`;

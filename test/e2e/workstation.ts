import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium, type Browser, type Locator, type Page } from 'playwright-core';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { CHROMIUM_NAMES, requirePeer } from '../support/peers';

export function launchBrowser(...options: string[]): Promise<Browser> {
  return chromium.launch({
    executablePath: requirePeer(...CHROMIUM_NAMES),
    args: ['--disable-gpu', '--disable-quic', ...options],
  });
}

export interface Served {
  url: string;
  pid: number;
  stop(signal?: NodeJS.Signals): Promise<unknown>;
}

/** The built `sps --browser`, as a user starts it, with `home` for all that it remembers. */
export async function startSps(home: string, folder?: string): Promise<Served> {
  const args = [
    join(PACKAGE_ROOT, 'bin/sps.js'),
    ...(folder ? [folder] : []),
    '--browser',
    '--no-open',
  ];
  const env = { ...process.env, SPS_HOME: home, SHELL: '/bin/sh', PS1: '$ ', TMPDIR: home };
  const child = spawn(process.execPath, args, {
    cwd: home,
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  child.stderr.on(
    'data',
    (data) => String(data).startsWith('sps: serving') || console.error(String(data)),
  );
  const exited = once(child, 'exit');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  if (typeof url !== 'string') throw new Error(`sps ended with status ${url}`);
  return { url, pid: child.pid!, stop: (signal) => (child.kill(signal), exited) };
}

/** What a user does and sees in one window. */
export class Window {
  constructor(readonly page: Page) {}

  panel(id: string): Locator {
    return this.page.locator(`[data-panel="${id}"]`);
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  async show(title: string): Promise<void> {
    await this.page.getByRole('tab', { name: title }).click({ position: { x: 20, y: 10 } });
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press('F1');
    await this.page.keyboard.type(title);
    await this.page.keyboard.press('Enter');
  }

  async state(): Promise<string> {
    return (
      await this.page.getByRole('status', { name: 'State of the satellite' }).innerText()
    ).trim();
  }

  async terminal(): Promise<string> {
    return (await this.page.locator('.xterm-rows').innerText()).replaceAll('\u00a0', ' ');
  }

  async typeInTerminal(line: string): Promise<void> {
    await this.page.locator('.xterm').click();
    await this.page.keyboard.type(`${line}\n`);
  }

  get editor(): Locator {
    return this.page.getByRole('textbox', { name: /^Text of / });
  }
}

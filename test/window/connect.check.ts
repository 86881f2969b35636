import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { violationsOf } from '../e2e/axe';
import { inChromium, openProject, sees } from '../e2e/scene';
import { startSps } from '../support/command';
import { listener, servedPort, serverAtRate } from '../support/far-ends';
import { eventually } from '../support/lab';
import { requirePeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { startSimh } from '../support/simh-satellite';

const FILES = { 'a.c': '#include <stdio.h>\nint main(void) { puts("my own"); }\n' };

async function openGuide() {
  const scene = await openProject(FILES);
  const { window, page, onDisk } = scene;
  const dialog = page.getByRole('dialog');
  await window.editor.waitFor();
  await window.panel('satellites').getByRole('button', { name: 'Connect a real machine' }).click();

  async function says(text: string | RegExp): Promise<void> {
    await sees(() => dialog.innerText(), text);
    expect(await dialog.innerText()).not.toMatch(/--[a-z]|sps [a-z]/);
  }
  async function test(kind: string, place: string): Promise<void> {
    await dialog.getByRole('radio', { name: kind }).check();
    await dialog.getByRole('textbox').fill(place);
    await window.button('Test the line').click();
  }
  /** From hello world, through the form, to the project's own program. Gives what was saved. */
  async function finish(): Promise<unknown> {
    await says('hello, world');
    await page.keyboard.press('Enter');
    await window.button('Add').click();
    await dialog.waitFor({ state: 'detached' });
    await sees(() => page.getByRole('option', { name: /^sp2 / }).innerText(), 'terminal');
    await window.button('Run').click();
    await sees(() => window.terminal(), 'my own');
    return JSON.parse(onDisk('sps.json')).satellites.sp2;
  }
  return { ...scene, dialog, says, test, finish };
}

inChromium('Connect a real machine', () => {
  it('leads past a missing port to `sps satellite`, and fills in the form', async () => {
    const { window, page, folder, says, test, finish } = await openGuide();
    const flags = 'satellite --listen 0 --model 11/40 --memory 16K'.split(' ');
    const { soFar } = startSps(scratchFolder(), flags);
    await window.button('Refresh').click();
    expect(await violationsOf(page)).toEqual([]);
    await test('Serial port', join(folder, 'no-such-port'));
    await says('there is no such port');
    await window.button('Choose another port').click();

    const place = await eventually(() => /127\.0\.0\.1:\d+(?=\n)/.exec(soFar().stderr)[0]);
    await test('Raw TCP', place);
    await says('the line is good');
    expect(await violationsOf(page)).toEqual([]);
    await window.button('Run hello world').click();
    expect(await finish()).toEqual({
      ...{ address: `tcp://${place}`, baud: 9600 },
      ...{ link: 'dl11', model: '11/40', memory: '16K' },
    });
  });

  it.skipIf(process.platform === 'win32')('boots from ODT through a serial device', async () => {
    const { window, says, test, finish } = await openGuide();
    const port = await servedPort({ model: 'lsi-11', boot: 'odt', memoryWords: 8192 });
    const device = join(scratchFolder(), 'tty');
    const cable = [`pty,raw,echo=0,link=${device}`, `tcp:127.0.0.1:${port},nodelay`];
    const socat = spawn(requirePeer('socat'), cable);
    onTestFinished(() => void socat.kill());
    await eventually(() => expect(existsSync(device)).toBe(true));

    await test('Serial port', device);
    await says('Console ODT is at its prompt');
    await window.button('Boot from console ODT').click();
    expect(await finish()).toEqual({
      ...{ address: `serial:${device}`, baud: 9600, boot: 'odt' },
      ...{ link: 'console', model: 'lsi-11', memory: '8K' },
    });
  });

  it('keeps one connection to SIMH, which would stop without it', async () => {
    const { window, dialog, test, finish } = await openGuide();
    const { address, stop } = await startSimh(requirePeer('pdp11'), '11/20', scratchFolder());
    onTestFinished(stop);
    await test('Telnet', address.slice('telnet://'.length));
    // SIMH listens only a moment after it starts.
    while ((await dialog.getByRole('alert').innerText()).includes('nothing is listening')) {
      await window.button('Test again').click();
    }
    await window.button('Run hello world').click();
    expect(await finish()).toMatchObject({ link: 'console', model: '11/20', memory: '28K' });
  });

  it('finds the right baud rate', async () => {
    const { window, says, test, finish } = await openGuide();
    const server = await serverAtRate(await servedPort({ memoryWords: 4096 }), 19200);
    await test('Telnet', `127.0.0.1:${server.port}`);
    await says('answers at 19200, not at 9600');
    await window.button('Try 19200 baud').click();
    await window.button('Run hello world').click();
    expect(await finish()).toMatchObject({ baud: 19200 });
  });

  it('sends nothing unasked, cancels, and offers a silent machine a ROM or a loader', async () => {
    const { window, page, dialog, says, test, onDisk } = await openGuide();
    const silent = await listener();
    const place = `127.0.0.1:${silent.port}`;
    await dialog.getByRole('radio', { name: 'Raw TCP' }).check();
    await dialog.getByRole('textbox').fill(place);
    await window.button('Manual').click();
    await window.panel('manual').getByRole('heading', { name: '1. The cable' }).waitFor();
    await page.getByRole('menuitem', { name: 'Help' }).click();
    await page.getByRole('menuitem', { name: 'Connect a real machine' }).click();
    expect(await dialog.getByRole('textbox').inputValue()).toBe(place);
    expect(silent.connections).toBe(0);

    await page.keyboard.press('Enter');
    await says('Asking for a communication package at 9600 baud');
    await window.button('Cancel').click();
    await test('Raw TCP', place);
    await says('No answer');
    await window.button('Get the ROM image…').click();
    await dialog.getByLabel('Format').selectOption('simh');
    await window.button('Write the image').click();
    await says('Wrote rom.do');
    expect(onDisk('rom.do')).toMatch(/deposit pc 156000/);
    await dialog.getByRole('button', { name: 'Back' }).click();
    await window.button('Toggle in a loader…').click();
    await says(/000400 {2}005000/);
    expect(await violationsOf(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await eventually(() => expect(silent).toMatchObject({ connections: 1, open: 0 }));
  });
});

import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, labFile } from '../support/lab';
import { BUSY, inChromium, openProject, sees } from './scene';
import { Window } from './workstation';

inChromium('the lab', () => {
  it('gains a satellite by form, and runs on two at once, one in its own window', async () => {
    const { window, page, onDisk } = await openProject({ 'busy.c': BUSY });
    await window.editor.waitFor();
    await window.button('Run').click();
    await sees(() => window.terminal(), 'working');

    await window.button('Add satellite…').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('2nd');
    await page.keyboard.press('Enter');
    await sees(() => page.getByRole('dialog').innerText(), 'a name is a letter');
    await page.getByRole('textbox', { name: 'Name' }).fill('small');
    await page.getByRole('combobox', { name: 'Model' }).selectOption('11/20');
    await page.getByRole('combobox', { name: 'Memory' }).selectOption('8K');
    await window.button('Add').click();
    const list = () => page.getByRole('listbox', { name: 'Satellites' }).innerText();
    await sees(list, /small\s+terminal\s+11\/20 · 8K/);
    expect(JSON.parse(onDisk('sps.json')).satellites).toEqual({
      sp1: { model: '11/45' },
      small: { model: '11/20', memory: '8K' },
    });

    const opening = page.context().waitForEvent('page');
    await window.button('Open in its own window').click();
    const own = new Window(await opening);
    await own.button('Run').click();
    await sees(() => own.terminal(), 'working');
    await sees(list, /sp1\s+running[^]*small\s+running/);
    await own.button('Stop').click();
    await sees(list, /sp1\s+running[^]*small\s+terminal/);

    await window.command('remove satellite');
    await window.button('Remove').click();
    await own.panel('terminal').getByText('The lab has no small now.').waitFor();
    await sees(() => window.state(), 'running');
  });

  it('edits every setting of a satellite by form, and keeps what the form does not show', async () => {
    const devices = [{ type: 'adv11' }, { type: 'generator', wave: 'square', to: 'adv11.ch0' }];
    const { window, page, onDisk } = await openProject(
      labFile({ satellites: { plain: {}, rig: { link: 'dr11c', baud: 1800, devices } } }),
    );
    const field = (name: string) => page.getByRole('dialog').getByLabel(name);
    const edit = async (name: string) => {
      await page.getByRole('option', { name }).last().click({ button: 'right' });
      await page.getByRole('menuitem', { name: 'Edit satellite' }).click();
    };
    await edit('rig');
    await field('Memory in words').selectOption('124K');
    await field('Communication package').selectOption('toggled');
    await field('In the pool').check();
    await page.getByText('More settings').click();
    await field("Link's first register").fill('1000');
    await field("Link's vector").fill('310');
    await field('Bytes in a block').fill('32');
    await field('Chance of a damaged byte').fill('0.001');
    await field('Line clock').uncheck();
    await window.button('Save').click();
    await sees(() => page.getByRole('dialog').innerText(), 'no place for a device');
    await field("Link's first register").fill('167760');
    await window.button('Save').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    expect(JSON.parse(onDisk('sps.json')).satellites.rig).toEqual({
      ...{ link: 'dr11c', baud: 1800, devices, memory: '124K', boot: 'toggled', pool: true },
      ...{ csr: '167760', vector: '310', blockBytes: 32, clock: false },
      lineErrors: { chance: 0.001, seed: 1 },
    });

    await edit('plain');
    await field('Model').selectOption('lsi-11');
    await field('Communication package').selectOption('odt');
    await window.button('Save').click();
    await sees(
      () => page.getByRole('listbox', { name: 'Satellites' }).innerText(),
      /plain\s+terminal\s+LSI-11 · \d+K · console/,
    );
  });

  it('points at a mistake in its file, remembers its layout, and starts a new project', async () => {
    const { window, page, folder, home, onDisk } = await openProject(labFile({}));
    const faulty = '{\n  "version": 1,\n  "satellites": { "a": { "model": "11/70" } }\n}';
    writeFileSync(join(folder, 'sps.json'), faulty);
    await window.button('Show the mistake').click();
    await sees(() => window.panel('editor').innerText(), 'Line 3, column 35');
    await window.button('Add satellite…').click();
    await window.button('Add').click();
    await sees(() => page.getByRole('dialog').innerText(), 'sps.json:3:35: satellites.a.model');
    expect(onDisk('sps.json')).toBe(faulty);
    await page.keyboard.press('Escape');

    const tabsBeside = (name: string) => () =>
      page.getByRole('tablist').filter({ hasText: name }).innerText();
    await page.getByRole('tab', { name: 'Profile' }).dragTo(window.panel('memory'));
    await sees(tabsBeside('Memory'), 'Profile');

    await page.keyboard.press('Alt+0');
    await page.getByRole('menuitem', { name: 'New project from an example' }).press('Enter');
    await window.button('Create and open').click();
    await sees(() => window.editor.innerText(), 'hello, world');
    expect(existsSync(join(home, 'SPS/hello/hello.c'))).toBe(true);
    await sees(tabsBeside('Memory'), 'Profile');
  });

  it.skipIf(process.platform === 'win32')(
    'runs no compiler that a lab file names until the user agrees',
    async () => {
      const { window, page, folder } = await openProject({
        ...labFile({ project: { files: ['a.c'], compiler: 'gcc', compilerPath: './their-cc' } }),
        'their-cc': '#!/bin/sh\ntouch "$0.ran"\nexit 1\n',
        'a.c': 'int main(void) { return 0; }\n',
      });
      chmodSync(join(folder, 'their-cc'), 0o755);
      await window.button('Run').click();
      await page.getByText('has not been allowed this: Run ./their-cc').waitFor();
      await window.button('Review…').click();
      await sees(() => page.getByRole('dialog').innerText(), 'Run ./their-cc as the compiler');
      expect(existsSync(join(folder, 'their-cc.ran'))).toBe(false);
      await window.button('Allow').click();
      await window.button('Run').click();
      await eventually(() => expect(existsSync(join(folder, 'their-cc.ran'))).toBe(true));
    },
  );
});

import { expect, it } from 'vitest';
import { violationsOf } from '../e2e/axe';
import { BUSY, inChromium, openProject, sees } from '../e2e/scene';
import { servedPort } from '../support/far-ends';
import { eventually, labFile } from '../support/lab';

const FLAG = /\s--?[a-zA-Z]|sps [a-z]/;

/** Fails unless it gets memory that only the ROM leaves free. */
const GREEDY = `#include <stdio.h>
#include <unistd.h>
int main(void)
{
    int bytes;
    for (bytes = 8192; bytes >= 64; bytes /= 2)
        sbrk(bytes);
    if ((unsigned)sbrk(0) < 033000)
        return 1;
    write(1, "room enough\\n", 12);
    return 0;
}
`;

inChromium('a message that a shell would give with a flag', () => {
  it('offers to change a field, to boot a satellite, and to choose its port', async () => {
    const { window, page, onDisk } = await openProject({ 'a.c': '' });
    const dialog = page.getByRole('dialog');
    const terminal = window.panel('terminal');
    const port = await servedPort({ model: 'lsi-11', boot: 'odt', memoryWords: 4096 });
    await window.command('edit satellite');
    await dialog.getByRole('radio', { name: 'TCP' }).check();
    await dialog.getByLabel('Host and port').fill(`127.0.0.1:${port}`);
    await dialog.getByText('More settings').click();
    await dialog.getByLabel("Link's first register").fill('177560');
    await window.button('Save').click();
    await window.button('Choose the link…').click();
    expect(await dialog.innerText()).not.toMatch(FLAG);
    await dialog.locator('select:focus').selectOption('console');
    await window.button('Save').click();

    await sees(() => terminal.innerText(), 'Console ODT answers');
    expect(await page.locator('body').innerText()).not.toMatch(FLAG);
    await terminal.getByRole('button', { name: 'Boot from that console' }).click();
    await sees(() => window.state(), 'terminal');
    expect(JSON.parse(onDisk('sps.json')).satellites.sp1.boot).toBe('odt');

    await window.command('edit satellite');
    await dialog.getByRole('radio', { name: 'Serial port' }).check();
    await dialog.getByRole('combobox', { name: /^Port/ }).fill('no-such-port');
    await window.button('Save').click();
    await terminal.getByRole('button', { name: 'Choose a port…' }).click();
    await dialog.getByRole('radio', { name: 'Raw TCP' }).check();
    await dialog.getByRole('textbox').fill(`127.0.0.1:${port}`);
    await page.keyboard.press('Enter');
    await window.button('Run hello world').click();
    await window.button('Update sp1…').click();
    await window.button('Save').click();
    await sees(() => window.state(), 'terminal');
    expect(JSON.parse(onDisk('sps.json')).satellites).toMatchObject({
      sp1: { address: `tcp://127.0.0.1:${port}`, boot: 'odt', model: 'lsi-11' },
    });
  });

  it("is a notice with a button when it is a run's remark", async () => {
    const satellites = { small: { model: '11/45', memory: '8K', speed: 'period', baud: 38400 } };
    const { window, page } = await openProject({ 'a.c': GREEDY, ...labFile({ satellites }) });
    await window.editor.waitFor();
    await window.button('Run').click();
    await sees(() => window.terminal(), 'was refused memory');
    expect((await window.terminal()).replaceAll('\n', '')).not.toMatch(FLAG);
    await sees(() => window.state(), 'terminal');
    expect(await violationsOf(page)).toEqual([]);
    const shell = await page.locator('.xterm').elementHandle();
    await window.button('Turn the duplex package off').click();
    await shell.waitForElementState('hidden');
    await sees(() => window.state(), 'terminal');
    await window.button('Run').click();
    await sees(() => window.terminal(), 'room enough');
  });

  it("leads from a build's error to the settings, and from a bare program to Debug", async () => {
    const { window, page, onDisk } = await openProject({ 'a.c': `#include "nowhere.h"\n${BUSY}` });
    const problems = page.getByRole('list', { name: 'Problems' });
    await sees(() => problems.innerText(), 'cannot find the header');
    expect(await problems.innerText()).not.toMatch(FLAG);
    await problems.getByRole('button', { name: 'Project settings…' }).click();
    await page.getByRole('dialog').getByLabel('Flags').and(page.locator(':focus')).waitFor();
    await page.keyboard.press('Escape');

    await window.editor.getByText('nowhere.h').click();
    await page.keyboard.press('ControlOrMeta+/');
    await page.keyboard.press('ControlOrMeta+S');
    await eventually(() => expect(onDisk('a.c')).toMatch(/^\/[/*]/));
    await window.typeInTerminal('sps cc a.c && sps l11 a.out');
    await sees(() => window.terminal(), 'working');
    await window.button('Debug').click();
    const variables = window.panel('variables');
    await variables.getByRole('textbox', { name: 'Watch an expression' }).fill('i');
    await page.keyboard.press('Enter');
    await sees(() => variables.innerText(), 'not built for debugging');
    await window.button('Debug from the start').click();
    await eventually(async () => expect(await window.terminal()).toContain('Debugging'));
    await sees(() => window.panel('stack').innerText(), 'main');
  });
});

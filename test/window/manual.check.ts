import { expect, it } from 'vitest';
import { version } from '../../src/main/host/installation';
import { violationsOf } from '../e2e/axe';
import { inChromium, openProject, sees } from '../e2e/scene';
import { eventually } from '../support/lab';

inChromium('the Help menu', () => {
  it('leads through the manual by contents, links, search and history', async () => {
    const { window, page, sps } = await openProject({ 'a.c': '' });
    const manual = window.panel('manual');
    const article = manual.getByRole('article');
    const requests: string[] = [];
    page.on('request', (request) => requests.push(request.url()));

    async function help(title: string): Promise<void> {
      await page.getByRole('menuitem', { name: 'Help' }).click();
      await page.getByRole('menuitem', { name: title }).click();
    }
    /** Waits until this heading or link is in sight. */
    function isAt(name: string, role: 'heading' | 'link' = 'heading'): Promise<void> {
      return eventually(async () => {
        const frame = await article.boundingBox();
        const { y } = await article.getByRole(role, { name, exact: true }).boundingBox();
        expect(y - frame.y).toBeGreaterThan(-2);
        expect(y - frame.y).toBeLessThan(frame.height);
      });
    }

    await help('Keys');
    await isAt('Keys');
    await article.getByRole('cell', { name: 'next problem' }).waitFor();
    expect(requests.filter((url) => /\/book-/.test(url))).toHaveLength(1);
    await eventually(async () =>
      expect(await article.locator('img').evaluate((img) => img.naturalWidth)).toBeGreaterThan(0),
    );

    await manual.getByRole('button', { name: 'Real hardware' }).click();
    await article.getByRole('link', { name: 'Delay' }).click();
    await isAt('Delay');
    await page.keyboard.press('Alt+ArrowLeft');
    await isAt('Delay', 'link');
    await window.button('Back').click();
    await isAt('Keys');
    await window.button('Forward').click();
    await isAt('Delay', 'link');

    await page.keyboard.press('Shift+F1');
    await manual.locator('input:focus').waitFor();
    await page.keyboard.type('unibus dma');
    await page.keyboard.press('Enter');
    await isAt('UNIBUS DMA link');
    for (const theme of ['dark', 'light']) {
      await window.command(`${theme} theme`);
      expect(await violationsOf(page)).toEqual([]);
    }
    await manual.getByRole('searchbox').fill('<b>xyzzyplugh');
    await manual.getByText('No section has all of these words').waitFor();

    await window.button('Contents').click();
    await manual.getByRole('button', { name: /^(The )?lab file$/i }).click();
    await article.getByRole('link', { name: 'sps.schema.json' }).first().click();
    await sees(() => article.innerText(), '"title": "SPS lab file"');
    await window.show('Editor');
    await window.show('Manual');
    await isAt('resources/sps.schema.json');
    await help('Tutorial');
    await isAt('Tutorial');
    expect(page.url()).toBe(sps.url);
    expect(requests.filter((url) => !url.startsWith(new URL(sps.url).origin))).toEqual([]);

    await help('About SPS');
    await sees(() => page.getByRole('dialog').innerText(), `SPS ${version()}`);
  });
});

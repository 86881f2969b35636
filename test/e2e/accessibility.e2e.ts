import { expect, it } from 'vitest';
import { violationsOf } from './axe';
import { BUSY, inChromium, openProject, sees } from './scene';

const MARKUP = '<img src=x onerror=alert(1)>';

inChromium('every panel', () => {
  it.skipIf(process.platform === 'win32')(
    'shows markup as text, and has no serious fault for axe in either theme',
    async () => {
      const source = `#warning ${MARKUP}\n${BUSY.replace('working', MARKUP)}`;
      const { window, page } = await openProject(
        { [`${MARKUP}.c`]: source },
        { viewport: { width: 1440, height: 900 } },
      );
      await window.editor.waitFor();
      await window.button('Run').click();
      await sees(() => window.terminal(), `\n${MARKUP}`);
      await sees(() => window.panel('files').innerText(), MARKUP);
      await sees(() => page.getByRole('list', { name: 'Problems' }).innerText(), MARKUP);
      await window.panel('profile').getByRole('table').waitFor();
      await window.button('Assembly').click();
      await window.button('Pause').click();
      await sees(
        () => page.getByRole('contentinfo').getByRole('alert').innerText(),
        `${MARKUP} is paused`,
      );

      for (const theme of ['light', 'dark']) {
        await window.command(`${theme} theme`);
        await window.show('Terminal');
        await sees(() => window.terminal(), MARKUP);
        expect(await violationsOf(page)).toEqual([]);
        await window.show('System calls and link');
        await sees(() => window.panel('link').innerText(), '"<img src=x');
        await page.getByRole('menuitem', { name: 'Run' }).click();
        expect(await violationsOf(page)).toEqual([]);
        await page.keyboard.press('F1');
        expect(await violationsOf(page)).toEqual([]);
        await page.keyboard.type(theme === 'light' ? 'add satellite\n' : 'project settings\n');
        await window.button('Cancel').waitFor();
        expect(await violationsOf(page)).toEqual([]);
        await page.keyboard.press('Escape');
      }

      await window.editor.getByText('steps[0]').click();
      await page.keyboard.press('Shift+F9');
      await page.keyboard.type('answer == 0\n');
      await page.getByRole('alert').getByRole('button', { name: 'Debug' }).click();
      await sees(() => window.panel('stack').innerText(), MARKUP);
      await page.getByRole('textbox', { name: 'Watch an expression' }).fill(MARKUP);
      await page.keyboard.press('Enter');
      await page.getByRole('treeitem', { name: 'Registers' }).click();
      await sees(() => window.panel('variables').innerText(), /<img[^]*r5/);
      for (const [theme, others] of [
        ['light', ['Disassembly', 'Breakpoints']],
        ['dark', ['Editor', 'Stack', 'Processes']],
      ] as const) {
        await window.command(`${theme} theme`);
        expect(await violationsOf(page)).toEqual([]);
        for (const title of others) await window.command(title);
        await window.panel(others.at(-1)!.toLowerCase()).getByText(MARKUP).first().waitFor();
        expect(await violationsOf(page)).toEqual([]);
      }
      expect(await page.locator('img[src=x]').count()).toBe(0);
    },
  );
});

import { expect, it } from 'vitest';
import { inChromium, openProject, sees } from './scene';

inChromium('the terminal', () => {
  it('erases, resizes, copies, pastes, searches and stops a flood', async () => {
    const { window, page } = await openProject({ 'notes.txt': '' });
    await sees(() => window.terminal(), '$');
    await window.typeInTerminal('seq 1 300; echo "rows=$(stty size)"');
    await sees(() => window.terminal(), /rows=1\d \d\d/);
    await page.keyboard.press('ControlOrMeta+Shift+m');
    await sees(async () => String(await page.locator('.xterm-rows > div').count()), /^3\d$/);
    await page.keyboard.type('stty sizx');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('e\n');
    await sees(() => window.terminal(), /^3\d 1\d\d/m);

    await page.keyboard.press('ControlOrMeta+Shift+f');
    await page.getByRole('textbox', { name: 'Find in terminal' }).fill('123');
    await sees(() => window.terminal(), /122\s+123\s+124/);
    expect(await page.getByRole('search').innerText()).toContain('1 of 1');
    await page.locator('.xterm-helper-textarea').press('ControlOrMeta+c');
    await page.keyboard.type('echo $((1000 + ');
    await page.keyboard.press('ControlOrMeta+v');
    await page.keyboard.type('))\n');
    await sees(() => window.terminal(), /^1123/m);

    await page.keyboard.type('yes flood\n');
    await sees(() => window.terminal(), /(flood\s+){30}/);
    await page.keyboard.press('Control+c');
    await page.keyboard.type('echo $((6 * 7))\n');
    await sees(() => window.terminal(), /^(\$ )?42/m);
  });

  it('pastes what was copied a moment before', async () => {
    const { window, page } = await openProject({ 'notes.txt': '' });
    await sees(() => window.terminal(), '$');
    const copyKeys = ['ControlOrMeta+c', 'ControlOrMeta+Shift+c'];
    for (let turn = 1; turn <= 6; turn++) {
      await window.typeInTerminal(`clear; echo $((1000 + ${turn}))`);
      await sees(() => window.terminal(), new RegExp(`^100${turn}\\s+\\$`));
      await page.locator('.xterm-screen').dblclick({ position: { x: 12, y: 6 } });
      await page.keyboard.press(copyKeys[turn % 2]);
      await page.keyboard.press('ControlOrMeta+v');
      await sees(() => window.terminal(), `$ 100${turn}`);
      await page.keyboard.press('Control+u');
    }
  });

  it('interrupts a command with Ctrl+C after a search', async () => {
    const { window, page } = await openProject({ 'notes.txt': '' });
    await sees(() => window.terminal(), '$');
    await window.typeInTerminal('echo $((100 + 23))');
    await sees(() => window.terminal(), /^123/m);
    await page.keyboard.press('ControlOrMeta+Shift+f');
    await page.getByRole('textbox', { name: 'Find in terminal' }).fill('123');
    await sees(() => page.getByRole('search').innerText(), '1 of 1');

    // A search that is still on selects its match again at a pause in the output.
    await window.typeInTerminal(`sh -c 'sleep 1; echo $((400 + 56)); exec sleep 999'`);
    await sees(() => window.terminal(), /^456/m);
    await page.keyboard.press('Control+c');
    await page.keyboard.type('echo $((6 * 7))\n');
    await sees(() => window.terminal(), /^(\$ )?42/m);
    expect(await page.getByRole('search').count()).toBe(0);
  });
});

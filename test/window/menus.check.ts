import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { violationsOf } from '../e2e/axe';
import { inChromium, openProject, sees } from '../e2e/scene';

const FILES = { 'a.c': 'int main(void) { return 0; }\n' };

/** Presses keys, and waits until the focus is on something with this text or label. */
async function press(page: Page, keys: string[], focused: string | RegExp): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
  await sees(
    () => page.locator(':focus').evaluate((each) => each.ariaLabel ?? each.textContent.trim()),
    focused,
  );
}

inChromium('menus and dialogs', () => {
  it('have the usual keys, and give the focus back', async () => {
    const { window, page } = await openProject(FILES);
    await window.editor.click();

    await press(page, ['Alt+0'], /^New file/);
    await press(page, ['ArrowRight'], /^Undo/);
    await press(page, ['ArrowDown'], /^Redo/);
    await press(page, ['ArrowRight'], /^Command palette/);
    await press(page, ['ArrowRight'], /^Run\b/);
    const last = await page.getByRole('menu').getByRole('menuitem').last().textContent();
    await press(page, ['End'], last!.trim());
    await press(page, ['Home'], /^Run\b/);
    await press(page, ['ArrowUp'], last!.trim());
    await press(page, ['p', 'a'], /^Pause/);
    expect(await violationsOf(page)).toEqual([]);
    const pause = page.getByRole('menuitem', { name: 'Pause', disabled: true });
    expect(await pause.getAttribute('title')).toMatch('No loaded program is running');
    await press(page, ['Enter'], 'Text of a.c');
    await page.getByText('No loaded program is running').waitFor();

    await page.getByRole('menuitem', { name: 'Layout' }).click();
    await page.getByRole('menuitem', { name: 'Satellite', exact: true }).hover();
    await page.getByRole('menu', { name: 'Satellite' }).waitFor();
    await press(page, ['Escape'], 'Text of a.c');
    expect(await page.getByRole('menu').count()).toBe(0);

    await page.getByRole('menuitem', { name: 'Layout' }).click();
    await page.locator('.xterm').click();
    await press(page, [], 'Terminal input');
    expect(await page.getByRole('menu').count()).toBe(0);

    await page.getByRole('listbox', { name: 'Satellites' }).getByRole('option').click();
    await press(page, ['Shift+F10'], /^Add satellite/);
    expect(await violationsOf(page)).toEqual([]);
    await press(page, ['Escape'], /^sp1/);
    await press(page, ['Shift+F10'], /^Add satellite/);
    await page.mouse.click(700, 300, { button: 'right' });
    await press(page, [], /^sp1/);
    await press(page, ['ContextMenu'], /^Add satellite/);
    await press(page, ['r', 'e', 'm'], /^Remove satellite/);
    await press(page, ['Enter'], /^Cancel/);
    await press(page, ['Tab'], /^Remove$/);
    await press(page, ['Tab'], /^Cancel/);
    await press(page, ['Shift+Tab'], /^Remove$/);
    await press(page, ['F1', 'Escape'], /^sp1/);
    expect(await page.getByRole('dialog').count()).toBe(0);

    await window.command('add satellite');
    await page.getByRole('dialog', { name: 'Add a satellite' }).waitFor();
    await press(page, ['Enter'], /^sp1/);
    await page.getByRole('option', { name: /^sp2 /, selected: true }).waitFor();
    await press(page, ['End', 'Home'], /^sp1/);
    await page.getByRole('option', { name: /^sp1 /, selected: true }).waitFor();

    await window.command('add satellite');
    await page.getByRole('dialog', { name: 'Add a satellite' }).waitFor();
    await page.mouse.click(20, 700);
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  });
});

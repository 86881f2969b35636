import { expect, it, onTestFinished } from 'vitest';
import { copyV1Home, v1Project } from '../released/support/fixtures';
import { scratchFolder } from '../support/scratch';
import { inChromium, openWindow, sees } from './scene';
import { startSps } from './workstation';

inChromium('a user of version 1', () => {
  it('finds the last project, and the window as it was left', async () => {
    const home = scratchFolder();
    copyV1Home(home, v1Project());
    const sps = await startSps(home);
    onTestFinished(async () => void (await sps.stop()));
    const window = await openWindow(sps.url);
    const { page } = window;

    await sees(() => window.editor.innerText(), 'return 2 * n; /* unsaved */');
    await sees(
      () => page.getByRole('list', { name: 'Open files' }).innerText(),
      /main.c\s+twice.c/,
    );
    await sees(() => window.panel('breakpoints').innerText(), 'twice.c:4');
    expect(await page.getByRole('combobox', { name: 'Satellite' }).inputValue()).toBe('slow');
    expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');

    // Every panel of version 1 is here: the loss of any one would reset the whole layout.
    const groups = await page.getByRole('tablist').allInnerTexts();
    expect(groups.map((tabs) => tabs.split('\n'))).toEqual(
      [
        ['Satellites'],
        ['Files', 'Profile', 'Stack', 'Breakpoints', 'Tasks', 'Processes', 'Devices', 'Sound'],
        ['Editor', 'Disassembly'],
        ['Terminal', 'Front panel', 'System calls and link'],
        ['Memory', 'Display', 'Plot', 'Variables'],
      ].map((tabs) => expect.arrayContaining(tabs)),
    );
    expect(await window.panel('variables').isVisible()).toBe(true);
  });
});

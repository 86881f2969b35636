import { expect, it, onTestFinished } from 'vitest';
import { menuTemplate } from '../../src/main/desktop/menu-template';
import { eventually } from '../support/lab';
import { scratchFolder } from '../support/scratch';
import { inChromium, openWindow, sees } from './scene';
import { startSps } from './workstation';

const [ALT, SHIFT] = [1, 8];
const userAgent = 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Chrome/140.0.0.0 Safari/537.36';

/** What Option types with each key: on British, German, French, Italian and American keyboards. */
const OPTION_KEYS: [text: string, code: string, modifiers?: number][] = [
  ['#', 'Digit3'],
  ...[...'[]|{}'].map((text, index): [string, string] => [text, `Digit${5 + index}`]),
  ['\\', 'Digit7', SHIFT],
  ['@', 'KeyL'],
  ['≠', 'Digit0'],
  ['`', 'Digit9'],
  ['„', 'KeyW', SHIFT],
  ['Å', 'KeyA', SHIFT],
];

async function openOnMac(script = '') {
  const sps = await startSps(scratchFolder(), scratchFolder({ 'a.c': '' }));
  onTestFinished(async () => void (await sps.stop()));
  const window = await openWindow(sps.url, { userAgent }, (context) =>
    context.addInitScript(
      `Object.defineProperty(navigator, 'platform', { value: 'MacIntel' }); ${script}`,
    ),
  );
  await window.editor.waitFor();
  return window;
}

inChromium('on a Mac', () => {
  it('Option types text in the editor and the terminal, and Control chooses a panel', async () => {
    const window = await openOnMac();
    const { page } = window;
    const devtools = await page.context().newCDPSession(page);
    async function typeAll() {
      for (const [text, code, shift = 0] of OPTION_KEYS) {
        const key = {
          key: text,
          code,
          modifiers: ALT | shift,
          windowsVirtualKeyCode: code.at(-1).charCodeAt(0),
        };
        await devtools.send('Input.dispatchKeyEvent', { ...key, type: 'keyDown', text });
        await devtools.send('Input.dispatchKeyEvent', { ...key, type: 'keyUp' });
      }
    }
    const typed = OPTION_KEYS.map(([text]) => text).join('');
    await window.editor.click();
    await typeAll();
    await sees(() => window.editor.innerText(), typed);
    await page.locator('.xterm').click();
    await typeAll();
    await sees(() => window.terminal(), typed);

    await page.keyboard.press('Control+0');
    await page.getByRole('menu', { name: 'File' }).getByText('⌃⇧W').waitFor();
    await page.keyboard.press('Escape');
    await page.keyboard.press('Control+1');
    await eventually(async () =>
      expect(await page.locator('.xterm textarea:focus').count()).toBe(0),
    );
  });

  it("the app's menus have the usual keys, and none that types text or that a panel needs", async () => {
    const { page } = await openOnMac(
      'window.spsDesktop = { showMenus: (menus) => (window.menus = menus), onChosen() {} };',
    );
    const menus = await page.evaluate('window.menus');
    const { platform } = process;
    Object.defineProperty(process, 'platform', { value: 'darwin' });
    const template = menuTemplate(menus as never, {
      choose() {},
      openProject() {},
      recentProjects: [],
    });
    Object.defineProperty(process, 'platform', { value: platform });

    const roles = [0, -2, -1].map((place) => template.at(place).role);
    expect(roles).toEqual(['appMenu', 'windowMenu', 'help']);
    const items = template.flatMap(
      ({ submenu }) => (submenu ?? []) as Electron.MenuItemConstructorOptions[],
    );
    const keys = Object.fromEntries(
      items.map(({ label, role, accelerator }) => [
        label ?? role,
        accelerator?.replace('CommandOrControl', 'Command'),
      ]),
    );
    expect(keys).toMatchObject({
      'New file…': 'Command+N',
      'Close file': 'Command+W',
      Save: 'Command+S',
      Undo: 'Command+Z',
      Run: 'Command+R',
      Stop: 'Command+.',
      'Project settings…': 'Command+,',
    });
    expect(Object.keys(keys)).toEqual(
      expect.arrayContaining(['cut', 'copy', 'paste', 'selectAll']),
    );
    const used = items.flatMap(({ accelerator }) => accelerator ?? []);
    expect(used.filter((each) => /^(Alt\+(Shift\+)?.|Delete|F2)$/.test(each))).toEqual([]);
    expect(new Set(used).size).toBe(used.length);
  });
});

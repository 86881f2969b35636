import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { emitCancellable, fakeElectron } from '../desktop/fake-electron';
import { eventually, isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';
import { inChromium, sees } from './scene';

const LOOP = { 'loop.c': '#include <stdio.h>\nint main(void) { puts("on"); getchar(); }\n' };
const [GO_ON, CANCEL] = [{ response: 0 }, { response: 1 }];

/** By identity: comparing a window's contents would walk the whole browser. */
const isParent = (window: object) => expect.toSatisfy((parent) => parent === window);

/** Starts the desktop app's own code, and waits until it has opened its window or has quit. */
async function launch(project: string, options = {}) {
  const electron = fakeElectron(options);
  const { app, windows, dialog } = electron;
  app.project = project;
  vi.resetModules();
  vi.doMock('electron', () => electron);
  const log = vi
    .spyOn(console, 'log')
    .mockClear()
    .mockImplementation(() => {});
  const exited = () => eventually(() => expect(app.exit).toHaveBeenCalled());
  await import('../../src/main/desktop/main');
  await eventually(() => expect(log.mock.calls.length + app.exit.mock.calls.length).toBe(1));
  expect(dialog.showErrorBox.mock.calls).toEqual([]);
  onTestFinished(async () => {
    log.mockRestore();
    dialog.showMessageBox.mockResolvedValue(GO_ON);
    app.quit();
    await exited();
  });
  const [window] = windows;
  if (window) await eventually(() => expect(window.item('Save all')).toBeDefined());
  return { ...electron, window, exited };
}

inChromium("the desktop app, with Chromium in Electron's place", () => {
  it('has the table of commands as its native menus, and asks before it stops a program', async () => {
    isolateUser();
    const { app, window, dialog, popUps, shell, exited } = await launch(scratchFolder(LOOP));
    const { page } = window.shown;
    expect(window.options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true });
    expect(await page.getByRole('menubar').count()).toBe(0);
    await page.keyboard.press('F1');
    await page.locator('#choices span').first().waitFor();
    const inPalette = await page.locator('#choices span').allInnerTexts();
    const inMenus = window.menu.all.filter(({ id }) => id).map(({ label }) => label);
    // The Help menu has this one too.
    expect(inMenus.sort()).toEqual([...inPalette, 'Connect a real machine…'].sort());
    await page.keyboard.press('Escape');

    const [[opens]] = window.webContents.setWindowOpenHandler.mock.calls;
    for (const url of ['https://example.org/', 'file:///etc']) {
      expect(opens({ url })).toEqual({ action: 'deny' });
    }
    expect(shell.openExternal.mock.calls).toEqual([['https://example.org/']]);
    expect(window.menu.items.at(-1).label).toBe('Help');

    const { menu } = window;
    const [run, stop] = ['F5', 'Shift+F5'].map((keys) =>
      menu.all.find((item) => item.accelerator === keys),
    );
    expect(stop).toMatchObject({ enabled: false, toolTip: 'No program is on sp1.' });
    await window.shown.editor.waitFor();
    await run.click();
    await sees(() => window.shown.terminal(), /^on/m);
    await sees(() => window.shown.state(), 'waiting for input');
    await eventually(() => expect([run.enabled, stop.enabled]).toEqual([true, true]));
    expect(window.menu === menu).toBe(true);

    window.webContents.emit(
      'context-menu',
      {},
      { editFlags: { canCut: false, canCopy: true, canPaste: true } },
    );
    expect(popUps).toEqual([
      [
        { role: 'cut', enabled: false },
        { role: 'copy', enabled: true },
        { role: 'paste', enabled: true },
      ],
    ]);

    dialog.showMessageBox.mockResolvedValue(CANCEL);
    for (const [index, leave] of [() => window.close(), app.quit].entries()) {
      leave();
      await new Promise(setImmediate);
      expect(dialog.showMessageBox.mock.calls[index]).toMatchObject([
        isParent(window),
        { message: 'A program is running on sp1.' },
      ]);
    }
    expect([app.exit.mock.calls, await window.shown.state()]).toEqual([[], 'waiting for input']);
    dialog.showMessageBox.mockResolvedValue(GO_ON);
    window.close();
    await exited();
    expect(dialog.showMessageBox).toHaveBeenCalledTimes(3);
  });

  it('opens projects from its dialog, a second launch and the recent ones', async () => {
    isolateUser();
    const outer = scratchFolder({ 'R&D/a.c': '', 'b/b.c': '', 'c/c.c': '' });
    const [first, second, third] = ['R&D', 'b', 'c'].map((name) => join(outer, name));
    const { app, window, dialog } = await launch(first);
    const shows = (name: string) => sees(() => window.shown.page.title(), `${name} – SPS`);

    dialog.showOpenDialog.mockResolvedValue({ filePaths: [second] });
    await window.item('Open folder…').click();
    await shows('b');
    expect(dialog.showOpenDialog.mock.calls).toMatchObject([
      [isParent(window), { defaultPath: dirname(first) }],
    ]);
    app.emit('second-instance', {}, [], outer, { folder: third });
    await shows('c');
    expect(window.focus).toHaveBeenCalled();

    const recent = () => window.item('Open recent').submenu;
    await eventually(() =>
      expect(recent().map(({ label }) => label)).toEqual([second, first.replace('&', '&&')]),
    );
    recent()[1].click();
    await shows('R&D');
    expect(emitCancellable(app, 'open-file', join(outer, 'gone'))).toBe(true);
    await eventually(() =>
      expect(dialog.showMessageBox.mock.calls).toMatchObject([
        [isParent(window), { type: 'error' }],
      ]),
    );
  });

  it("remembers its window, unless that screen has gone, and keeps Chromium's files apart", async () => {
    const home = isolateUser();
    // Chromium's file, as a disk that ignores case shows it.
    writeFileSync(join(home, 'preferences'), 'of Chromium');
    const project = scratchFolder(LOOP);
    const bounds = { x: 2000, y: 50, width: 950, height: 600 };
    const screens = [0, 1920].map((x) => ({ x, y: 0, width: 1920, height: 1080 }));
    const first = await launch(project, { screens });
    expect(first.app.setPath).toHaveBeenCalledWith('userData', join(home, 'chromium'));
    expect(readFileSync(join(home, 'chromium/Preferences'), 'utf8')).toBe('of Chromium');
    await first.window.item('Dark theme').click();
    await eventually(() => expect(statSync(join(home, 'preferences')).isDirectory()).toBe(true));
    Object.assign(first.window, { bounds, maximised: true }).close();
    await first.exited();

    const second = await launch(project, { screens });
    expect([second.window.options, second.window.maximised]).toMatchObject([bounds, true]);
    await second.window.shown.button('Use the light theme').waitFor();
    const { placementOf } = await import('../../src/main/desktop/bounds');
    screens.pop();
    expect(placementOf('main').bounds).toBeUndefined();
  });

  it('hands its folder to an instance that is running already', async () => {
    const folder = join(isolateUser(), 'project');
    mkdirSync(folder);
    const { app, windows } = await launch(folder, { hasLock: false });
    expect([windows, app.requestSingleInstanceLock.mock.calls]).toEqual([[], [[{ folder }]]]);
  });
});

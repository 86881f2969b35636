/**
 * As much of Electron as the app uses, with each window a page in Chromium. The order of events is
 * that of Electron's manual; the type checker holds the app's calls to Electron's typings.
 */
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { vi } from 'vitest';
import { openWindow } from '../e2e/scene';
import type { Window } from '../e2e/workstation';

/** Gives whether a listener has prevented it. */
export function emitCancellable(emitter: EventEmitter, name: string, ...rest: unknown[]) {
  let isPrevented = false;
  emitter.emit(name, { preventDefault: () => (isPrevented = true) }, ...rest);
  return isPrevented;
}

const flattened = (items) => items.flatMap((item) => [item, ...flattened(item.submenu ?? [])]);

export function fakeElectron({
  hasLock = true,
  screens = [{ x: 0, y: 0, width: 1920, height: 1080 }],
} = {}) {
  const windows: BrowserWindow[] = [];
  const popUps = [];
  const app = Object.assign(new EventEmitter(), {
    isPackaged: true,
    project: '',
    commandLine: { getSwitchValue: () => app.project },
    isReady: () => true,
    whenReady: async () => {},
    setPath: vi.fn(),
    requestSingleInstanceLock: vi.fn(() => hasLock),
    exit: vi.fn(),
    quit() {
      if (emitCancellable(app, 'before-quit')) return;
      if (![...windows].every((window) => window.close(true))) return;
      if (!emitCancellable(app, 'will-quit')) app.exit();
    },
  });

  class BrowserWindow extends EventEmitter {
    static getAllWindows = () => [...windows];
    static getFocusedWindow = () => windows.at(-1) ?? null;
    #shown: Window;
    menu;
    bounds = { x: 10, y: 20, width: 1000, height: 700 };
    maximised = false;
    focus = vi.fn();
    webContents = Object.assign(new EventEmitter(), {
      ipc: new EventEmitter(),
      setWindowOpenHandler: vi.fn(),
      send: (channel, value) =>
        this.shown.page.evaluate(([to, id]) => globalThis.listeners[to]({}, id), [channel, value]),
    });

    constructor(readonly options) {
      super();
      windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    /** The built preload runs as in a sandbox, where `require` gives only Electron. */
    async loadURL(url: string) {
      const preload = readFileSync(this.options.webPreferences.preload, 'utf8');
      this.#shown = await openWindow(url, {}, async (context) => {
        await context.exposeFunction(
          'toApp',
          (channel, value) => void this.webContents.ipc.emit(channel, {}, value),
        );
        await context.addInitScript(`globalThis.listeners = {};
          ((require) => { ${preload}\n })((name) => ({ electron: {
            contextBridge: { exposeInMainWorld: (key, api) => (globalThis[key] = api) },
            ipcRenderer: { send: (...args) => toApp(...args), on: (key, f) => (listeners[key] = f) },
          } })[name]);`);
      });
    }

    /** Private, so that a failed comparison does not print it. */
    get shown() {
      return this.#shown;
    }

    close(isQuitting = false) {
      if (emitCancellable(this, 'close')) return false;
      windows.splice(windows.indexOf(this), 1);
      if (windows.length === 0 && !isQuitting) app.emit('window-all-closed');
      return true;
    }

    item = (label: string) => this.menu.all.find((item) => item.label === label);
    setMenu = (menu) => (this.menu = menu);
    isFocused = () => true;
    isMinimized = () => false;
    isMaximized = () => this.maximised;
    maximize = () => (this.maximised = true);
    getNormalBounds = () => this.bounds;
  }

  const Menu = {
    setApplicationMenu: (menu) => (windows.at(-1).menu = menu),
    buildFromTemplate: (items) => ({
      items,
      all: flattened(items),
      getMenuItemById: (id) => flattened(items).find((item) => item.id === id),
      popup: () => popUps.push(items),
    }),
  };

  return {
    windows,
    popUps,
    app,
    BrowserWindow,
    Menu,
    dialog: { showOpenDialog: vi.fn(), showMessageBox: vi.fn(), showErrorBox: vi.fn() },
    shell: { openExternal: vi.fn(async () => {}) },
    nativeTheme: { shouldUseDarkColors: false },
    screen: { getAllDisplays: () => screens.map((workArea) => ({ workArea })) },
    session: { defaultSession: { setPermissionRequestHandler() {} } },
  };
}

import { app, BrowserWindow, nativeTheme, session, shell, type Size } from 'electron';
import { join } from 'node:path';
import { PACKAGE_ROOT, resourcePath } from '../host/installation';
import { placementOf, rememberPlacement } from './bounds';

const ALLOWED_PERMISSIONS = ['clipboard-sanitized-write'];
const MAIN_SIZE: Size = { width: 1440, height: 900 };
const SATELLITE_SIZE: Size = { width: 1180, height: 760 };

/** For the workstation's page, or a satellite's own. The caller loads it. */
export function createWindow(url: string): BrowserWindow {
  const satellite = new URL(url).searchParams.get('satellite');
  const name = satellite ? `satellite ${satellite}` : 'main';
  const { bounds, isMaximised } = placementOf(name);
  const window = new BrowserWindow({
    ...(bounds ?? (satellite ? SATELLITE_SIZE : MAIN_SIZE)),
    minWidth: 900,
    minHeight: 560,
    icon: resourcePath('icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#111013' : '#ebe9ed',
    webPreferences: {
      preload: join(PACKAGE_ROOT, 'out', 'preload', 'preload.cjs'),
      contextIsolation: true,
      // Not app.enableSandbox(), which drops the --no-sandbox that an AppImage needs where user
      // namespaces are restricted.
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (isMaximised) window.maximize();
  window.on('close', () => rememberPlacement(name, window));
  return window;
}

export function frontWindow(): BrowserWindow | undefined {
  return BrowserWindow.getFocusedWindow() ?? BrowserWindow.getAllWindows().at(0);
}

/**
 * Windows may load only the workstation's own pages, and get no access to the host. A link from the
 * manual to the web goes to the user's browser.
 */
export function confine(origin: string, open: (url: string) => void): void {
  const isOurs = (url: string): boolean => URL.canParse(url) && new URL(url).origin === origin;
  session.defaultSession.setPermissionRequestHandler((_, permission, answer) =>
    answer(ALLOWED_PERMISSIONS.includes(permission)),
  );
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => isOurs(event.url) || event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(({ url }) => {
      if (isOurs(url)) open(url);
      else if (url.startsWith('https://')) shell.openExternal(url).catch(() => {});
      return { action: 'deny' };
    });
  });
}

import { app, BrowserWindow, nativeTheme, session } from 'electron';
import { resourcePath } from '../host/installation';

const ALLOWED_PERMISSIONS = ['clipboard-sanitized-write'];

export function openWindow(url: string, width = 1440, height = 900): Promise<void> {
  const window = new BrowserWindow({
    width,
    height,
    minWidth: 900,
    minHeight: 560,
    icon: resourcePath('icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#111013' : '#ebe9ed',
    webPreferences: {
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.setMenuBarVisibility(false);
  return window.loadURL(url);
}

/** Windows may load only the workstation's own pages, and get no access to the host. */
export function confine(origin: string): void {
  const isOurs = (url: string): boolean => URL.canParse(url) && new URL(url).origin === origin;
  session.defaultSession.setPermissionRequestHandler((_, permission, answer) =>
    answer(ALLOWED_PERMISSIONS.includes(permission)),
  );
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => isOurs(event.url) || event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(({ url }) => {
      if (isOurs(url)) void openWindow(url, 1180, 760);
      return { action: 'deny' };
    });
  });
}

import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { PACKAGE_ROOT } from '../host/installation';

/** The desktop app writes this line once its window has loaded. */
export const DESKTOP_READY = 'sps: the window is open';

const OPENERS: Record<string, string[]> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

export function openInBrowser(url: string, onFailure: () => void): void {
  const [file, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  const opener = spawn(file, [...args, url], { stdio: 'ignore', detached: true });
  opener.on('error', onFailure).on('exit', (status) => status && onFailure());
  opener.unref();
}

function lacksDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return !Object.hasOwn(OPENERS, process.platform) && !DISPLAY && !WAYLAND_DISPLAY;
}

/** The Electron package gives the path of its binary, which it first downloads if it must. */
function electronCommand(): string[] | undefined {
  if (process.versions.electron) return [process.execPath];
  try {
    return [createRequire(import.meta.url)('electron'), PACKAGE_ROOT];
  } catch {
    return undefined;
  }
}

/** Runs the desktop app until it quits. If its window never opens, gives the reason. */
export async function runDesktop(folder: string): Promise<string | undefined> {
  if (lacksDisplay()) return 'there is no display';
  const [file, ...args] = electronCommand() ?? [];
  if (!file) return 'its binary is not installed';
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const app = spawn(file, [...args, `--project=${folder}`], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let hasOpened = false;
  app.stdout.on('data', (data) => (hasOpened ||= String(data).includes(DESKTOP_READY)));
  return new Promise((resolve) => {
    app.on('error', (error) => resolve(error.message));
    app.on('close', (status, signal) =>
      resolve(
        hasOpened || status === 0 ? undefined : `it ended with ${signal ?? `status ${status}`}`,
      ),
    );
  });
}

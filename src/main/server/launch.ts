import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { PACKAGE_ROOT } from '../host/installation';

/** The desktop app writes this line once its window has loaded. */
export const DESKTOP_READY = 'sps: the window is open';

/** A test holds these to what Electron's package says. */
const ELECTRON_NODE = '22.12';
const ELECTRON_HOSTS = /^(darwin|linux|win32)-(x64|arm64)$/;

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

/** Why Electron's package can give no binary here, if so. Asking it would print a stack trace. */
export function electronObstacle(
  host: Pick<NodeJS.Process, 'platform' | 'arch' | 'version'>,
): string | undefined {
  const { platform, arch, version } = host;
  if (!ELECTRON_HOSTS.test(`${platform}-${arch}`))
    return `there is none for ${platform} on ${arch}`;
  const isOld = version.slice(1).localeCompare(ELECTRON_NODE, 'en', { numeric: true }) < 0;
  return isOld ? `it needs Node ${ELECTRON_NODE} or later, and this is ${version}` : undefined;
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
  const obstacle = process.versions.electron ? undefined : electronObstacle(process);
  if (obstacle) return obstacle;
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

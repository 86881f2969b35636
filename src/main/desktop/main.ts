import { app, dialog } from 'electron';
import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { messageOf } from '../../shared/errors';
import { chromiumFolder, moveChromiumPreferences } from '../host/user-folder';
import { chooseProject } from '../lab/project/projects';
import { DESKTOP_READY } from '../server/launch';
import { Desktop } from './desktop';

/** `sps` passes a switch; a desktop passes the packaged app a folder as its argument. */
function namedFolder(): string | undefined {
  const argument = process.argv.slice(app.isPackaged ? 1 : 2).find((word) => !word.startsWith('-'));
  const named = app.commandLine.getSwitchValue('project') || argument;
  return named && resolve(named);
}

/** Before the app is ready, and before the lock, which lies in that folder. */
function keepChromiumApart(): void {
  mkdirSync(chromiumFolder(), { recursive: true, mode: 0o700 });
  moveChromiumPreferences();
  app.setPath('userData', chromiumFolder());
  app.setPath('sessionData', chromiumFolder());
}

async function start(): Promise<void> {
  let folder = namedFolder();
  keepChromiumApart();
  if (!app.requestSingleInstanceLock({ folder: folder ?? '' })) return app.quit();

  const desktop = new Desktop();
  const started = app.whenReady().then(() => desktop.start(chooseProject(folder, process.cwd())));
  const show = (wanted?: string): void =>
    void started.then(
      () => desktop.show(wanted),
      () => {},
    );
  app.on('second-instance', (_event, _arguments, _cwd, data) =>
    show((data as { folder?: string } | null)?.folder),
  );
  // A Mac sends this for a folder that is dropped on the app, perhaps before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    if (app.isReady()) show(path);
    else folder = path;
  });
  await started;
  console.log(DESKTOP_READY);
}

start().catch((error) => {
  dialog.showErrorBox('SPS cannot start', messageOf(error));
  app.exit(1);
});

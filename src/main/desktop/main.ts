import { app, dialog, Menu } from 'electron';
import { messageOf } from '../../shared/errors';
import { chooseProject } from '../lab/project/projects';
import { DESKTOP_READY } from '../server/launch';
import { serveWorkstation } from '../server/server';
import { applicationMenu } from './menu';
import { confine, openWindow } from './windows';

async function chooseFolder(): Promise<string | undefined> {
  const { filePaths } = await dialog.showOpenDialog({
    title: 'Open a project folder',
    properties: ['openDirectory', 'createDirectory'],
  });
  return filePaths[0];
}

/** `sps` passes a switch; a desktop passes the packaged app a folder as its argument. */
function namedFolder(): string | undefined {
  const argument = process.argv.slice(app.isPackaged ? 1 : 2).find((word) => !word.startsWith('-'));
  return app.commandLine.getSwitchValue('project') || argument;
}

async function start(): Promise<void> {
  await app.whenReady();
  const folder = chooseProject(namedFolder(), process.cwd());
  const workstation = await serveWorkstation(folder, { chooseFolder });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void workstation.close().finally(() => app.exit());
  });
  app.on('window-all-closed', () => app.quit());
  Menu.setApplicationMenu(applicationMenu());
  confine(new URL(workstation.url).origin);
  await openWindow(workstation.url);
  console.log(DESKTOP_READY);
}

app.enableSandbox();
start().catch((error) => {
  dialog.showErrorBox('SPS cannot start', messageOf(error));
  app.exit(1);
});

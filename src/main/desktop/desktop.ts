import { app, BrowserWindow, type Event } from 'electron';
import { messageOf } from '../../shared/errors';
import { isSameFile } from '../host/paths';
import { serveWorkstation, type Workstation } from '../server/server';
import { agreesToStop, busySatellites, chooseFolder, showFailure } from './dialogs';
import { WindowMenu } from './menu';
import { confine, createWindow, frontWindow } from './windows';

/** The running app: one workstation and its windows. */
export class Desktop {
  private workstation!: Workstation;
  private isAsking = false;
  private isQuitAgreed = false;

  /** Settles when the main window has loaded. */
  async start(folder: string): Promise<void> {
    this.workstation = await serveWorkstation(folder, { chooseFolder: () => this.chooseFolder() });
    app.on('before-quit', (event) => this.askBeforeQuitting(event));
    app.once('will-quit', (event) => {
      event.preventDefault();
      void this.workstation.close().finally(() => app.exit());
    });
    app.on('window-all-closed', () => app.quit());
    confine(new URL(this.workstation.url).origin, (url) => void this.open(url).catch(() => {}));
    await this.open(this.workstation.url);
  }

  /** Brings the app to the front, with another project if one is named. */
  async show(folder?: string): Promise<void> {
    const window = frontWindow();
    if (!window) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    if (!folder || isSameFile(folder, this.workstation.lab.folder)) return;
    try {
      if (await this.mayStopPrograms('Open'))
        await this.workstation.lab.call('lab.open', { folder });
    } catch (error) {
      await showFailure(window, `SPS ${messageOf(error)}`);
    }
  }

  private open(url: string): Promise<void> {
    const window = createWindow(url);
    new WindowMenu(window, (folder) => void this.show(folder));
    window.on('close', (event) => {
      if (BrowserWindow.getAllWindows().length === 1) this.askBeforeQuitting(event);
    });
    return window.loadURL(url);
  }

  private async chooseFolder(): Promise<string | undefined> {
    const folder = await chooseFolder(frontWindow()!, this.workstation.lab.folder);
    return folder && (await this.mayStopPrograms('Open')) ? folder : undefined;
  }

  private async mayStopPrograms(action: string): Promise<boolean> {
    const busy = busySatellites(this.workstation.lab.state());
    if (busy.length === 0) return true;
    if (this.isAsking) return false;
    this.isAsking = true;
    return agreesToStop(frontWindow()!, busy, action).finally(() => (this.isAsking = false));
  }

  private askBeforeQuitting(event: Event): void {
    const isBusy = busySatellites(this.workstation.lab.state()).length > 0;
    if (this.isQuitAgreed || !isBusy || !frontWindow()) return;
    event.preventDefault();
    void this.mayStopPrograms('Quit').then((isAgreed) => {
      this.isQuitAgreed = isAgreed;
      if (isAgreed) app.quit();
    });
  }
}

/** None of these waits on the main thread, where a program's system calls are being served. */
import { dialog, type BrowserWindow } from 'electron';
import { dirname } from 'node:path';
import type { LabState } from '../../shared/api';

/** It opens among the present project's neighbours. */
export async function chooseFolder(
  parent: BrowserWindow,
  project: string,
): Promise<string | undefined> {
  const { filePaths } = await dialog.showOpenDialog(parent, {
    title: 'Open a project folder',
    defaultPath: dirname(project),
    properties: ['openDirectory', 'createDirectory'],
  });
  return filePaths[0];
}

/** The satellites that have a program. */
export function busySatellites({ satellites }: LabState): string[] {
  return satellites.filter(({ program }) => program && !program.ending).map(({ name }) => name);
}

/** `action` is the button, such as "Quit". */
export async function agreesToStop(
  parent: BrowserWindow,
  busy: string[],
  action: string,
): Promise<boolean> {
  const { response } = await dialog.showMessageBox(parent, {
    type: 'question',
    message: `A program is running on ${busy.join(', ')}.`,
    detail: 'If you go on, it will be stopped.',
    buttons: [action, 'Cancel'],
    defaultId: 1,
    cancelId: 1,
    noLink: true,
  });
  return response === 0;
}

export async function showFailure(parent: BrowserWindow, message: string): Promise<void> {
  await dialog.showMessageBox(parent, { type: 'error', message });
}

/** What the buttons of messages do. */
import { flushSync } from 'svelte';
import type { SatelliteSummary } from '../../shared/api';
import { UserError } from '../../shared/errors';
import type { SatelliteEntry } from '../../shared/lab-file';
import type { Action } from '../../shared/remedies';
import { DEBUG } from '../panels/debugger/commands';
import { PROJECT_SETTINGS } from '../panels/files/commands';
import { openManual } from '../panels/manual';
import ConnectDialog from '../panels/satellites/connect/ConnectDialog.svelte';
import SatelliteForm from '../panels/satellites/SatelliteForm.svelte';
import Question from '../ui/Question.svelte';
import { execute } from './commands';
import { dialogs } from './dialogs.svelte';
import { lab } from './lab';
import { RUN } from './run-commands';
import { hasProgram, workspace } from './workspace.svelte';

/** Puts the focus on the open dialog's field whose label begins so, if it has one. */
function focusField(name: string): boolean {
  const labels = [...document.querySelectorAll<HTMLLabelElement>('[role=dialog] label')];
  const control = labels.find((label) => label.textContent.trim().startsWith(name))?.control;
  control?.closest('details')?.setAttribute('open', '');
  control?.focus();
  return !!control;
}

async function showField(name: string, openForm: () => unknown): Promise<void> {
  // The message may be that form's own, and opening it again would lose what was typed.
  if (focusField(name)) return;
  await openForm();
  flushSync();
  focusField(name);
}

async function changeSatellite(satellite: SatelliteSummary, change: SatelliteEntry): Promise<void> {
  const { name, entry } = satellite;
  const save = (): Promise<void> =>
    lab.call('satellite.save', { name, entry: { ...entry, ...change }, replaces: name });
  if (!hasProgram(satellite)) return save();
  dialogs.open(Question, {
    title: `Restart ${name}?`,
    text: 'The change restarts it, and ends its program.',
    action: 'Restart',
    answer: save,
  });
}

async function debugAfresh({ name }: SatelliteSummary): Promise<void> {
  await lab.call('program.kill', { satellite: name });
  workspace.select(name);
  // Debug would take over a program that this window still thinks is there.
  await workspace.until(() => !workspace.satellite || !hasProgram(workspace.satellite));
  await DEBUG.run();
}

export async function takeRemedy(action: Action, about: string | undefined): Promise<void> {
  function satellite(): SatelliteSummary {
    const found = workspace.state.satellites.find(({ name }) => name === about);
    if (!found) throw new UserError('That satellite is no longer in the lab.');
    return found;
  }
  if (!('field' in action)) dialogs.close();
  switch (action.kind) {
    case 'change satellite':
      return changeSatellite(satellite(), action.change);
    case 'satellite form':
      return showField(action.field, () => dialogs.open(SatelliteForm, { satellite: satellite() }));
    case 'project form':
      return showField(action.field, PROJECT_SETTINGS.run);
    case 'connect':
      return dialogs.open(ConnectDialog, { satellite: satellite(), start: action.step });
    case 'manual':
      return openManual(action.page, action.anchor);
    case 'run project':
      return execute(RUN);
    case 'debug afresh':
      return debugAfresh(satellite());
  }
}

import { Cable, Plus, Settings2, SquareArrowOutUpRight } from 'lucide';
import { onSatellite, type Command } from '../../app/commands';
import { dialogs } from '../../app/dialogs.svelte';
import { lab } from '../../app/lab';
import { hasProgram, PINNED, workspace } from '../../app/workspace.svelte';
import Question from '../../ui/Question.svelte';
import ConnectDialog from './connect/ConnectDialog.svelte';
import SatelliteForm from './SatelliteForm.svelte';

export const ADD: Command = {
  title: 'Add satellite…',
  menu: 'Satellite',
  icon: Plus,
  run: () => dialogs.open(SatelliteForm, {}),
};

export const CONNECT: Command = {
  title: 'Connect a real machine…',
  menu: 'Satellite',
  icon: Cable,
  run: () => dialogs.open(ConnectDialog, {}),
};

export const EDIT: Command = {
  title: 'Edit satellite…',
  menu: 'Satellite',
  icon: Settings2,
  ...onSatellite((satellite) => dialogs.open(SatelliteForm, { satellite })),
};

export const POP_OUT: Command = {
  title: 'Open in its own window',
  menu: 'Satellite',
  section: 'use',
  icon: SquareArrowOutUpRight,
  ...onSatellite(({ name }) => workspace.popOut(name)),
};

export const SATELLITE_COMMANDS: Command[] = [
  ADD,
  CONNECT,
  EDIT,
  {
    title: 'Remove satellite…',
    menu: 'Satellite',
    ...onSatellite((satellite) =>
      dialogs.open(Question, {
        title: `Remove ${satellite.name}?`,
        text: `It goes from sps.json, and its ${hasProgram(satellite) ? 'program' : 'shell'} ends.`,
        action: 'Remove',
        answer: () => lab.call('satellite.remove', { satellite: satellite.name }),
      }),
    ),
  },
  POP_OUT,
  {
    title: 'Restart or reconnect',
    menu: 'Satellite',
    section: 'use',
    ...onSatellite(({ name }) => lab.call('satellite.restart', { satellite: name })),
  },
  {
    title: 'Test the line…',
    menu: 'Satellite',
    section: 'use',
    ...onSatellite(
      (satellite) => dialogs.open(ConnectDialog, { satellite, start: 'test' }),
      ({ name, entry }) => (entry.address ? undefined : `${name} is simulated, and has no line.`),
    ),
  },
  {
    title: 'Next satellite',
    menu: 'Satellite',
    section: 'use',
    keys: ['F7'],
    ...onSatellite(
      (satellite) => {
        const all = workspace.state.satellites;
        workspace.select(all[(all.indexOf(satellite) + 1) % all.length].name);
      },
      () => PINNED && `This is ${PINNED}'s own window.`,
    ),
  },
];

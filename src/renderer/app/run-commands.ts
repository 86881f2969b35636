import { FileDown, Pause, Play, Square, StepForward } from 'lucide';
import type { SatelliteSummary } from '../../shared/api';
import { debugging } from '../panels/debugger/debugging.svelte';
import { editor } from '../panels/editor/editor.svelte';
import { onSatellite, type Command } from './commands';
import { lab } from './lab';
import { launch } from './launch';
import { hasProgram, workspace } from './workspace.svelte';

/** What is there already is ended first. A tape may have the line in place of the lab. */
export function whyNotRunnable({ name, connection, state }: SatelliteSummary): string | undefined {
  return connection || state === 'running' ? undefined : `${name} is not connected.`;
}

function unlessIn(...states: SatelliteSummary['state'][]) {
  return ({ name, state, program }: SatelliteSummary): string | undefined =>
    states.includes(state) && program && !program.ending
      ? undefined
      : `No loaded program is ${states.join(' or ')} on ${name}.`;
}

export const RUN: Command = {
  title: 'Run',
  menu: 'Run',
  // Where F5 resumes, one press too many must not start the program again.
  get keys() {
    const mayResume = debugging.isLive || workspace.satellite?.state === 'paused';
    return mayResume ? ['Mod+Enter'] : ['F5', 'Mod+Enter'];
  },
  macAppKeys: ['Mod+R'],
  icon: Play,
  ...onSatellite(({ name }) => launch({ satellite: name }), whyNotRunnable),
};

export const PAUSE: Command = {
  title: 'Pause',
  menu: 'Run',
  section: 'control',
  icon: Pause,
  ...onSatellite(
    ({ name }) => lab.call('program.pause', { satellite: name }),
    (satellite) => (debugging.isRunning ? undefined : unlessIn('running')(satellite)),
  ),
};

export const RESUME: Command = {
  title: 'Resume',
  menu: 'Run',
  section: 'control',
  keys: ['F5'],
  icon: StepForward,
  ...onSatellite(
    ({ name }) =>
      debugging.isLive
        ? debugging.resume('continue')
        : lab.call('program.resume', { satellite: name }),
    (satellite) => {
      if (!debugging.isLive) return unlessIn('paused')(satellite);
      return debugging.isRunning && !debugging.isStepping ? 'The program is running.' : undefined;
    },
  ),
};

export const STOP: Command = {
  title: 'Stop',
  menu: 'Run',
  section: 'control',
  keys: ['Shift+F5'],
  macKeys: ['Mod+.'],
  icon: Square,
  ...onSatellite(
    ({ name }) => lab.call('program.kill', { satellite: name }),
    (satellite) =>
      hasProgram(satellite) || satellite.building || satellite.state === 'halted'
        ? undefined
        : `No program is on ${satellite.name}.`,
  ),
};

export const DUMP_CORE: Command = {
  title: 'Dump core',
  menu: 'Run',
  section: 'control',
  icon: FileDown,
  ...onSatellite(
    ({ name }) => lab.call('program.dumpCore', { satellite: name }),
    unlessIn('running', 'paused', 'halted'),
  ),
};

export const RUN_COMMANDS: Command[] = [
  RUN,
  {
    title: 'Run this file alone',
    menu: 'Run',
    ...onSatellite(
      ({ name }) => launch({ satellite: name, file: editor.active?.path }),
      (satellite) => (editor.active ? whyNotRunnable(satellite) : 'Open a source file first.'),
    ),
  },
  PAUSE,
  RESUME,
  DUMP_CORE,
  STOP,
];

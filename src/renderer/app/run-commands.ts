import { FileDown, Pause, Play, Square, StepForward } from 'lucide';
import type { SatelliteSummary } from '../../shared/api';
import { debugging } from '../panels/debugger/debugging.svelte';
import { editor } from '../panels/editor/editor.svelte';
import { onSatellite, type Command } from './commands';
import { dock } from './dock';
import { lab } from './lab';
import { hasProgram } from './workspace.svelte';

export function whyNotRunnable(satellite: SatelliteSummary): string | undefined {
  if (satellite.building) return 'The program is being built.';
  if (hasProgram(satellite)) return `A program is on ${satellite.name}. Stop it first.`;
  return satellite.connection ? undefined : `${satellite.name} is not connected.`;
}

function unlessIn(...states: SatelliteSummary['state'][]) {
  return ({ name, state, program }: SatelliteSummary): string | undefined =>
    states.includes(state) && program && !program.ending
      ? undefined
      : `No loaded program is ${states.join(' or ')} on ${name}.`;
}

async function run(satellite: string, file: string | undefined): Promise<void> {
  await editor.saveAll();
  const diagnostics = await lab.call('program.run', { satellite, file });
  if (!(await editor.showBuild(diagnostics))) dock.focus('terminal');
}

export const RUN: Command = {
  title: 'Run',
  menu: 'Run',
  keys: ['F5', 'Mod+Enter'],
  macAppKeys: ['Mod+R'],
  icon: Play,
  ...onSatellite(({ name }) => run(name, editor.fileToRun), whyNotRunnable),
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
      hasProgram(satellite) || satellite.state === 'halted'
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
      ({ name }) => run(name, editor.active?.path),
      (satellite) => (editor.active ? whyNotRunnable(satellite) : 'Open a source file first.'),
    ),
  },
  PAUSE,
  RESUME,
  DUMP_CORE,
  STOP,
];

import {
  ArrowDownToDot,
  ArrowUpFromDot,
  ArrowUpToLine,
  Bug,
  ChevronLast,
  CornerLeftUp,
  RedoDot,
  StepBack,
  Trash2,
  UndoDot,
  Unplug,
  type IconNode,
} from 'lucide';
import type { Motion, SatelliteSummary, SourcePlace } from '../../../shared/api';
import { languageOf } from '../../../shared/languages';
import { onSatellite, type Command } from '../../app/commands';
import { dialogs } from '../../app/dialogs.svelte';
import { lab } from '../../app/lab';
import { catchUp, launch } from '../../app/launch';
import { attempt } from '../../app/notices.svelte';
import { whyNotRunnable } from '../../app/run-commands';
import Question from '../../ui/Question.svelte';
import { editor } from '../editor/editor.svelte';
import OpenCore from './OpenCore.svelte';
import { debugging } from './debugging.svelte';
import { edited } from './edited.svelte';
import { marks } from './marks.svelte';

function hasLoadedProgram({ state, program }: SatelliteSummary): boolean {
  return (state === 'running' || state === 'paused') && !!program && !program.ending;
}

/** Takes over a program that has no debugger, or else builds the project and starts it afresh. */
async function debug(summary: SatelliteSummary): Promise<void> {
  const satellite = summary.name;
  if (debugging.isLive || !hasLoadedProgram(summary)) return launch({ satellite, debug: true });
  await catchUp();
  await lab.call('debug.attach', { satellite, breakpoints: marks.byFileAsBuilt });
}

export function unlessLive(): string | undefined {
  if (debugging.isLive) return undefined;
  return debugging.isActive ? 'A core file cannot run.' : 'Press Debug first.';
}

export function unlessStopped(): string | undefined {
  return (
    unlessLive() ?? (debugging.isRunning ? 'The program is running. Pause it first.' : undefined)
  );
}

function step(title: string, motion: Motion, key: string, icon?: IconNode): Command {
  return {
    ...{ title, menu: 'Debug', section: 'step', keys: [key], icon },
    disabled: () => (debugging.isStepping ? undefined : unlessStopped()),
    run: () => debugging.resume(motion),
  };
}

/** Moves the program, and takes a breakpoint or watchpoint out again wherever it stops. */
export async function runOnceTo(id: number, motion: Motion): Promise<void> {
  const { satellite } = debugging;
  const stopListening = debugging.moved.on(() => {
    stopListening();
    const isThere = debugging.state.breakpoints.some((each) => each.id === id);
    if (debugging.isLive && isThere) attempt(lab.call('debug.removeBreakpoint', { satellite, id }));
  });
  await debugging.resume(motion);
}

async function runTo(place: SourcePlace): Promise<void> {
  const location = `${place.path}:${edited.lineAsBuilt(place)}`;
  const { satellite } = debugging;
  const { id } = await lab.call('debug.addBreakpoint', { satellite, location });
  await runOnceTo(id, 'continue');
}

export function askForCondition(place: SourcePlace): void {
  dialogs.open(Question, {
    title: `Breakpoint at ${place.path}:${place.line}`,
    action: 'Set',
    field: {
      label: marks.at(place)?.logMessage ? 'Log only if' : 'Stop only if',
      value: marks.at(place)?.condition ?? '',
      hint: 'A C expression, such as n == 3. With none, every time.',
      isOptional: true,
    },
    answer: (condition) =>
      marks.put({ ...marks.at(place), ...place, condition: condition || undefined }),
  });
}

export function askForMessage(place: SourcePlace): void {
  dialogs.open(Question, {
    title: `Logpoint at ${place.path}:${place.line}`,
    action: 'Set',
    field: {
      label: 'Show in the terminal',
      value: marks.at(place)?.logMessage ?? '',
      hint: 'Text with C expressions in braces, such as n is {n}. The program does not stop. With no text it is a breakpoint.',
      isOptional: true,
    },
    answer: (text) => marks.put({ ...marks.at(place), ...place, logMessage: text || undefined }),
  });
}

/** What can be done at a line: the cursor's, or the one that was clicked. */
export function lineCommands(place: () => SourcePlace | undefined): Command[] {
  const atLine = (
    run: (place: SourcePlace) => unknown,
    disabled?: () => string | undefined,
  ): Omit<Command, 'title'> => ({
    menu: 'Debug',
    section: 'breakpoints',
    disabled: () => (place() ? disabled?.() : 'Open a source file first.'),
    run: () => run(place()!),
  });
  return [
    { title: 'Toggle breakpoint', keys: ['F9'], ...atLine((at) => marks.toggle(at)) },
    { title: 'Breakpoint with a condition…', keys: ['Shift+F9'], ...atLine(askForCondition) },
    { title: 'Logpoint…', ...atLine(askForMessage) },
    { title: 'Run to this line', keys: ['Mod+F10'], ...atLine(runTo, unlessStopped) },
  ];
}

function cursorPlace(): SourcePlace | undefined {
  const file = editor.active;
  return file && languageOf(file.path) ? { path: file.path, line: file.cursor.line } : undefined;
}

export const DEBUG: Command = {
  title: 'Debug',
  menu: 'Debug',
  keys: ['Mod+Shift+Enter', 'Mod+F5'],
  icon: Bug,
  ...onSatellite(debug, whyNotRunnable),
};

export const STEPS: Command[] = [
  step('Step over', 'next', 'F10', RedoDot),
  step('Step into', 'step', 'F11', ArrowDownToDot),
  step('Step out', 'finish', 'Shift+F11', ArrowUpFromDot),
];

export const INSTRUCTION_STEPS: Command[] = [
  step('Step over an instruction', 'nexti', 'Alt+F10', RedoDot),
  step('Step one instruction', 'stepi', 'Alt+F11', ArrowDownToDot),
];

export function unlessReversible(): string | undefined {
  return debugging.state.whyNoHistory ?? unlessStopped();
}

function reverse(title: string, motion: Motion, icon: IconNode, key?: string): Command {
  return {
    ...{ title, menu: 'Debug', section: 'reverse', keys: key ? [key] : undefined, icon },
    disabled: () => (debugging.isStepping ? debugging.state.whyNoHistory : unlessReversible()),
    run: () => debugging.resume(motion),
  };
}

export const REVERSE_STEPS: Command[] = [
  reverse('Run backwards', 'reverse-continue', StepBack, 'Shift+F4'),
  reverse('Step back', 'reverse-next', UndoDot, 'F4'),
  reverse('Step back into', 'reverse-step', ArrowUpToLine, 'Mod+Shift+F11'),
  reverse('Go back to the call', 'reverse-finish', CornerLeftUp),
];

export const PRESENT: Command = {
  title: 'Return to the present',
  menu: 'Debug',
  section: 'reverse',
  icon: ChevronLast,
  disabled: () =>
    unlessReversible() ?? (debugging.state.isInPast ? undefined : 'This is the present.'),
  run: () => debugging.resume('present'),
};

export const LEAVE: Command = {
  title: 'Leave the debugger',
  menu: 'Debug',
  icon: Unplug,
  disabled: () => (debugging.isActive ? undefined : 'Nothing is being debugged.'),
  run: () => lab.call('debug.leave', { satellite: debugging.satellite }),
};

export function askToOpenCore(core = 'core'): void {
  dialogs.open(OpenCore, { core });
}

export const REMOVE_ALL: Command = {
  title: 'Remove all breakpoints',
  menu: 'Debug',
  section: 'breakpoints',
  icon: Trash2,
  disabled: () => (marks.all.length + marks.others.length > 0 ? undefined : 'There are none.'),
  async run() {
    const { satellite } = debugging;
    for (const { id } of marks.others) await lab.call('debug.removeBreakpoint', { satellite, id });
    await marks.remove(marks.all);
  },
};

export const DEBUG_COMMANDS: Command[] = [
  DEBUG,
  {
    title: 'Open a core file…',
    menu: 'Debug',
    ...onSatellite(
      () => askToOpenCore(),
      () => (debugging.isLive ? 'Leave the debugger first.' : undefined),
    ),
  },
  LEAVE,
  ...STEPS,
  ...INSTRUCTION_STEPS,
  ...REVERSE_STEPS,
  reverse('Step back one instruction', 'reverse-stepi', UndoDot),
  PRESENT,
  ...lineCommands(cursorPlace),
  REMOVE_ALL,
];

import type { IconNode } from 'lucide';
import type { SatelliteSummary } from '../../shared/api';
import type { MenuName } from '../../shared/desktop';
import { Emitter } from '../../shared/emitter';
import { dialogs } from './dialogs.svelte';
import { DESKTOP, IS_MAC, keysOf, labelOf, typesText } from './keys';
import { attempt, notices } from './notices.svelte';
import { workspace } from './workspace.svelte';

/** Something that the user can do: in a menu, in the palette and perhaps on a key. */
export interface Command {
  title: string;
  menu: MenuName;
  /** A menu draws a line between sections. */
  section?: string;
  /** Such as `Mod+Shift+P`, where Mod is Ctrl, or Command on a Mac. The first is shown. */
  keys?: string[];
  /** More keys on a Mac, which come first. */
  macKeys?: string[];
  /** The same, for those that a browser keeps to itself. */
  macAppKeys?: string[];
  /** Keys that are only shown, because the panel with the focus takes them itself. */
  panelKeys?: string;
  /** It acts on the field that has the focus, wherever that is. */
  worksInDialog?: boolean;
  icon?: IconNode;
  /** Why it cannot be done now. */
  disabled?(): string | undefined;
  run(): unknown;
}

export const commands: Command[] = [];

/** An open menu closes then, and gives the focus back. */
export const beforeCommand = new Emitter();

export function execute(command: Command): void {
  beforeCommand.emit();
  const reason = command.disabled?.();
  if (reason) notices.tell(reason, 'error');
  else attempt(command.run());
}

/** The `disabled` and `run` of a command that acts on the window's satellite. */
export function onSatellite(
  run: (satellite: SatelliteSummary) => unknown,
  disabled?: (satellite: SatelliteSummary) => string | undefined,
): Pick<Command, 'disabled' | 'run'> {
  return {
    disabled: () =>
      workspace.satellite ? disabled?.(workspace.satellite) : 'Add a satellite first.',
    run: () => run(workspace.satellite!),
  };
}

/** Those of one section stay together, where the first of them is. */
export function sectionsOf(some: Command[]): Command[][] {
  const names = [...new Set(some.map(({ section }) => section))];
  return names.map((name) => some.filter(({ section }) => section === name));
}

function boundKeys({ keys = [], macKeys = [], macAppKeys = [] }: Command): string[] {
  if (!IS_MAC) return keys;
  return [...(DESKTOP ? macAppKeys : []), ...macKeys, ...keys].filter((each) => !typesText(each));
}

export const shownKeys = (command: Command): string | undefined =>
  boundKeys(command)[0] ?? command.panelKeys;

export function keyLabel(command: Command): string | undefined {
  const keys = shownKeys(command);
  return keys && labelOf(keys);
}

/** Control characters belong to the terminal while it has the focus. */
function isForTerminal(event: KeyboardEvent, keys: string): boolean {
  const inTerminal = event.target instanceof Element && event.target.closest('.xterm');
  return !IS_MAC && !!inTerminal && /^Mod\+[A-Z]$/.test(keys);
}

export function runShortcut(event: KeyboardEvent): void {
  const keys = keysOf(event);
  if (isForTerminal(event, keys) || dialogs.current) return;
  const bound = commands.filter((command) => boundKeys(command).includes(keys));
  if (bound.length === 0) return;
  event.preventDefault();
  event.stopPropagation();
  execute(bound.find((command) => !command.disabled?.()) ?? bound[0]);
}

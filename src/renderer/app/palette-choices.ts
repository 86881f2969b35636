import type { Findings, SearchHit } from '../../shared/api';
import { editor } from '../panels/editor/editor.svelte';
import { navigation } from '../panels/editor/language/navigation.svelte';
import { outlineOf } from '../panels/editor/language/outline';
import { commands, execute, keyLabel, type Command } from './commands';
import { lab } from './lab';
import { attempt } from './notices.svelte';

export interface Choice {
  label: string;
  detail?: string;
  keys?: string;
  choose(): void;
}

/** Those that hold every word of the query; first those that start with it. */
function matching(choices: Choice[], query: string): Choice[] {
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const leads = ({ label }: Choice): number => Number(label.toLowerCase().startsWith(wanted));
  return choices
    .filter(({ label, detail = '' }) =>
      words.every((word) => `${detail} ${label}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => leads(b) - leads(a));
}

function commandChoices(): Choice[] {
  // One that is in two menus is offered once.
  const isFirst = (command: Command): boolean =>
    commands.find(({ run }) => run === command.run) === command;
  return commands.filter(isFirst).map((command) => ({
    label: command.title,
    detail: command.disabled?.() ?? command.menu,
    keys: keyLabel(command),
    choose: () => execute(command),
  }));
}

async function fileChoices(query: string): Promise<Findings<Choice>> {
  const { found, shortfall } = await lab.call('files.findNames', { query });
  const choiceOf = (path: string): Choice => ({
    label: path.slice(path.lastIndexOf('/') + 1),
    detail: path.slice(0, path.lastIndexOf('/') + 1),
    choose: () => attempt(editor.jumpTo({ file: path })),
  });
  return { found: found.map(choiceOf), shortfall };
}

async function textChoices(query: string): Promise<Findings<Choice>> {
  if (!query) return { found: [] };
  const { found, shortfall } = await lab.call('files.findText', { query });
  const choiceOf = ({ path, line, column, text }: SearchHit): Choice => ({
    label: text,
    detail: `${path}:${line}`,
    choose: () => attempt(editor.jumpTo({ file: path, line, column })),
  });
  return { found: found.map(choiceOf), shortfall };
}

async function symbolChoices(): Promise<Choice[]> {
  const file = editor.active;
  return (await outlineOf(file)).map(({ name, detail, line, column }) => ({
    label: name,
    detail,
    choose: () => attempt(navigation.leaveFor({ file: file!.path, line, column })),
  }));
}

/** `>` leads to commands, `@` to the open file's symbols, `#` to text in the project, and anything else to files. */
export async function choicesFor(query: string): Promise<Findings<Choice>> {
  if (query.startsWith('>')) return { found: matching(commandChoices(), query.slice(1)) };
  if (query.startsWith('@')) return { found: matching(await symbolChoices(), query.slice(1)) };
  return query.startsWith('#') ? textChoices(query.slice(1)) : fileChoices(query);
}

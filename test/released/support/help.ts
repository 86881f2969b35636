/** Turns what `--help` says into a line for each thing that a command takes. */

/** Three stands for any more. */
const OPERAND_COUNTS = [0, 1, 2, 3];

function section(help: string, heading: string): string[] {
  const body = new RegExp(`^${heading}.*:\\n((?: .*\\n)+)`, 'm').exec(help)?.[1] ?? '';
  return body.split(/^ {2}(?=\S)/m).slice(1);
}

function operandCounts(help: string): string[] {
  const usage = /^Usage: .*/.exec(help)?.[0].replace('[options]', '') ?? '';
  const least = usage.match(/<.*?>/g)?.length ?? 0;
  const most = usage.includes('...') ? Infinity : (usage.match(/[<[]/g)?.length ?? 0);
  return OPERAND_COUNTS.filter((count) => count >= least && count <= most).map((count) =>
    ' OPERAND'.repeat(count),
  );
}

function optionForms(row: string): string[] {
  const [, names, argument] = /^(-[\w-]+(?:, -[\w-]+)*)(?: ([<[]))?/.exec(row)!;
  const choices = /\(choices:((?:\s+"[^"]*",?)+)/.exec(row)?.[1].match(/(?<=\s")[^"]*/g);
  const alone = argument === '<' ? [] : [''];
  const values = argument ? (choices ?? ['VALUE']).map((value) => ` ${value}`) : [];
  return names.split(', ').flatMap((name) => [...alone, ...values].map((end) => ` ${name}${end}`));
}

/** Of `sps` and of all the commands under it, such as `sps run --link dma` or `sps nm OPERAND`. */
export async function commandForms(
  helpOf: (command: string[]) => Promise<string>,
  command: string[] = [],
): Promise<string[]> {
  const help = await helpOf(command);
  const name = ['sps', ...command].join(' ');
  // An unknown command would get the help of the one above it.
  if (!help.startsWith(`Usage: ${name} `)) return [];
  const endings = [...operandCounts(help), ...section(help, 'Options').flatMap(optionForms)];
  const forms = endings.map((ending) => name + ending);
  for (const row of section(help, 'Commands')) {
    const [word] = row.split(/\s/);
    if (word !== 'help') forms.push(...(await commandForms(helpOf, [...command, word])));
  }
  return forms;
}

/** The words that the debugger's `help` lists, short forms included. */
export const debuggerWords = (help: string): string[] =>
  help.match(/^[a-z][\w-]*(, [a-z][\w-]*)*/gm)?.flatMap((names) => names.split(', ')) ?? [];

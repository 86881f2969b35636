/** `commands` ... `end`: the lines that the console carries out when a breakpoint stops the program. */
import { UserError } from '../../../shared/errors';
import { isLogpoint } from '../values/log-text';
import { countIn, type Command, type Context } from './context';

const SILENT = 'silent';
const MOST_LINES = 1000;

/** Whether every breakpoint of a stop asks that it not be announced. */
export const isSilent = (lists: string[][]): boolean =>
  lists.length > 0 && lists.every(([first]) => first === SILENT);

export const linesOf = (lists: string[][]): string[] =>
  lists.flatMap((list) => (list[0] === SILENT ? list.slice(1) : list));

/** A list that is being typed. */
export class CommandList {
  private readonly lines: string[] = [];
  /** How many `commands` within this one still wait for their `end`. */
  private depth = 0;

  constructor(private readonly ids: number[]) {}

  async take(context: Context, line: string): Promise<void> {
    if (line === 'end' && this.depth === 0) return this.close(context);
    if (line === '' || line.startsWith('#')) return;
    const [word] = line.split(/\s/);
    if (line === 'end') this.depth--;
    else if (word.startsWith('com') && 'commands'.startsWith(word)) this.depth++;
    if (this.lines.length <= MOST_LINES) this.lines.push(line);
  }

  private async close(context: Context): Promise<void> {
    const { lines, ids } = this;
    context.openList = undefined;
    if (lines.length > MOST_LINES)
      throw new UserError(`A breakpoint has at most ${MOST_LINES} commands.`);
    const commands = lines.length > 0 ? lines : undefined;
    for (const id of ids) await context.engine.breakpoints.change(id, { commands });
  }
}

function openList(context: Context, operands: string): void {
  const { breakpoints } = context.engine.state();
  if (breakpoints.length === 0) throw new UserError('There are no breakpoints. Set one first.');
  const ids = operands
    ? operands.split(/\s+/).map((word) => countIn(word))
    : [breakpoints.at(-1)!.id];
  for (const id of ids) {
    const breakpoint = breakpoints.find((each) => each.id === id);
    if (!breakpoint) throw new UserError(`There is no breakpoint ${id}.`);
    if (isLogpoint(breakpoint))
      throw new UserError(`Breakpoint ${id} only logs and never stops, so it takes no commands.`);
  }
  context.openList = new CommandList(ids);
}

export const COMMANDS_COMMAND: Command = {
  names: ['commands'],
  operands: '[N...]',
  help: 'give a breakpoint the commands that follow, up to "end"',
  run: openList,
};

import { messageOf, UserError } from '../../../shared/errors';
import { printableLines } from '../../../shared/printable';
import type { Output, StandardStreams } from '../../cp/process';
import type { Debugger } from '../debugger';
import { BREAKING_COMMANDS } from './breaking';
import { COMMANDS_COMMAND, isSilent, linesOf } from './command-lists';
import { asText, Context, type Command, type Launcher } from './context';
import { DATA_COMMANDS } from './data';
import { EXAMINING_COMMANDS } from './examine';
import { FRAME_COMMANDS } from './frames';
import { INFO_COMMAND } from './info';
import { printStop } from './reports';
import { RUNNING_COMMANDS } from './running';

export const PROMPT = '(db) ';
const LIST_PROMPT = '>';

/** How long a program may take to pause before it may be ended instead. */
const PAUSE_TIMEOUT_MS = 2000;

/** Words of gdb's that are not here, and what to do instead. */
const LACKING = new Map([
  ['return', 'A function cannot be cut short. "finish" runs it to its end.'],
  ['jump', 'To go on elsewhere, use "set $pc = ADDRESS".'],
  ['rwatch', 'Reading cannot be watched. "watch" stops at a change.'],
  ['awatch', 'Reading cannot be watched. "watch" stops at a change.'],
  ['if', 'There is no "if". Give the breakpoint a test, with "condition".'],
  ['end', '"end" closes a list that "commands" has opened, and none is open.'],
  ['silent', '"silent" can only be the first of a breakpoint\'s commands.'],
]);

const HELP: Command = {
  names: ['help', 'h'],
  operands: '[COMMAND]',
  help: 'list the commands',
  run({ print }, operands) {
    const usage = ({ names, operands = '' }: Command): string => `${names.join(', ')} ${operands}`;
    return print(
      ...(operands ? [commandNamed(operands)] : COMMANDS).map(
        (each) => `${usage(each).padEnd(36)} ${each.help}`,
      ),
    );
  },
};

const COMMANDS = [
  ...BREAKING_COMMANDS,
  COMMANDS_COMMAND,
  ...RUNNING_COMMANDS,
  ...FRAME_COMMANDS,
  ...DATA_COMMANDS,
  ...EXAMINING_COMMANDS,
  INFO_COMMAND,
  HELP,
];

function commandNamed(typed: string): Command {
  // Scripts use `pr` for `print`, though `present` begins so too.
  const word = typed === 'pr' ? 'print' : typed;
  const lacking = LACKING.get(word);
  if (lacking) throw new UserError(lacking);
  const exact = COMMANDS.filter(({ names }) => names.includes(word));
  const fitting =
    exact.length > 0 ? exact : COMMANDS.filter(({ names }) => word && names[0].startsWith(word));
  // `pri` is `print`, though `printf` begins so too.
  const stem = fitting.find((one) =>
    fitting.every(({ names }) => names[0].startsWith(one.names[0])),
  );
  if (stem) return stem;
  if (fitting.length === 0)
    throw new UserError(`There is no command "${word}". "help" lists them.`);
  throw new UserError(`"${word}" could be ${fitting.map(({ names }) => names[0]).join(' or ')}.`);
}

/** What `sps db` talks to, in its own process or in the window's lab. */
export interface CommandLine {
  /** Tells what there is to know before the first command. */
  greet(): Promise<void>;
  /** Gives the exit status once the user has left. An empty line repeats a motion. */
  execute(line: string): Promise<number | undefined>;
  /** What to ask for the next line with. It is not `PROMPT` within a list of commands. */
  prompt(): Promise<string>;
  /** Once a pause has gone unanswered, another ends the program. */
  pause(): void;
}

/** One of the console's outputs. */
class Screen {
  private readonly output: Output;
  private isMidLine = false;

  constructor(
    private readonly stream: Output | 'terminal',
    terminal?: Output,
  ) {
    this.output = stream === 'terminal' ? terminal! : stream;
  }

  async write(text: string): Promise<void> {
    if (!text) return;
    this.isMidLine = !text.endsWith('\n');
    // Ignore a closed output, or the command would fail and leave the program stopped.
    await this.output.write(Buffer.from(printableLines(text))).catch(() => {});
  }

  /** On a terminal, the prompt would erase a line that a `printf` has left unfinished. */
  async finishLine(): Promise<void> {
    if (this.isMidLine && this.stream === 'terminal') await this.write('\n');
  }
}

/** The debugger's command line, with gdb's commands. */
export class DebugConsole implements CommandLine {
  private readonly context: Context;
  private readonly screen: Screen;
  private readonly complain: Context['print'];
  private repeated?: () => Promise<void> | void;
  private pauseTimer?: NodeJS.Timeout;
  private isUnanswered = false;
  private isInterrupted = false;
  /** How many lines are being carried out: the user's, and a breakpoint's that the window has reached. */
  private busy = 0;

  constructor(
    private readonly engine: Debugger,
    launcher: Launcher,
    { output, error, terminal }: StandardStreams,
  ) {
    const errors = new Screen(error, terminal);
    this.screen = new Screen(output, terminal);
    this.context = new Context(engine, launcher, (text) => this.screen.write(text));
    this.complain = (...lines) => errors.write(asText(lines));
    engine.log = this.context.write;
    engine.pauseAsked.on(() => (this.isInterrupted = true));
    engine.changed.on(() => {
      // The window has moved the program, to a breakpoint that has commands.
      const isDue = engine.status === 'stopped' && engine.dueCommands.flat().length > 0;
      if (isDue && this.busy === 0) void this.carryOut(() => printStop(this.context));
    });
  }

  async greet(): Promise<void> {
    await this.complain(...this.engine.warnings.map((warning) => `warning: ${warning}`));
    await this.engine.settled();
    if (this.engine.stop) await printStop(this.context);
  }

  async execute(line: string): Promise<number | undefined> {
    await this.carryOut(() => this.perform(line.trim()));
    return this.context.exitStatus;
  }

  async prompt(): Promise<string> {
    return this.context.openList ? LIST_PROMPT : PROMPT;
  }

  pause(): void {
    if (this.isUnanswered) return void this.context.launcher.kill();
    this.engine.pause();
    if (!this.engine.process || this.busy === 0) return;
    this.pauseTimer ??= setTimeout(() => {
      this.isUnanswered = true;
      void this.complain('The program has not stopped yet. Control-C again ends it.');
    }, PAUSE_TIMEOUT_MS);
  }

  private async carryOut(work: () => Promise<void>): Promise<void> {
    if (this.busy++ === 0) this.isInterrupted = false;
    try {
      await work();
      await this.obeyBreakpoints();
    } catch (error) {
      await this.complain(messageOf(error));
    }
    await this.screen.finishLine();
    if (--this.busy > 0) return;
    clearTimeout(this.pauseTimer);
    this.pauseTimer = undefined;
    this.isUnanswered = false;
  }

  /** As in gdb, a command that moves the program ends its list, and the next stop's list follows. */
  private async obeyBreakpoints(): Promise<void> {
    const { engine, context } = this;
    while (engine.status === 'stopped' && engine.dueCommands.length > 0) {
      const lists = engine.dueCommands.splice(0);
      const { stops } = context;
      for (const line of linesOf(lists)) {
        if (this.isInterrupted) return isSilent(lists) ? printStop(context) : undefined;
        await this.perform(line, false);
        if (context.stops !== stops || context.exitStatus !== undefined) break;
      }
    }
  }

  private async perform(line: string, isTyped = true): Promise<void> {
    const { context } = this;
    if (context.openList) return context.openList.take(context, line);
    if (line === '') return this.repeated?.();
    if (line.startsWith('#')) return;
    if (isTyped) this.repeated = undefined;
    const [, word, operands] = /^([^\s/$*"]*)\s*(.*)$/s.exec(line)!;
    const command = commandNamed(word);
    if (isTyped && command.repeats)
      this.repeated = () => command.run(context, command.repeats!(operands));
    await command.run(context, operands);
  }
}

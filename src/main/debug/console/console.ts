import { messageOf, UserError } from '../../../shared/errors';
import { printableLines } from '../../../shared/printable';
import type { Output, StandardStreams } from '../../cp/process';
import type { Debugger } from '../debugger';
import { BREAKING_COMMANDS } from './breaking';
import { Context, type Command, type Launcher } from './context';
import { DATA_COMMANDS } from './data';
import { EXAMINING_COMMANDS } from './examine';
import { FRAME_COMMANDS } from './frames';
import { INFO_COMMAND } from './info';
import { printStop } from './reports';
import { RUNNING_COMMANDS } from './running';

/** How long a program may take to pause before it may be ended instead. */
const PAUSE_TIMEOUT_MS = 2000;

/** Words of gdb's that are not here, and what to do instead. */
const LACKING = new Map([
  ['return', 'A function cannot be cut short. "finish" runs it to its end.'],
  ['jump', 'To go on elsewhere, use "set $pc = ADDRESS".'],
  ['rwatch', 'Reading cannot be watched. "watch" stops at a change.'],
  ['awatch', 'Reading cannot be watched. "watch" stops at a change.'],
  ['commands', 'A breakpoint has no commands. "display" shows values at each stop.'],
  ['printf', 'Use "print", "output" or "echo".'],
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
  ...RUNNING_COMMANDS,
  ...FRAME_COMMANDS,
  ...DATA_COMMANDS,
  ...EXAMINING_COMMANDS,
  INFO_COMMAND,
  HELP,
];

function commandNamed(word: string): Command {
  const exact = COMMANDS.filter(({ names }) => names.includes(word));
  const fitting =
    exact.length > 0 ? exact : COMMANDS.filter(({ names }) => word && names[0].startsWith(word));
  if (fitting.length === 1) return fitting[0];
  if (fitting.length === 0)
    throw new UserError(LACKING.get(word) ?? `There is no command "${word}". "help" lists them.`);
  throw new UserError(`"${word}" could be ${fitting.map(({ names }) => names[0]).join(' or ')}.`);
}

/** What `sps db` talks to, in its own process or in the window's lab. */
export interface CommandLine {
  /** Tells what there is to know before the first command. */
  greet(): Promise<void>;
  /** Gives the exit status once the user has left. An empty line repeats a motion. */
  execute(line: string): Promise<number | undefined>;
  /** Once a pause has gone unanswered, another ends the program. */
  pause(): void;
}

function printerTo(stream: Output | 'terminal', terminal?: Output): Context['print'] {
  const output = stream === 'terminal' ? terminal! : stream;
  return async (...lines) => {
    const text = printableLines(`${lines.join('\n')}\n`);
    // Ignore a closed output, or the command would fail and leave the program stopped.
    if (lines.length > 0) await output.write(Buffer.from(text)).catch(() => {});
  };
}

/** The debugger's command line, with gdb's commands. */
export class DebugConsole implements CommandLine {
  private readonly context: Context;
  private readonly complain: Context['print'];
  private repeated?: () => Promise<void> | void;
  private pauseTimer?: NodeJS.Timeout;
  private isUnanswered = false;
  private isBusy = false;

  constructor(
    private readonly engine: Debugger,
    launcher: Launcher,
    { output, error, terminal }: StandardStreams,
  ) {
    this.context = new Context(engine, launcher, printerTo(output, terminal));
    this.complain = printerTo(error, terminal);
  }

  async greet(): Promise<void> {
    await this.complain(...this.engine.warnings.map((warning) => `warning: ${warning}`));
    await this.engine.settled();
    if (this.engine.stop) await printStop(this.context);
  }

  async execute(line: string): Promise<number | undefined> {
    const { context } = this;
    this.isBusy = true;
    try {
      await this.perform(line.trim());
    } catch (error) {
      await this.complain(messageOf(error));
    }
    clearTimeout(this.pauseTimer);
    this.pauseTimer = undefined;
    this.isBusy = this.isUnanswered = false;
    return context.exitStatus;
  }

  pause(): void {
    if (this.isUnanswered) return void this.context.launcher.kill();
    this.engine.pause();
    if (!this.engine.process || !this.isBusy) return;
    this.pauseTimer ??= setTimeout(() => {
      this.isUnanswered = true;
      void this.complain('The program has not stopped yet. Control-C again ends it.');
    }, PAUSE_TIMEOUT_MS);
  }

  private async perform(line: string): Promise<void> {
    if (line === '') return this.repeated?.();
    if (line.startsWith('#')) return;
    this.repeated = undefined;
    const [, word, operands] = /^([^\s/$*]*)\s*(.*)$/s.exec(line)!;
    const command = commandNamed(word);
    if (command.repeats)
      this.repeated = () => command.run(this.context, command.repeats!(operands));
    await command.run(this.context, operands);
  }
}

import { CommanderError, type Command } from 'commander';
import {
  EXIT_BAD_USAGE,
  EXIT_BUILD_FAILED,
  EXIT_SPS_FAILED,
  messageOf,
  UserError,
} from '../../shared/errors';
import { COMMANDS } from './commands';
import { reportFailedWrites } from './support/failed-writes';
import { tell } from './support/tell';

/** Loads only the command that was named, so that each starts quickly. */
async function chooseCommand(args: string[]): Promise<[Command, string[]]> {
  const [name, ...rest] = args;
  if (Object.hasOwn(COMMANDS, name)) {
    const { command } = await COMMANDS[name].load();
    return [command.name(`sps ${name}`).summary(COMMANDS[name].summary), rest];
  }
  const { command } = await import('./workstation');
  const list = Object.entries(COMMANDS).map(
    ([key, { summary }]) => `  ${key.padEnd(11)}${summary}`,
  );
  command.addHelpText('after', `\nCommands (each has its own --help):\n${list.join('\n')}`);
  return [command.name('sps'), args];
}

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_USAGE;
  const message = process.env.SPS_DEBUG && error instanceof Error ? error.stack : messageOf(error);
  const status = error instanceof UserError ? error.exitStatus : EXIT_SPS_FAILED;
  // Editors parse a failed build's lines, which begin with a file's name.
  if (message) tell(`${status === EXIT_BUILD_FAILED ? '' : 'sps: '}${message}\n`);
  return status;
}

async function main(): Promise<void> {
  try {
    const [command, args] = await chooseCommand(process.argv.slice(2));
    command.exitOverride().showHelpAfterError('(--help lists the options)');
    await command.parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = statusOf(error);
  }
}

reportFailedWrites();
void main();

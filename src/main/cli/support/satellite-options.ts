import { InvalidArgumentError, Option, type Command } from 'commander';
import { BOOT_METHODS, LINKS, MODELS, SPEEDS } from '../../../shared/satellite';
import type { RunOptions } from '../../lab/run/options';

/** The options of `run`, `l11` and `db`, with those that concern only what a command reports. */
export interface RunFlags extends RunOptions {
  trace?: boolean;
  stats?: string;
  wav?: string;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function memoryWords(text: string): number {
  const thousands = Number(/^(\d+)k$/i.exec(text)?.[1]);
  if (thousands >= 4 && thousands <= 124) return thousands * 1024;
  throw new InvalidArgumentError('Give words, from 4K to 28K, or to 124K on an 11/40 or 11/45.');
}

/** An address in the I/O page may be written with 16, 18 or 22 bits. */
export function octalAddress(text: string): number {
  if (!/^(0o)?[0-7]{1,9}$/.test(text)) throw new InvalidArgumentError('Give an address in octal.');
  const address = parseInt(text.replace('0o', ''), 8);
  return [0o760000, 0o17760000].includes(address & ~0o17777) ? address & 0o177777 : address;
}

function chance(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (value >= 0 && value <= 1) return value;
  throw new InvalidArgumentError('Give a chance from 0 to 1, such as 0.001.');
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser((text) => {
    if (choices.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
  });
}

/** What a machine is made of. */
export function addMachineOptions(command: Command): Command {
  return command
    .addOption(choice('--model <model>', 'the processor (default: 11/45)', MODELS))
    .option('--memory <words>', '4K to 28K words, or to 124K with memory management', memoryWords)
    .addOption(choice('--link <kind>', 'the link device (default: dl11)', LINKS))
    .option('--csr <octal>', 'its first register, if not the usual one', octalAddress)
    .option('--vector <octal>', 'its receive vector, below 400', octalAddress);
}

export function addSimulationOptions(command: Command): Command {
  return addMachineOptions(command)
    .option('--baud <rate>', "a serial line's rate (default: 9600)", wholeNumber(50, 4_000_000))
    .addOption(choice('--speed <speed>', 'period keeps the original times (default: full)', SPEEDS))
    .addOption(
      choice('--boot <how>', 'the satellite has no ROM: install its package', BOOT_METHODS),
    )
    .option('--no-clock', 'simulate a machine with no line clock')
    .option('--line-errors <p>', 'a simulated line damages each byte with this chance', chance)
    .option('--seed <n>', 'makes those errors repeat', wholeNumber(0, 2 ** 32 - 1));
}

/** Those that an editor's launch settings have too. */
export function addLaunchOptions(command: Command): Command {
  return addSimulationOptions(command)
    .option(
      '--sp <where>',
      'a name in sps.json, serial:PATH, tcp://HOST:PORT or telnet://HOST:PORT',
    )
    .option('--no-guard', 'a simulated satellite lets the program store anywhere')
    .option('--no-duplex', 'leave a serial link to the ROM, and all of memory to the program')
    .option('--block <bytes>', 'the most data moved while interrupts wait', wholeNumber(8, 4096))
    .option('--root <dir>', "the program's / (default: the current folder)")
    .option(
      '--pool <n>',
      'the most satellites to simulate for fork (default: 16)',
      wholeNumber(0, 200),
    )
    .option('--virtual-time', 'a simulated satellite skips the time that it waits for its clocks');
}

export function addRunOptions(command: Command): Command {
  return addLaunchOptions(command)
    .option('--wav <file>', "record the satellite's synthesizer")
    .option('--trace', 'show each system call on standard error')
    .option('--stats <file>', "write the link's counts as JSON");
}

import { InvalidArgumentError, Option, type Command } from 'commander';
import { existsSync } from 'node:fs';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import type { LabFile } from '../../../shared/lab-file';
import {
  BOOT_METHODS,
  LINKS,
  MODELS,
  SPEEDS,
  type BootMethod,
  type LinkKind,
  type Model,
  type Speed,
} from '../../../shared/satellite';
import type { SatelliteSpec } from '../../lab/satellite/spec';

/** What `run`, `l11` and `db` are told of the satellite. */
export interface SatelliteFlags {
  model?: Model;
  memory?: number;
  link?: LinkKind;
  boot?: BootMethod;
  csr?: number;
  vector?: number;
  baud?: number;
  speed?: Speed;
  sp?: string;
  block?: number;
  clock?: boolean;
  lineErrors?: number;
  seed?: number;
  virtualTime?: boolean;
}

export interface RunFlags extends SatelliteFlags {
  root?: string;
  pool?: number;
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

export function addRunOptions(command: Command): Command {
  return addSimulationOptions(command)
    .option(
      '--sp <where>',
      'a name in sps.json, serial:PATH, tcp://HOST:PORT or telnet://HOST:PORT',
    )
    .option('--block <bytes>', 'the most data moved while interrupts wait', wholeNumber(8, 4096))
    .option('--root <dir>', "the program's / (default: the current folder)")
    .option(
      '--pool <n>',
      'the most satellites to simulate for fork (default: 16)',
      wholeNumber(0, 200),
    )
    .option('--virtual-time', 'a simulated satellite skips the time that it waits for its clocks')
    .option('--wav <file>', "record the satellite's synthesizer")
    .option('--trace', 'show each system call on standard error')
    .option('--stats <file>', "write the link's counts as JSON");
}

/** The current folder's lab file. Its reader is loaded only if there is one. */
export async function currentLabFile(): Promise<LabFile> {
  return existsSync('sps.json')
    ? (await import('../../lab/project/lab-file')).readLabFile('.')
    : { version: 1 };
}

/** The flags laid over what the lab file says of the satellite that they name. */
export async function specFrom(
  flags: SatelliteFlags,
  defaultName?: string,
): Promise<SatelliteSpec> {
  const { model, memory, link, baud, speed, block, lineErrors, seed = 1, sp = defaultName } = flags;
  const given: SatelliteSpec = {
    model,
    memoryWords: memory,
    link,
    csr: flags.csr,
    vector: flags.vector,
    boot: flags.boot,
    baud,
    speed,
    blockBytes: block,
    virtualTime: flags.virtualTime,
    clock: flags.clock === false ? false : undefined,
    lineErrors: lineErrors === undefined ? undefined : { chance: lineErrors, seed },
  };
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  const spec: SatelliteSpec = { ...(await namedSpec(sp)), ...Object.fromEntries(defined) };
  if (spec.address && (spec.lineErrors || spec.virtualTime)) {
    const flag = spec.lineErrors ? '--line-errors' : '--virtual-time';
    throw new UserError(`${flag} needs a simulated satellite. Leave out --sp.`, EXIT_BAD_USAGE);
  }
  return spec;
}

async function namedSpec(name: string | undefined): Promise<SatelliteSpec> {
  if (name === undefined) return {};
  if (name.includes(':')) return { address: name };
  const { satelliteNamed, specOf } = await import('../../lab/project/lab-file');
  return specOf(satelliteNamed(await currentLabFile(), name));
}

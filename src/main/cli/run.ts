import { Command, Option } from 'commander';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { collect } from '../../shared/collect';
import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import { readInputFile } from '../host/files';
import { expandWildcards } from '../host/wildcards';
import { RunSettings } from '../lab/run/settings';
import { buildOrFail } from './support/build';
import { runProgram } from './support/run-program';
import { openSatellite } from './support/satellite';
import { addRunOptions, type RunFlags } from './support/satellite-options';
import { say, tell } from './support/tell';

interface Flags extends RunFlags {
  output?: string;
}

/** Named files come with their own arguments, even if those are none. */
function splitOperands(operands: string[]): Pick<Flags, 'files' | 'args'> {
  // Commander drops the "--", but it says where the files end.
  const dashes = process.argv.indexOf('--');
  const args = dashes < 0 ? undefined : process.argv.slice(dashes + 1);
  const files = operands.slice(0, operands.length - (args?.length ?? 0));
  return files.length > 0 ? { files: expandWildcards(files), args: args ?? [] } : { args };
}

async function run(operands: string[], flags: Flags): Promise<void> {
  const settings = await RunSettings.read('.', { ...flags, ...splitOperands(operands) });
  if (flags.main !== undefined) {
    if (settings.options.files)
      throw new UserError(
        '--main finds the files itself. Leave out one or the other.',
        EXIT_BAD_USAGE,
      );
    readInputFile(flags.main);
  }
  const usual = settings.options.files ? undefined : settings.projectSatellite();
  const satellite = await openSatellite(settings, flags, usual);
  try {
    const scratch = mkdtempSync(join(tmpdir(), 'sps-'));
    // Not in `finally`, which a command that must be ended by force never reaches.
    process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
    const output = resolve(flags.output ?? join(scratch, 'a.out'));
    const file = await buildOrFail(settings, satellite, output, tell);
    const args = settings.args(file.name);
    const { coreFile } = await runProgram(satellite, settings, { file, args }, flags);
    if (flags.output !== undefined) return;
    if (coreFile)
      say(`to debug it, add -g -o a.out, and then use: sps db a.out ${basename(coreFile)}`);
    else if (flags.profile) say('sps prof needs the executable too: keep it with -o a.out');
  } finally {
    await satellite.close();
  }
}

export const command = addRunOptions(new Command())
  .description("Compiles, links, loads and runs. With no FILE, runs this folder's project.")
  .usage('[options] [FILE...] [-- ARG...]')
  .argument('[files...]', 'C and assembly sources, objects and archives')
  .option('--main <file>', "with no FILE: which of the folder's programs to run")
  .option('-o, --output <file>', 'keep the executable, for db and prof')
  .option('-g, --debug', 'compile for the debugger: with checks, and without optimising')
  .option('--no-checks', 'leave the checks out of -g')
  .option('-p, --profile', 'count calls and write mon.out')
  .option('-D, --define <name[=value]>', 'define a macro', collect)
  .option('-I, --include <dir>', 'look there for headers', collect)
  .option('-l, --library <name>', 'link with libNAME.a', collect)
  .addOption(new Option('--toolchain <name>', 'the compiler').choices(['builtin', 'gcc']))
  .addHelpText('after', '\nExample:\n  sps run --model lsi-11 sort.c -- -r words.txt')
  .action(run);

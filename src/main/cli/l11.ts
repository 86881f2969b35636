import { Command } from 'commander';
import { resolve } from 'node:path';
import { EXIT_BAD_USAGE, messageOf, UserError } from '../../shared/errors';
import { printable } from '../../shared/printable';
import { readInputFile } from '../host/files';
import { readExecutableFile, type ExecutableFile } from '../lab/run/executable';
import { RunSettings } from '../lab/run/settings';
import { isAout } from '../pdp11/aout';
import { looksLikeTape, TAPE_NAME } from '../pdp11/paper-tape';
import { runProgram } from './support/run-program';
import type { TapeFlags } from './support/run-tape';
import { openSatellite } from './support/satellite';
import { addRunOptions, octalAddress } from './support/satellite-options';

function tapeIn(file: string): Uint8Array | undefined {
  try {
    const bytes = readInputFile(file);
    return looksLikeTape(bytes) || (TAPE_NAME.test(file) && !isAout(bytes)) ? bytes : undefined;
  } catch {
    // The loader of executables says what is wrong with the file.
    return undefined;
  }
}

/** Nothing is built here, so a bad file is a failure to load, and has that exit status. */
function executableIn(file: string): ExecutableFile {
  try {
    return readExecutableFile(resolve(file), file);
  } catch (error) {
    throw new UserError(printable(messageOf(error)));
  }
}

async function load(file: string, args: string[], flags: TapeFlags): Promise<void> {
  const tape = tapeIn(file);
  if (tape ? args.length > 0 : flags.start !== undefined) {
    const message = tape ? 'a paper tape takes no arguments.' : '--start is for paper tapes only.';
    throw new UserError(message, EXIT_BAD_USAGE);
  }
  if (tape) return (await import('./support/run-tape')).runTape(file, tape, flags);
  const settings = await RunSettings.read('.', flags);
  const program = { file: executableIn(file), args: [file, ...args] };
  const satellite = await openSatellite(settings, flags);
  await runProgram(satellite, settings, program, flags).finally(satellite.close);
}

export const command = addRunOptions(new Command())
  .description('Loads a program into a satellite and runs it. Options go before FILE.')
  .argument('<file>', 'an executable from ldm -m, or a paper tape for the absolute loader')
  .argument('[args...]', "the program's arguments")
  .option('--start <octal>', "where to start a paper tape's program", octalAddress)
  .passThroughOptions()
  .addHelpText('after', '\nExample:\n  sps l11 --model 11/20 a.out input.txt')
  .action(load);

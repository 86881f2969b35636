import { Command } from 'commander';
import { resolve } from 'node:path';
import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import { readInputFile } from '../host/files';
import { isAout } from '../pdp11/aout';
import { looksLikeTape } from '../pdp11/paper-tape';
import { runProgram, withSatellite } from './support/run-program';
import type { TapeFlags } from './support/run-tape';
import { addRunOptions, octalAddress } from './support/satellite-options';

/** So that a tape whose very start is damaged is still reported as a tape. */
const TAPE_NAME = /\.(lda|ptap)$/i;

function tapeIn(file: string): Uint8Array | undefined {
  try {
    const bytes = readInputFile(file);
    return looksLikeTape(bytes) || (TAPE_NAME.test(file) && !isAout(bytes)) ? bytes : undefined;
  } catch {
    // The loader of executables says what is wrong with the file.
    return undefined;
  }
}

async function load(file: string, args: string[], flags: TapeFlags): Promise<void> {
  const tape = tapeIn(file);
  if (tape ? args.length > 0 : flags.start !== undefined) {
    const message = tape ? 'a paper tape takes no arguments.' : '--start is for paper tapes only.';
    throw new UserError(message, EXIT_BAD_USAGE);
  }
  if (tape) return (await import('./support/run-tape')).runTape(file, tape, flags);
  await withSatellite(flags, (satellite) =>
    runProgram(satellite, resolve(file), [file, ...args], flags),
  );
}

export const command = addRunOptions(new Command())
  .description('Loads a program into a satellite and runs it. Options go before FILE.')
  .argument('<file>', 'an executable from ldm -m, or a paper tape for the absolute loader')
  .argument('[args...]', "the program's arguments")
  .option('--start <octal>', "where to start a paper tape's program", octalAddress)
  .passThroughOptions()
  .addHelpText('after', '\nExample:\n  sps l11 --model 11/20 a.out input.txt')
  .action(load);

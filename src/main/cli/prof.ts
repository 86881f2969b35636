import { Command } from 'commander';
import { formatProfile, parseProfile, profileByFunction } from '../cp/v6/profile';
import { functionAt } from '../cp/v6/program';
import { readInputFile } from '../host/files';
import { readExecutable } from '../toolchain/ld/executable';
import { print, say } from './support/tell';

/** With fewer samples, each is worth more than two per cent. */
const ENOUGH_TICKS = 50;

function printProfile(file: string, monFile: string): void {
  const executable = readExecutable(file);
  const profile = parseProfile(readInputFile(monFile), monFile);
  const functions = profileByFunction(profile, (pc) => functionAt(executable, pc) ?? '(unnamed)');
  print(formatProfile(functions));

  const ticks = profile.histogram.reduce((sum, cell) => sum + cell, 0);
  if (profile.counts.some(({ pc }) => pc >= executable.header.textSize)) {
    say(`${monFile} comes from another program than ${file}.`);
  } else if (ticks < ENOUGH_TICKS) {
    say(`the clock took only ${ticks} samples. For more, run longer or with --speed period.`);
  }
}

export const command = new Command()
  .description('Prints the time and the calls of each function, from a run of a cc -p program.')
  .argument('[file]', 'the program', 'a.out')
  .argument('[mon]', 'the profile that it wrote', 'mon.out')
  .addHelpText(
    'after',
    '\nExample:\n  sps cc -p prog.c\n  sps l11 --speed period a.out\n  sps prof a.out mon.out',
  )
  .action(printProfile);

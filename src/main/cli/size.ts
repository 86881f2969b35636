import { Command } from 'commander';
import { expandWildcards } from '../host/wildcards';
import { inspectFile } from '../toolchain/ld/inspect';
import { asText, listSizes } from '../toolchain/ld/listings';
import { print } from './support/tell';

export const command = new Command()
  .description('Prints the sizes of text, data and bss, in decimal bytes.')
  .argument('[files...]', 'programs, objects or archives', ['a.out'])
  .addHelpText('after', '\nExample:\n  sps size prog.o a.out')
  .action((files: string[]) => {
    print(asText(listSizes(expandWildcards(files).flatMap(inspectFile))));
  });

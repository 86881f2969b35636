import { Command } from 'commander';
import { expandWildcards } from '../host/wildcards';
import { inspectFile } from '../toolchain/ld/inspect';
import { listEach, listInstructions } from '../toolchain/ld/listings';
import { print } from './support/tell';

export const command = new Command()
  .description('Disassembles text, in the syntax of sps as. Numbers are octal.')
  .argument('[files...]', 'programs, objects or archives', ['a.out'])
  .addHelpText('after', '\nExample:\n  sps dis prog.o')
  .action((files: string[]) => {
    print(listEach(expandWildcards(files).flatMap(inspectFile), listInstructions));
  });

import { Command } from 'commander';
import { expandWildcards } from '../host/wildcards';
import { inspectFile } from '../toolchain/ld/inspect';
import { listEach, listSymbols } from '../toolchain/ld/listings';
import { print } from './support/tell';

export const command = new Command()
  .description(
    'Lists symbols with their octal values. Letters: t text, d data, b bss, a absolute, r register ' +
      '(capitals if global), C common block and its size, U undefined, w undefined but weak.',
  )
  .argument('[files...]', 'programs, objects or archives', ['a.out'])
  .option('-g', 'only global symbols')
  .option('-u', 'only undefined symbols')
  .option('-n', 'sort by value, not by name')
  .addHelpText('after', '\nExample:\n  sps nm -gn a.out')
  .action((files: string[], options: { g?: boolean; u?: boolean; n?: boolean }) => {
    const choice = { globalOnly: options.g, undefinedOnly: options.u, byValue: options.n };
    print(
      listEach(expandWildcards(files).flatMap(inspectFile), (each) => listSymbols(each, choice)),
    );
  });

import { Command } from 'commander';
import { collect } from '../../shared/collect';
import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import { writeOutputs, type WholeOutput } from '../host/output';
import { expandWildcards } from '../host/wildcards';
import { IMAGE_FORMATS, type ImageFormat } from '../toolchain/image-formats';
import { readLinkInput } from '../toolchain/ld/inputs';
import { findLibrary } from '../toolchain/ld/libraries';
import { formatLinkMap } from '../toolchain/ld/map';
import { PACKAGE_FACTS, PACKAGES } from '../toolchain/ld/packages';
import { linkProgram, programOutputs } from '../toolchain/ld/program';
import { encodeStandalone } from '../toolchain/standalone';
import { addImageOptions, formatFrom, type ImageFlags } from './support/image-options';
import { print } from './support/tell';

interface Options extends ImageFlags<ImageFormat> {
  standalone?: boolean;
  m?: boolean;
  e?: boolean;
  f?: boolean;
  o: string;
  l?: string[];
  L?: string[];
  map?: string;
}

export const command = new Command()
  .description('Links objects, archives and libc into a program for a satellite.')
  .argument('<files...>', "objects and archives: ours, GNU's or V6's")
  .option('-m', 'link in the trap handler; without it the result is an ordinary V6 program')
  .option('-e', 'emulate mul, div, ash, ashc, xor, sob and sxt')
  .option('-f', 'emulate the floating point processor')
  .option('-o <file>', 'the program; its debug file gets this name plus .dbg', 'a.out')
  .option('-l <name>', 'also search libNAME.a', collect)
  .option('-L <folder>', 'look for such libraries here, before the current folder', collect)
  .option('--map <file>', 'write a link map; - is standard output')
  .option('--standalone', 'make a program that needs no central processor, in this format:')
  .addHelpText('after', '\nExample:\n  sps ldm -me prog.o && sps l11 a.out')
  .action((files: string[], options: Options) => {
    const { standalone = false } = options;
    const format = formatFrom(options);
    if (options.format && !standalone) {
      throw new UserError(
        'only a stand-alone program has a format: add --standalone',
        EXIT_BAD_USAGE,
      );
    }
    const {
      m: trapHandler = standalone,
      o: output,
      l: libraries = [],
      L: folders = [],
      map,
    } = options;
    const packages = PACKAGES.filter((name) => options[PACKAGE_FACTS[name].option]);
    if (packages.length > 0 && !trapHandler) {
      throw new UserError('the emulation packages need the trap handler: add -m', EXIT_BAD_USAGE);
    }
    const paths = [
      ...expandWildcards(files),
      ...libraries.flatMap((name) => findLibrary(name, [...folders, '.']) ?? []),
    ];
    const program = linkProgram(
      paths.map((path) => readLinkInput(path)),
      { trapHandler, standalone, packages },
    );
    const kind = 'build product';
    const outputs: WholeOutput[] = standalone
      ? [{ path: output, kind, content: encodeStandalone(program, format, options.byte) }]
      : programOutputs(program, output, process.cwd());
    if (map === '-') print(formatLinkMap(program));
    else if (map !== undefined) outputs.push({ path: map, kind, content: formatLinkMap(program) });
    writeOutputs(outputs, paths);
  });

addImageOptions(command, IMAGE_FORMATS);

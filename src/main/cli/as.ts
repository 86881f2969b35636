import { basename, extname, resolve } from 'node:path';
import { Command } from 'commander';
import { writeOutputs } from '../host/output';
import { encodeObject } from '../pdp11/object-file';
import { assembleFile } from '../toolchain/as/assemble';

export const command = new Command()
  .description("Assembles a source in the syntax of V6's as into an object for ldm.")
  .argument('<file>', 'the source')
  .option('-o <file>', 'the object (default: the name of the source, with .o, in this folder)')
  .addHelpText('after', '\nExample:\n  sps as blink.s && sps ldm -m blink.o && sps l11 a.out')
  .action((file: string, options: { o?: string }) => {
    const output = options.o ?? `${basename(file, extname(file))}.o`;
    const inputs = [file];
    const object = assembleFile(file, { onInclude: (path) => inputs.push(path) });
    // The debugger may be run from another folder.
    const sourceFiles = object.sourceFiles.map((source) => resolve(source));
    const content = encodeObject({ ...object, sourceFiles });
    writeOutputs([{ path: output, kind: 'build product', content }], inputs);
  });

import { Command } from 'commander';
import { isatty } from 'node:tty';
import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import type { LinkChoice } from '../../shared/link-devices';
import { writeOutputs } from '../host/output';
import type { SatelliteOptions } from '../lab/run/options';
import { SPEC_DEFAULTS } from '../lab/satellite/spec';
import { octalWord } from '../pdp11/bytes';
import { checkMemorySize } from '../sim/machine';
import { buildLoader, listLoader } from '../toolchain/bootstrap';
import { encodeImage, IMAGE_FORMATS, type ImageFormat } from '../toolchain/image-formats';
import { buildRom } from '../toolchain/rom';
import { addImageOptions, formatFrom, type ImageFlags } from './support/image-options';
import { addMachineOptions } from './support/satellite-options';
import { printProduct, say } from './support/tell';

interface Flags extends SatelliteOptions, ImageFlags<ImageFormat | 'listing'> {
  o?: string;
}

function toggleInPage(choice: LinkChoice): string {
  const options = [`--link ${choice.link}`];
  if (choice.csr !== undefined) options.push(`--csr ${choice.csr.toString(8)}`);
  if (choice.vector !== undefined) options.push(`--vector ${choice.vector.toString(8)}`);
  return (
    `${listLoader(choice)}\n` +
    `Deposit these words, and start at ${buildLoader(choice).address.toString(8)}. ` +
    'Then the first run sends the package:\n' +
    `  sps run --sp serial:PORT --boot toggled ${options.join(' ')} hello.c\n`
  );
}

function writeRom(flags: Flags): void {
  const {
    model,
    memory: memoryWords,
    link,
    csr,
    vector,
    o: output,
  } = {
    ...SPEC_DEFAULTS,
    memory: SPEC_DEFAULTS.memoryWords,
    ...flags,
  };
  checkMemorySize({ model, memoryWords });
  const format = formatFrom(flags);
  const { address, bytes } = buildRom({ memoryWords, link, csr, vector });
  const content =
    format === 'listing'
      ? toggleInPage({ link, csr, vector })
      : encodeImage({ address, bytes, start: address }, format, flags.byte);
  if (output !== undefined) writeOutputs([{ path: output, kind: 'build product', content }]);
  else if (typeof content === 'string' || !isatty(1)) printProduct(content);
  else throw new UserError(`the ${format} format is binary. Name a file with -o.`, EXIT_BAD_USAGE);
  if (format !== 'listing' && isatty(2)) {
    say(`the package is ${bytes.length / 2} words, and starts at ${octalWord(address)}.`);
  }
}

export const command = addImageOptions(addMachineOptions(new Command()), [
  ...IMAGE_FORMATS,
  'listing',
])
  .description(
    'Writes the communication package for a satellite: as paper tape, SIMH commands or an EPROM ' +
      'image. The listing is of a loader to toggle in, through which `--boot toggled` sends it.',
  )
  .option('-o <file>', 'where to write it (default: standard output)')
  .addHelpText('after', '\nExample:\n  sps rom --memory 16K --link console -o rom.lda')
  .action(writeRom);

import { Command } from 'commander';
import { extractDiskImage } from '../cp/v6/extract';
import { tell } from './support/tell';

const EXAMPLE = '\nExample:\n  sps v6 extract rk0.img v6\n  sps l11 --root v6 v6/bin/sh';

export const command = new Command()
  .description('Works with your own copy of Sixth Edition UNIX.')
  .addHelpText('after', EXAMPLE);

command
  .command('extract')
  .description('Unpacks a V6 disk image, so that its programs can run with --root.')
  .argument('<image>', 'a disk image, such as an RK05 root pack')
  .argument('<dir>', 'a new or empty folder')
  .addHelpText('after', EXAMPLE)
  .exitOverride()
  .action((image: string, folder: string) => {
    const counts = extractDiskImage(image, folder);
    const devices = counts.device > 0 ? `; left out ${counts.device} devices` : '';
    tell(`Unpacked ${counts.file} files and ${counts.folder} folders into ${folder}${devices}.\n`);
  });

/** The two stages that bring the communication package into a satellite with no ROM. */
import type { LinkChoice } from '../../shared/link-devices';
import { octalWord, wordAt } from '../pdp11/bytes';
import { disassemble } from '../pdp11/disassemble';
import { placeFirmware, type PlacedFirmware } from './firmware';
import { linkSymbols } from './rom';

const LOADER_ADDRESS = 0o400;
/**
 * The bytes that the loader stores below here are never used, so it does no harm if a command meant
 * for the communication package reaches the loader first.
 */
const INSTALLER_ADDRESS = 0o40;

export function buildLoader(choice: LinkChoice): PlacedFirmware {
  return placeFirmware('loader.o', LOADER_ADDRESS, linkSymbols(choice));
}

export interface Installer {
  /** Its own bytes, whose sum it reports. */
  code: Uint8Array;
  /** All that the loader must be sent, from address 0. */
  stream: Uint8Array;
}

/** The stream ends with the loader's own bytes, up to a branch that now leads to the installer. */
export function buildInstaller(choice: LinkChoice, packageBytes: number): Installer {
  const symbols = { ...linkSymbols(choice), 'package.size': packageBytes };
  const code = placeFirmware('installer.o', INSTALLER_ADDRESS, symbols).bytes;
  const loader = buildLoader(choice);
  const branch = loader.address + loader.bytes.length - 2;
  const stream = new Uint8Array(branch + 1);
  stream.set(code, INSTALLER_ADDRESS);
  stream.set(loader.bytes.subarray(0, -2), loader.address);
  stream[branch] = (INSTALLER_ADDRESS - (branch + 2)) / 2;
  return { code, stream };
}

/** The loader's listing, with one word to a line, for toggling in. */
export function listLoader(choice: LinkChoice): string {
  const { address, bytes } = buildLoader(choice);
  const read = (at: number): number => wordAt(bytes, at - address);
  let listing = '';
  for (let at = address; at < address + bytes.length;) {
    const { words, text } = disassemble(at, read);
    for (const [index, word] of words.entries()) {
      listing += `${octalWord(at)}  ${octalWord(word)}${index === 0 ? `  ${text}` : ''}\n`;
      at += 2;
    }
  }
  return listing;
}

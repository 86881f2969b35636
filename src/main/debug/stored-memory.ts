/** Memory that is in files: a core file's, or a program's before it runs. */
import { UserError } from '../../shared/errors';
import type { Core } from '../cp/v6/core';
import type { Segment } from '../cp/v6/memory';
import type { Executable } from '../toolchain/ld/executable';
import type { MemorySource } from './memory';

interface Piece {
  address: number;
  bytes: Uint8Array;
}

function memoryOf(pieces: Piece[], whyFixed: string): MemorySource {
  const from = (address: number): Uint8Array => {
    const piece = pieces.find(
      (each) => address >= each.address && address < each.address + each.bytes.length,
    );
    return piece?.bytes.subarray(address - piece.address) ?? new Uint8Array();
  };
  return {
    readable: (address) => from(address).length,
    read: async (address, count) => from(address).subarray(0, count),
    write: () => Promise.reject(new UserError(whyFixed)),
  };
}

const textOf = ({ image, header }: Executable): Piece => ({
  address: 0,
  bytes: image.subarray(0, header.textSize),
});

export function memoryBeforeRun(executable: Executable): MemorySource {
  const { image, header, dataAddress } = executable;
  const bytes = Buffer.concat([image.subarray(header.textSize)], header.dataSize + header.bssSize);
  return memoryOf(
    [{ address: dataAddress, bytes }, textOf(executable)],
    'The program is not running.',
  );
}

export function memoryInCore(core: Core, executable: Executable): MemorySource {
  const { data, stack, separate } = core.layout;
  const pieceOf = ({ address, bytes }: Segment): Piece[] =>
    bytes > 0 ? [{ address, bytes: core.read(address, bytes)! }] : [];
  const pieces = [...pieceOf(data), ...pieceOf(stack), ...(separate ? [] : [textOf(executable)])];
  return memoryOf(pieces, 'A core file cannot be changed.');
}

/** `bytes` begin at address 0. */
export function memoryInCopy(bytes: Uint8Array): MemorySource {
  return memoryOf([{ address: 0, bytes }], 'A copy of memory cannot be changed.');
}

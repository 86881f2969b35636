import type { MemoryWindow } from '../../../shared/api';
import { wordAt } from '../../pdp11/bytes';
import { disassemble } from '../../pdp11/disassemble';
import { instructionLength } from '../../pdp11/instructions';
import type { LoadedProgram } from './loaded-program';

/** A range may begin inside an instruction. In a program's text, decoding starts at a label. */
function firstInstruction(address: number, program?: LoadedProgram): number {
  if (!program || address >= program.textBytes) return address;
  const { executable } = program;
  let at = (address - (executable.symbolAt(address)?.offset ?? 0)) & ~1;
  while (at < address) at += instructionLength(wordAt(executable.image, at));
  return at;
}

/** The instructions in `bytes`, which lie at `address`. */
export function disassembleRange(
  address: number,
  bytes: Uint8Array,
  program?: LoadedProgram,
): MemoryWindow['instructions'] {
  const end = address + bytes.length;
  const read = (at: number): number | undefined =>
    at < end ? wordAt(bytes, at - address) : undefined;
  const nameOf = (at: number): string | undefined => program?.nameOf(at);
  const instructions = [];
  for (let at = firstInstruction(address, program); at < end;) {
    const { text, words } = disassemble(at, read, { nameOf });
    instructions.push({ address: at, text });
    at += 2 * words.length;
  }
  return instructions;
}

/**
 * Finds the address that an instruction could not reach. No PDP-11 tells it, so it is worked out
 * from the instruction and the registers that the trap left. Those have been stepped for each
 * operand up to the one that failed, and the source comes first.
 */
import { WORD_MASK } from '../../pdp11/bytes';
import type { Disassembly } from '../../pdp11/disassemble';
import { decode, type Instruction } from '../../pdp11/instructions';
import { PC, SP } from '../../pdp11/registers';
import type { Memory } from '../memory';
import type { Symbols } from '../program/symbols';

const NO_MEMORY_OPERAND = /^(none|register|branch|loop|number\d|flags)$/;
const BYTE_INSTRUCTION = /^(?!sub|swab).*b$|^m[tf]ps$/;
const ONLY_ADDRESSES = /^(jmp|jsr)$/;

export interface Access {
  address: number;
  isWord: boolean;
}

/** The instruction that holds an address, read on from the start of its line or its label. */
export async function instructionAround(
  symbols: Symbols,
  memory: Memory,
  site: number,
): Promise<Disassembly | undefined> {
  const label = symbols.isText(site) ? symbols.labelAt(site) : undefined;
  let address = symbols.lineAt(site)?.start ?? (label ? site - label.offset : site & ~1);
  for (;;) {
    const instruction = await memory.instruction(address);
    address += 2 * (instruction?.words.length ?? 0);
    if (!instruction || address > site) return instruction;
  }
}

function sizeOf({ mnemonic, form }: Instruction): number {
  // Compiled code works in double precision.
  if (form.startsWith('float')) return /^(ldc|stc)/.test(mnemonic) ? 4 : 8;
  return BYTE_INSTRUCTION.test(mnemonic) ? 1 : 2;
}

/** The addresses that an instruction reaches for its operands, in order. */
export async function accessesOf(
  { address: start, words }: Disassembly,
  general: readonly number[],
  memory: Memory,
): Promise<Access[]> {
  const instruction = decode(words[0]);
  if (!instruction || NO_MEMORY_OPERAND.test(instruction.form)) return [];
  const size = sizeOf(instruction);
  const fields = instruction.form === 'double' ? [words[0] >> 6, words[0]] : [words[0]];
  const accesses: Access[] = [];
  let fetched = 1;
  for (const field of fields) {
    const [mode, register] = [(field >> 3) & 7, field & 7];
    const isDeferred = mode % 2 === 1 && mode > 1;
    const isInCode = register === PC && mode >= 2 && mode <= 3;
    const extra = mode >= 6 || isInCode ? words[fetched++] : 0;
    if (mode === 0 || (isInCode && !isDeferred)) continue;
    const step = isDeferred || (register === SP && size === 1) ? 2 : size;
    const base = register === PC ? start + 2 * fetched : general[register];
    let address: number | undefined = (base + extra - (mode >> 1 === 1 ? step : 0)) & WORD_MASK;
    if (isInCode) address = extra;
    else if (isDeferred) {
      accesses.push({ address, isWord: true });
      address = await memory.word(address);
    }
    if (address !== undefined && !ONLY_ADDRESSES.test(instruction.mnemonic))
      accesses.push({ address, isWord: size > 1 });
  }
  return accesses;
}

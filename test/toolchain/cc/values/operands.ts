/** What the next instruction will do with memory, worked out from its bits. */
import { decode, operandFields, type Instruction } from '../../../../src/main/pdp11/instructions';
import { PC, SP } from '../../../../src/main/pdp11/registers';

export interface MemoryUse {
  address: number;
  size: number;
  reads: boolean;
  writes: boolean;
}

const BYTE = /^(clr|com|inc|dec|neg|adc|sbc|tst|ror|rol|asr|asl|mov|cmp|bit|bic|bis)b$/;
const ONLY_WRITES = /^(movb?|clr[bf]?|sxt|st.*)$/;
const ONLY_READS = /^(cmp[bf]?|bitb?|tst[bf]?|mulf?|divf?|ashc?|addf|subf|modf|ld.*)$/;

function sizeFor({ mnemonic, form }: Instruction): number {
  if (mnemonic === 'stcfd' || mnemonic === 'ldcdf') return 4;
  return form.startsWith('float') ? 8 : BYTE.test(mnemonic) ? 1 : 2;
}

/** Also gives the registers as its addressing modes will leave them. */
export function memoryUses(words: Uint16Array, before: ArrayLike<number>) {
  const registers = Array.from(before).slice(0, 8);
  const word = (address: number) => words[(address & 0o177777) >> 1];
  const fetch = () => word((registers[PC] += 2) - 2);
  const first = fetch();
  const instruction = decode(first)!;
  const { mnemonic } = instruction;
  const size = sizeFor(instruction);
  const uses: MemoryUse[] = [];
  const fields = operandFields(instruction, first);
  fields.forEach((field, index) => {
    const [mode, number] = [field >> 3, field & 7];
    if (mode === 0) return;
    const isDeferred = mode > 1 && mode % 2 === 1;
    const step = isDeferred || number === PC ? 2 : number === SP ? Math.max(size, 2) : size;
    if (mode === 4 || mode === 5) registers[number] -= step;
    let address = (mode >= 6 ? fetch() : 0) + registers[number];
    if (mode === 2 || mode === 3) registers[number] += step;
    address &= 0o177777;
    if (isDeferred) {
      uses.push({ address, size: 2, reads: true, writes: false });
      address = word(address);
    }
    if (mnemonic === 'jsr' || mnemonic === 'jmp' || field === 0o27) return;
    const isLast = index === fields.length - 1;
    const reads = !isLast || !ONLY_WRITES.test(mnemonic);
    uses.push({ address, size, reads, writes: isLast && !ONLY_READS.test(mnemonic) });
  });
  return { uses, registers: registers.map((value) => value & 0o177777) };
}

/** Seeded random instructions, with operands that lean towards the edges. */
import {
  INSTRUCTIONS,
  OPCODES,
  OPERAND_BITS,
  operandFields,
  type Instruction,
} from '../../../src/main/pdp11/instructions';
import { CODE, DATA, DATA_SIZE, STACK, type State } from './harness';

const [SP, PC] = [6, 7];
const [DOUBLE, LONG, NO_TRAPS, TRACE] = [0o200, 0o100, 0o40000, 0o20];
const EDGE_WORDS = [0, 0, 1, 2, 0o177, 0o200, 0o77777, 0o100000, 0o100001, 0o177600, 0o177777];
/** Zero, the ends of the range, and around the widths of integers and of fractions. */
const EDGE_EXPONENTS = [0, 0, 1, 2, 64, 127, 128, 129, 144, 145, 152, 160, 161, 184, 192, 254, 255];
const ONLY_WRITES = ['sxt', 'stfps', 'stst', 'clrf', 'stf', 'stexp', 'stcfi', 'stcfd'];

export const EMULATED = {
  'instructions.s': INSTRUCTIONS.filter(({ mnemonic }) =>
    ['mul', 'div', 'ash', 'ashc', 'xor', 'sob', 'sxt'].includes(mnemonic),
  ),
  'floating-point.s': INSTRUCTIONS.filter(({ set }) => set === 'fp11'),
};

function operandSize({ mnemonic, form }: Instruction, status: number) {
  const float = status & DOUBLE ? 8 : 4;
  if (mnemonic === 'ldcdf' || mnemonic === 'stcfd') return 12 - float;
  if (mnemonic === 'ldcif' || mnemonic === 'stcfi') return status & LONG ? 4 : 2;
  if (mnemonic === 'stst') return 4;
  return form.startsWith('float') ? float : 2;
}

export class Cases {
  constructor(private seed: number) {}

  /** Marsaglia's xorshift. */
  below(limit: number) {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    return Math.floor(((this.seed >>> 0) / 2 ** 32) * limit);
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  word() {
    const small = (this.below(80) - 40) & 0o177777;
    return this.pick([this.pick(EDGE_WORDS), small, this.below(0o200000), this.below(0o200000)]);
  }

  float(near?: number[]) {
    if (near && this.below(4) === 0) {
      const close = [near[0] ^ this.pick([0, 0o100000, 0o200, 0o100200]), ...near.slice(1)];
      if (this.below(4)) close[this.below(4)] ^= 1 << this.below(7);
      return close;
    }
    const exponent = this.pick([this.pick(EDGE_EXPONENTS), this.below(256), 110 + this.below(60)]);
    const filler = this.pick([0, 0o177777]);
    const randomWords = this.pick([0, 1, 2, 4, 4]);
    const words = [0, 1, 2, 3].map((index) => (index < randomWords ? this.word() : filler));
    return [(this.below(2) << 15) | (exponent << 7) | (words[0] & 0o177), ...words.slice(1)];
  }

  /** Reading below sp is left out: a trap, like any interrupt, overwrites what is there. */
  private instructionWord(instruction: Instruction): number {
    const { mnemonic, opcode, form } = instruction;
    // Most of the words among cfcc and its kind are undefined.
    if (form === 'none' && this.below(8) === 0) return OPCODES.cfcc + this.below(64);
    const word = opcode + this.below(OPERAND_BITS[form] + 1);
    const [field] = operandFields(instruction, word);
    const readsBelowStack = field === 0o56 || (field === 0o46 && !ONLY_WRITES.includes(mnemonic));
    // *-(pc) takes the instruction itself for an address, where there is no memory.
    return readsBelowStack || field === 0o57 ? this.instructionWord(instruction) : word;
  }

  next(instructions: readonly Instruction[]): State {
    const instruction = this.pick(instructions);
    const word = this.instructionWord(instruction);
    const status = this.below(0o200000) & 0o147757;
    const accumulators = [this.float()];
    while (accumulators.length < 6) accumulators.push(this.float(accumulators.at(-1)));
    const registers = [...Array.from({ length: 6 }, () => this.word()), STACK, CODE];
    if (this.below(2)) registers[(word >> 6) & 4] = this.pick([0, 0o177777]);
    const memory = new Map<number, number>();
    for (const [start, size] of [
      [CODE - 8, 20],
      [DATA, DATA_SIZE],
      [STACK - 8, 24],
    ]) {
      for (let at = start; at < start + size; at += 2) memory.set(at, this.word());
    }
    const [field = 0] = operandFields(instruction, word);
    if (field >= 0o10) {
      const address = this.aim(field, operandSize(instruction, status), registers, memory);
      if (instruction.form.startsWith('float')) {
        const operand = this.float(accumulators[(word >> 6) & 3]);
        operand.forEach((part, index) => memory.set(address + 2 * index, part));
      }
    }
    memory.set(CODE, word);
    // With both a trace and a floating trap due, the hardware nests them; the package does not.
    const trace = status & NO_TRAPS && this.below(8) === 0 ? TRACE : 0;
    const ps = (this.below(0o400) & ~TRACE) | trace;
    return { registers, ps, memory, fpu: [...accumulators.flat(), status, 0o14, 0o1234] };
  }

  /** Sets the register, index and pointer of an operand, and gives the address that it will have. */
  private aim(field: number, size: number, registers: number[], memory: Map<number, number>) {
    const [mode, register] = [field >> 3, field & 7];
    const [target, pointer] = [DATA + 16, DATA + 2];
    const base = mode % 2 === 1 && mode > 1 ? pointer : target;
    memory.set(pointer, target);
    if (mode >= 6) {
      const from = register === PC ? CODE + 4 : registers[register];
      memory.set(CODE + 2, (base - from) & 0o177777);
      return target;
    }
    const step = mode === 4 ? size : mode === 5 ? 2 : 0;
    if (register < SP) {
      registers[register] = base + step;
      return target;
    }
    const address = (register === PC ? CODE + 2 : STACK) - step;
    if (mode !== 3) return address;
    memory.set(address, target);
    return target;
  }
}

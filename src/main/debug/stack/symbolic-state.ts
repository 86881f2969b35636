import { WORD_MASK } from '../../pdp11/bytes';
import type { Disassembly } from '../../pdp11/disassemble';
import { decode, operandFields, takesExtraWord, type Instruction } from '../../pdp11/instructions';
import { PC, SP } from '../../pdp11/registers';
import type { Memory } from '../memory';

/** A word's value, if that is known, and the address in real memory that it was loaded from. */
export interface SymbolicWord {
  value?: number;
  home?: number;
}

type Operand = { register: number } | { address?: number; immediate?: number };

const BYTE_OPERATION = /^(?!swab|sub|sob).*b$/;
const CHANGES_NOTHING = /^(cmpb?|bitb?|tstb?|jmp|jsr|mtps|ldfps|ldexp|ldcif)$/;
const FLOAT_FORMS = ['floatSingle', 'floatLoad', 'floatStore'];
/** Compiled code and the library keep the floating point unit in double mode. */
const DOUBLE_BYTES = 8;

function operandBytes({ mnemonic, form }: Instruction): number {
  if (FLOAT_FORMS.includes(form)) return /^(stcfd|ldcdf)$/.test(mnemonic) ? 4 : DOUBLE_BYTES;
  return BYTE_OPERATION.test(mnemonic) ? 1 : 2;
}

/** Registers and memory under symbolic execution. Stores go to `stored`, never to the program. */
export class SymbolicState {
  constructor(
    private readonly memory: Memory,
    readonly registers: SymbolicWord[],
    private readonly stored = new Map<number, SymbolicWord>(),
  ) {}

  get pc(): number | undefined {
    return this.registers[PC].value;
  }

  get sp(): number | undefined {
    return this.registers[SP].value;
  }

  /** A copy that goes on at another address. */
  at(pc: number | undefined): SymbolicState {
    return new SymbolicState(
      this.memory,
      this.registers.with(PC, { value: pc }),
      new Map(this.stored),
    );
  }

  push(word: SymbolicWord): void {
    this.step(SP, -2);
    this.store({ address: this.sp }, word);
  }

  async pop(): Promise<SymbolicWord> {
    const word = await this.load({ address: this.sp });
    this.step(SP, 2);
    return word;
  }

  /** Follows moves and sums; any other result becomes unknown. Gives the last operand's address. */
  async perform({ address, words }: Disassembly): Promise<number | undefined> {
    const [word, ...extraWords] = words;
    const instruction = decode(word)!;
    const { mnemonic, form } = instruction;
    this.registers[PC] = { value: address + 2 };
    const operands: Operand[] = [];
    const values: SymbolicWord[] = [];
    for (const field of operandFields(instruction, word)) {
      const extra = takesExtraWord(field) ? extraWords.shift() : undefined;
      operands.push(await this.locate(field, operandBytes(instruction), extra));
      if (/^(mov|add|sub)$/.test(mnemonic)) values.push(await this.load(operands.at(-1)!));
    }
    const last = operands.at(-1);
    const register = (word >> 6) & 7;
    if (form === 'sourceRegister') this.registers[register] = this.registers[register | 1] = {};
    else if (form === 'loop') this.registers[register] = {};
    else if (last && !CHANGES_NOTHING.test(mnemonic) && form !== 'floatLoad') {
      const isAccumulator = FLOAT_FORMS.includes(form) && 'register' in last;
      if (!isAccumulator) this.store(last, resultOf(mnemonic, values));
    }
    return last && 'address' in last ? last.address : undefined;
  }

  private step(register: number, by: number): void {
    const { value } = this.registers[register];
    this.registers[register] = { value: sum(value, by) };
  }

  private async locate(field: number, bytes: number, extra?: number): Promise<Operand> {
    const [mode, register] = [field >> 3, field & 7];
    const isDeferred = mode % 2 === 1 && mode > 1;
    if (mode === 0) return { register };
    if (extra !== undefined) this.step(PC, 2);
    if (extra !== undefined && mode < 6)
      return isDeferred ? { address: extra } : { immediate: extra };
    const stride = isDeferred || (bytes === 1 && register === SP) ? 2 : bytes;
    if (mode === 4 || mode === 5) this.step(register, -stride);
    const address = sum(this.registers[register].value, extra ?? 0);
    if (mode === 2 || mode === 3) this.step(register, stride);
    return { address: isDeferred ? (await this.load({ address })).value : address };
  }

  private async load(operand: Operand): Promise<SymbolicWord> {
    if ('register' in operand) return this.registers[operand.register];
    const { address, immediate } = operand;
    if (address === undefined) return { value: immediate };
    return this.stored.get(address) ?? { value: await this.memory.word(address), home: address };
  }

  private store(operand: Operand, word: SymbolicWord): void {
    if ('register' in operand) this.registers[operand.register] = word;
    else if (operand.address !== undefined) this.stored.set(operand.address & ~1, word);
  }
}

function sum(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : (a + b) & WORD_MASK;
}

function resultOf(mnemonic: string, [source, destination]: SymbolicWord[]): SymbolicWord {
  if (mnemonic === 'mov') return source;
  if (source?.value === undefined) return {};
  return { value: sum(destination.value, mnemonic === 'add' ? source.value : -source.value) };
}

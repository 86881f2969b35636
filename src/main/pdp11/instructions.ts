/** The one table of PDP-11 instructions, for the assembler, the disassembler and the simulator. */

/** Executables store each set as the bit of its place here, so add only at the end. */
export const INSTRUCTION_SETS = [
  /** Every PDP-11 has these. */
  'base',
  /** sob, sxt, xor, mark, rtt: added by the 11/40 and 11/45, and kept by the LSI-11. */
  'extended',
  /** mul, div, ash, ashc. */
  'eis',
  'fp11',
  /** mfpi, mtpi. */
  'mmu',
  /** mfpd, mtpd: the 11/45's separate data space. */
  'dataSpace',
  /** mfps, mtps: how the LSI-11 reaches a status word that has no address. */
  'statusByte',
  /** spl: the 11/45. */
  'priority',
] as const;
export type InstructionSet = (typeof INSTRUCTION_SETS)[number];

/** The bits of the first word that hold operands, for each form. Names follow the written order. */
export const OPERAND_BITS = {
  none: 0,
  /** clr dst */
  single: 0o77,
  /** mov src,dst */
  double: 0o7777,
  /** rts r */
  register: 0o7,
  /** jsr r,dst */
  registerDestination: 0o777,
  /** mul src,r: the register is still in bits 8 to 6. */
  sourceRegister: 0o777,
  /** br label: a signed count of words. */
  branch: 0o377,
  /** sob r,label: a count of words backwards. */
  loop: 0o777,
  number3: 0o7,
  number6: 0o77,
  number8: 0o377,
  /** The N, Z, V and C bits to clear or set. */
  flags: 0o17,
  /** clrf fdst: mode 0 is an accumulator. */
  floatSingle: 0o77,
  /** addf fsrc,ac */
  floatLoad: 0o377,
  /** stf ac,fdst */
  floatStore: 0o377,
  /** ldcif src,ac: mode 0 is a general register. */
  integerLoad: 0o377,
  /** stcfi ac,dst */
  integerStore: 0o377,
} as const;
export type OperandForm = keyof typeof OPERAND_BITS;

/** The operand fields `$n`, `*$address` and `address`. */
export const IMMEDIATE = 0o27;
export const ABSOLUTE = 0o37;
export const RELATIVE = 0o67;

const TABLE = [
  ['halt', 0o000000, 'none', 'base'],
  ['wait', 0o000001, 'none', 'base'],
  ['rti', 0o000002, 'none', 'base'],
  ['bpt', 0o000003, 'none', 'base'],
  ['iot', 0o000004, 'none', 'base'],
  ['reset', 0o000005, 'none', 'base'],
  ['rtt', 0o000006, 'none', 'extended'],
  ['jmp', 0o000100, 'single', 'base'],
  ['rts', 0o000200, 'register', 'base'],
  ['spl', 0o000230, 'number3', 'priority'],
  ['ccc', 0o000240, 'flags', 'base'],
  ['scc', 0o000260, 'flags', 'base'],
  ['swab', 0o000300, 'single', 'base'],
  ['br', 0o000400, 'branch', 'base'],
  ['bne', 0o001000, 'branch', 'base'],
  ['beq', 0o001400, 'branch', 'base'],
  ['bge', 0o002000, 'branch', 'base'],
  ['blt', 0o002400, 'branch', 'base'],
  ['bgt', 0o003000, 'branch', 'base'],
  ['ble', 0o003400, 'branch', 'base'],
  ['jsr', 0o004000, 'registerDestination', 'base'],
  ['clr', 0o005000, 'single', 'base'],
  ['com', 0o005100, 'single', 'base'],
  ['inc', 0o005200, 'single', 'base'],
  ['dec', 0o005300, 'single', 'base'],
  ['neg', 0o005400, 'single', 'base'],
  ['adc', 0o005500, 'single', 'base'],
  ['sbc', 0o005600, 'single', 'base'],
  ['tst', 0o005700, 'single', 'base'],
  ['ror', 0o006000, 'single', 'base'],
  ['rol', 0o006100, 'single', 'base'],
  ['asr', 0o006200, 'single', 'base'],
  ['asl', 0o006300, 'single', 'base'],
  ['mark', 0o006400, 'number6', 'extended'],
  ['mfpi', 0o006500, 'single', 'mmu'],
  ['mtpi', 0o006600, 'single', 'mmu'],
  ['sxt', 0o006700, 'single', 'extended'],
  ['mov', 0o010000, 'double', 'base'],
  ['cmp', 0o020000, 'double', 'base'],
  ['bit', 0o030000, 'double', 'base'],
  ['bic', 0o040000, 'double', 'base'],
  ['bis', 0o050000, 'double', 'base'],
  ['add', 0o060000, 'double', 'base'],
  ['mul', 0o070000, 'sourceRegister', 'eis'],
  ['div', 0o071000, 'sourceRegister', 'eis'],
  ['ash', 0o072000, 'sourceRegister', 'eis'],
  ['ashc', 0o073000, 'sourceRegister', 'eis'],
  ['xor', 0o074000, 'registerDestination', 'extended'],
  ['sob', 0o077000, 'loop', 'extended'],
  ['bpl', 0o100000, 'branch', 'base'],
  ['bmi', 0o100400, 'branch', 'base'],
  ['bhi', 0o101000, 'branch', 'base'],
  ['blos', 0o101400, 'branch', 'base'],
  ['bvc', 0o102000, 'branch', 'base'],
  ['bvs', 0o102400, 'branch', 'base'],
  ['bcc', 0o103000, 'branch', 'base'],
  ['bcs', 0o103400, 'branch', 'base'],
  ['emt', 0o104000, 'number8', 'base'],
  ['trap', 0o104400, 'number8', 'base'],
  ['clrb', 0o105000, 'single', 'base'],
  ['comb', 0o105100, 'single', 'base'],
  ['incb', 0o105200, 'single', 'base'],
  ['decb', 0o105300, 'single', 'base'],
  ['negb', 0o105400, 'single', 'base'],
  ['adcb', 0o105500, 'single', 'base'],
  ['sbcb', 0o105600, 'single', 'base'],
  ['tstb', 0o105700, 'single', 'base'],
  ['rorb', 0o106000, 'single', 'base'],
  ['rolb', 0o106100, 'single', 'base'],
  ['asrb', 0o106200, 'single', 'base'],
  ['aslb', 0o106300, 'single', 'base'],
  ['mtps', 0o106400, 'single', 'statusByte'],
  ['mfpd', 0o106500, 'single', 'dataSpace'],
  ['mtpd', 0o106600, 'single', 'dataSpace'],
  ['mfps', 0o106700, 'single', 'statusByte'],
  ['movb', 0o110000, 'double', 'base'],
  ['cmpb', 0o120000, 'double', 'base'],
  ['bitb', 0o130000, 'double', 'base'],
  ['bicb', 0o140000, 'double', 'base'],
  ['bisb', 0o150000, 'double', 'base'],
  ['sub', 0o160000, 'double', 'base'],
  ['cfcc', 0o170000, 'none', 'fp11'],
  ['setf', 0o170001, 'none', 'fp11'],
  ['seti', 0o170002, 'none', 'fp11'],
  ['setd', 0o170011, 'none', 'fp11'],
  ['setl', 0o170012, 'none', 'fp11'],
  ['ldfps', 0o170100, 'single', 'fp11'],
  ['stfps', 0o170200, 'single', 'fp11'],
  ['stst', 0o170300, 'single', 'fp11'],
  ['clrf', 0o170400, 'floatSingle', 'fp11'],
  ['tstf', 0o170500, 'floatSingle', 'fp11'],
  ['absf', 0o170600, 'floatSingle', 'fp11'],
  ['negf', 0o170700, 'floatSingle', 'fp11'],
  ['mulf', 0o171000, 'floatLoad', 'fp11'],
  ['modf', 0o171400, 'floatLoad', 'fp11'],
  ['addf', 0o172000, 'floatLoad', 'fp11'],
  ['ldf', 0o172400, 'floatLoad', 'fp11'],
  ['subf', 0o173000, 'floatLoad', 'fp11'],
  ['cmpf', 0o173400, 'floatLoad', 'fp11'],
  ['stf', 0o174000, 'floatStore', 'fp11'],
  ['divf', 0o174400, 'floatLoad', 'fp11'],
  ['stexp', 0o175000, 'integerStore', 'fp11'],
  ['stcfi', 0o175400, 'integerStore', 'fp11'],
  ['stcfd', 0o176000, 'floatStore', 'fp11'],
  ['ldexp', 0o176400, 'integerLoad', 'fp11'],
  ['ldcif', 0o177000, 'integerLoad', 'fp11'],
  ['ldcdf', 0o177400, 'floatLoad', 'fp11'],
] as const satisfies readonly (readonly [string, number, OperandForm, InstructionSet])[];

/** DEC's name. `ccc` and `scc` stand for all of 0240 to 0257 and 0260 to 0277, `nop` included. */
export type Mnemonic = (typeof TABLE)[number][0];

export interface Instruction {
  readonly mnemonic: Mnemonic;
  /** The first word with its operand bits clear. */
  readonly opcode: number;
  readonly form: OperandForm;
  readonly set: InstructionSet;
}

/** In order of opcode. */
export const INSTRUCTIONS: readonly Instruction[] = TABLE.map(([mnemonic, opcode, form, set]) => ({
  mnemonic,
  opcode,
  form,
  set,
}));

export const OPCODES = Object.fromEntries(
  INSTRUCTIONS.map(({ mnemonic, opcode }) => [mnemonic, opcode]),
) as Readonly<Record<Mnemonic, number>>;

/** The suffixes of `clc`, `sen` and their kind, with the bit that each one changes. */
export const FLAG_BITS = { c: 0o1, v: 0o2, z: 0o4, n: 0o10 } as const;

const NO_INSTRUCTION = 0xff;
const rowOfWord = new Uint8Array(0o200000).fill(NO_INSTRUCTION);
INSTRUCTIONS.forEach(({ opcode, form }, row) => {
  rowOfWord.fill(row, opcode, opcode + OPERAND_BITS[form] + 1);
});

/** The instruction that begins with this word; `undefined` if the word is reserved on every model. */
export function decode(word: number): Instruction | undefined {
  const row = rowOfWord[word];
  return row === NO_INSTRUCTION ? undefined : INSTRUCTIONS[row];
}

/** The six-bit mode and register fields of an instruction, in the order that they are evaluated. */
export function operandFields({ form }: Instruction, word: number): number[] {
  switch (form) {
    case 'double':
      return [(word >> 6) & 0o77, word & 0o77];
    case 'single':
    case 'registerDestination':
    case 'sourceRegister':
    case 'floatSingle':
    case 'floatLoad':
    case 'floatStore':
    case 'integerLoad':
    case 'integerStore':
      return [word & 0o77];
    default:
      return [];
  }
}

/** Whether a mode and register field takes a word after the instruction. */
export function takesExtraWord(field: number): boolean {
  return field >= 0o60 || field === 0o27 || field === 0o37;
}

/** The length in bytes of the instruction that begins with this word; 2 for a reserved word. */
export function instructionLength(word: number): number {
  const instruction = decode(word);
  return instruction ? 2 + 2 * operandFields(instruction, word).filter(takesExtraWord).length : 2;
}

/**
 * The set beyond the base that a program needs in order to execute this word. `setd` and `seti`
 * need none: start-up code has them even with no floating point, so their traps are ignored.
 */
export function optionalSetOf(word: number): InstructionSet | undefined {
  const set = decode(word)?.set;
  return set === 'base' || word === OPCODES.setd || word === OPCODES.seti ? undefined : set;
}

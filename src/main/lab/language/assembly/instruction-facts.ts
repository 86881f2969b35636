/** What each instruction does, and what it leaves in the flags. */
import type { Mnemonic } from '../../../pdp11/instructions';

export const UNCHANGED = 'unchanged';
export const CLEARED = 'cleared';
export const SET = 'set';

/** What becomes of N, Z, V and C. */
export type Flags = readonly [n: string, z: string, v: string, c: string];

export interface Facts {
  does: string;
  flags: Flags;
  /** The flags are those of the floating point status, or those and the processor's alike. */
  flagsOf?: 'floating point' | 'both';
}

const all = (effect: string): Flags => [effect, effect, effect, effect];
const byResult = (v: string, c: string): Flags => [
  'set if the result is negative',
  'set if the result is 0',
  v,
  c,
];

const OVERFLOW = 'set if the signed result overflows';
const BORROW = 'set if there is a borrow';
const NONE = all(UNCHANGED);
const LOGICAL = byResult(CLEARED, UNCHANGED);
const TEST = byResult(CLEARED, CLEARED);
const ZERO: Flags = [CLEARED, SET, CLEARED, CLEARED];
const SUM = byResult(OVERFLOW, 'set if there is a carry');
const DIFFERENCE = byResult(OVERFLOW, BORROW);
const SHIFT = byResult('N xor C, after the shift', 'the bit shifted out');
const LONG_SHIFT = byResult('set if the sign changed at any step', 'the last bit shifted out');
const FROM_VECTOR = all('from the vector');
const FROM_STACK = all('from the stack');
const FLOAT_RESULT = byResult('set if the exponent overflows', CLEARED);

const plain = (does: string, flags = NONE): Facts => ({ does, flags });
const branch = (when: string): Facts => plain(`Branches if ${when}.`);
const trap = (vector: string, use: string): Facts =>
  plain(`Pushes the status and pc, and goes through vector ${vector}. ${use}`, FROM_VECTOR);
const float = (does: string, flags = NONE): Facts => ({ does, flags, flagsOf: 'floating point' });

/** Those that also have a form for bytes, with `b` after the name. */
const SIZED = {
  mov: plain('Copies src to dst.', LOGICAL),
  cmp: plain('Works out src − dst, the reverse of sub, for the flags alone.', DIFFERENCE),
  bit: plain('Works out src & dst, for the flags alone.', LOGICAL),
  bic: plain('Clears the bits of dst that are set in src.', LOGICAL),
  bis: plain('Sets the bits of dst that are set in src.', LOGICAL),
  clr: plain('Clears dst.', ZERO),
  com: plain('Inverts each bit of dst.', byResult(CLEARED, SET)),
  inc: plain('Adds 1 to dst.', byResult(OVERFLOW, UNCHANGED)),
  dec: plain('Subtracts 1 from dst.', byResult(OVERFLOW, UNCHANGED)),
  neg: plain('Negates dst.', byResult(OVERFLOW, 'set unless the result is 0')),
  adc: plain('Adds C to dst.', SUM),
  sbc: plain('Subtracts C from dst.', DIFFERENCE),
  tst: plain('Sets the flags by dst.', TEST),
  ror: plain('Rotates dst right by one bit, through C.', SHIFT),
  rol: plain('Rotates dst left by one bit, through C.', SHIFT),
  asr: plain('Shifts dst right by one bit, and keeps its sign.', SHIFT),
  asl: plain('Shifts dst left by one bit.', SHIFT),
};

type Sized = keyof typeof SIZED;

function forBytes([name, { does, flags }]: [string, Facts]): [string, Facts] {
  const note = name === 'mov' ? ' A register as dst gets the sign in its high byte.' : '';
  return [`${name}b`, { does: `${does} Works on bytes.${note}`, flags }];
}

const BYTES = Object.fromEntries(Object.entries(SIZED).map(forBytes)) as Record<`${Sized}b`, Facts>;

export const INSTRUCTION_FACTS: Readonly<Record<Mnemonic, Facts>> = {
  ...SIZED,
  ...BYTES,
  add: plain('Adds src to dst.', SUM),
  sub: plain('Subtracts src from dst.', DIFFERENCE),
  xor: plain('Inverts the bits of dst that are set in the register.', LOGICAL),
  swab: plain('Swaps the two bytes of dst.', [
    'set if the new low byte is negative',
    'set if the new low byte is 0',
    'cleared, but unchanged on the 11/20',
    CLEARED,
  ]),
  sxt: plain('Sets dst to −1 if N is set, and else to 0.', [
    UNCHANGED,
    'set if N is clear',
    CLEARED,
    UNCHANGED,
  ]),
  mul: plain(
    'Multiplies the register by src, signed. An even register gets the high word and the next the low; an odd one gets the low word.',
    byResult(CLEARED, 'set if the product does not fit in 16 bits'),
  ),
  div: plain(
    'Divides the 32 bits in an even register and the next by src, signed. The first gets the quotient and the second the remainder.',
    byResult('set if src is 0, or the quotient does not fit', 'set if src is 0'),
  ),
  ash: plain(
    'Shifts the register left by src, from −32 to 31. A negative count shifts right, and keeps the sign.',
    LONG_SHIFT,
  ),
  ashc: plain('As ash, on the 32 bits in an even register and the next.', LONG_SHIFT),

  br: plain('Branches. A branch reaches 128 words back and 127 on.'),
  bne: branch('not equal: Z is clear'),
  beq: branch('equal: Z is set'),
  bge: branch('greater or equal, signed: N equals V'),
  blt: branch('less, signed: N differs from V'),
  bgt: branch('greater, signed: Z is clear, and N equals V'),
  ble: branch('less or equal, signed: Z is set, or N differs from V'),
  bpl: branch('plus: N is clear'),
  bmi: branch('minus: N is set'),
  bhi: branch('higher, unsigned: C and Z are clear'),
  blos: branch('lower or the same, unsigned: C or Z is set'),
  bvc: branch('V is clear'),
  bvs: branch('V is set'),
  bcc: branch('C is clear: higher or the same, unsigned, or a system call has succeeded'),
  bcs: branch('C is set: lower, unsigned, or a system call has failed'),
  sob: plain(
    'Subtracts 1 from the register, and unless it is then 0 goes back, by up to 63 words.',
  ),
  jmp: plain("Jumps to dst's address."),
  jsr: plain("Pushes the register, puts the return address in it, and jumps to dst's address."),
  rts: plain('Jumps to the address in the register, and pops the register.'),
  mark: plain('Executed on the stack, drops n words of arguments, jumps to r5 and pops r5.'),

  emt: trap('30', 'The handler reads n from the instruction.'),
  trap: trap('34', 'As sys, it makes system call n.'),
  bpt: trap('14', 'Debuggers use it as a breakpoint.'),
  iot: trap('20', 'Under SPS it ends the program with a core file.'),
  rti: plain('Returns from an interrupt or a trap: pops pc and the status.', FROM_STACK),
  rtt: plain('As rti, but a trace trap waits until the next instruction is done.', FROM_STACK),
  halt: plain('Stops the processor. Under SPS the program ends with a core file.'),
  wait: plain('Waits for an interrupt.'),
  reset: plain('Resets every device on the bus, which turns their interrupts off.'),
  spl: plain("Sets the processor's priority to n."),
  ccc: plain('Clears all four flags.', all(CLEARED)),
  scc: plain('Sets all four flags.', all(SET)),
  mfps: plain("Copies the status word's low byte to dst.", LOGICAL),
  mtps: plain('Copies a byte to the status word, but for the T bit.', all('from the operand')),
  mfpi: plain("Pushes a word of the previous mode's instruction space.", LOGICAL),
  mtpi: plain("Pops a word into the previous mode's instruction space.", LOGICAL),
  mfpd: plain("Pushes a word of the previous mode's data space.", LOGICAL),
  mtpd: plain("Pops a word into the previous mode's data space.", LOGICAL),

  cfcc: plain("Copies the floating point flags to the processor's.", all('from its namesake')),
  setf: float('Makes floating point numbers 2 words long.'),
  setd: float('Makes floating point numbers 4 words long.'),
  seti: float('Makes conversions take and give integers of 16 bits.'),
  setl: float('Makes conversions take and give integers of 32 bits.'),
  ldfps: float('Loads the floating point status.', all('from the operand')),
  stfps: float('Stores the floating point status.'),
  stst: float('Stores the code of the last floating point exception, and its address.'),
  clrf: float('Clears fdst.', ZERO),
  tstf: float('Sets the floating point flags by fdst.', TEST),
  absf: float('Makes fdst positive.', [CLEARED, TEST[1], CLEARED, CLEARED]),
  negf: float('Negates fdst.', TEST),
  ldf: float('Copies fsrc to the accumulator.', TEST),
  stf: float('Copies the accumulator to fdst.'),
  addf: float('Adds fsrc to the accumulator.', FLOAT_RESULT),
  subf: float('Subtracts fsrc from the accumulator.', FLOAT_RESULT),
  mulf: float('Multiplies the accumulator by fsrc.', FLOAT_RESULT),
  divf: float('Divides the accumulator by fsrc.', FLOAT_RESULT),
  modf: float(
    "Multiplies the accumulator by fsrc, and keeps the product's fraction. After an even accumulator, the next gets the whole part.",
    FLOAT_RESULT,
  ),
  cmpf: float('Works out fsrc − the accumulator, for the floating point flags alone.', TEST),
  ldcdf: float('Loads a number of the other length, and converts it.', FLOAT_RESULT),
  stcfd: float('Stores the accumulator as a number of the other length.', FLOAT_RESULT),
  ldcif: float('Loads an integer, and converts it to floating point.', TEST),
  ldexp: float("Sets the accumulator's exponent to src.", FLOAT_RESULT),
  stcfi: {
    does: 'Stores the accumulator as an integer, cut towards 0.',
    flags: byResult(CLEARED, 'set if it does not fit'),
    flagsOf: 'both',
  },
  stexp: { does: "Stores the accumulator's exponent.", flags: TEST, flagsOf: 'both' },
};

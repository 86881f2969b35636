/** PDP-11 instructions, as the code generator sees them. */
import type { Position, Slot } from '../ir/ir';
import type { Locator } from '../ir/locator';
import { FR0, type Operand, R0, R1, SP, steps } from './operands';

/** Sets of registers and condition codes are masks; bit N is register N. */
const NZ = 1 << 12;
export const V = 1 << 13;
export const C = 1 << 14;
export const NZV = NZ | V;
export const FLAGS = NZV | C;
export const bit = (register: number): number => 1 << register;
export const PAIR = bit(R0) | bit(R1);
/** What a call may change. */
export const SCRATCH = PAIR | bit(FR0);

export function registersIn(mask: number): number[] {
  const found: number[] = [];
  for (let rest = mask; rest; rest &= rest - 1) found.push(31 - Math.clz32(rest & -rest));
  return found;
}

interface Traits {
  /** What it does with its last operand. */
  dst: 'read' | 'write' | 'modify';
  /** Of an operand in memory, in bytes. */
  size: number;
  sets: number;
  tests: number;
  /** It leaves N and Z as a `tst` of its result would. */
  testsResult: boolean;
  clearsV: boolean;
  /** It does nothing but give its result and set the condition codes. */
  isPure: boolean;
  /** This operand, if a register, cannot be replaced by memory. */
  needsRegister: 'src' | 'dst' | undefined;
}

const traits = (given: Partial<Traits>): Traits => ({
  dst: 'read',
  size: 2,
  sets: 0,
  tests: 0,
  testsResult: false,
  clearsV: false,
  isPure: false,
  needsRegister: undefined,
  ...given,
});
const arithmetic = (given: Partial<Traits> = {}): Traits =>
  traits({ dst: 'modify', sets: FLAGS, testsResult: true, isPure: true, ...given });
const logical = (given: Partial<Traits> = {}): Traits =>
  arithmetic({ sets: NZV, clearsV: true, ...given });
const test = (given: Partial<Traits> = {}): Traits =>
  traits({ sets: FLAGS, isPure: true, ...given });
const extended = arithmetic({ testsResult: false, needsRegister: 'dst' });
const floating = (given: Partial<Traits> = {}): Traits =>
  traits({ dst: 'modify', size: 8, ...given });
const floatArithmetic = floating({ needsRegister: 'dst' });

export const TRAITS = {
  mov: logical({ dst: 'write' }),
  movb: logical({ dst: 'write', size: 1, needsRegister: 'dst' }),
  clr: logical({ dst: 'write', sets: FLAGS }),
  clrb: logical({ size: 1, sets: FLAGS }),
  add: arithmetic(),
  sub: arithmetic(),
  inc: arithmetic({ sets: NZV }),
  dec: arithmetic({ sets: NZV }),
  incb: arithmetic({ sets: NZV, size: 1 }),
  decb: arithmetic({ sets: NZV, size: 1 }),
  neg: arithmetic(),
  negb: arithmetic({ size: 1 }),
  com: logical({ sets: FLAGS }),
  comb: logical({ sets: FLAGS, size: 1 }),
  adc: arithmetic({ tests: C }),
  sbc: arithmetic({ tests: C }),
  asl: arithmetic(),
  asr: arithmetic(),
  rol: arithmetic({ tests: C }),
  ror: arithmetic({ tests: C }),
  swab: arithmetic({ testsResult: false }),
  bic: logical(),
  bis: logical(),
  bicb: logical({ size: 1 }),
  bisb: logical({ size: 1 }),
  xor: logical({ needsRegister: 'src' }),
  sxt: logical({ dst: 'write', tests: NZ, clearsV: false }),
  cmp: test(),
  cmpb: test({ size: 1 }),
  tst: test(),
  tstb: test({ size: 1 }),
  bit: test({ sets: NZV }),
  bitb: test({ sets: NZV, size: 1 }),
  clc: test({ sets: C }),
  ash: arithmetic({ needsRegister: 'dst' }),
  ashc: extended,
  mul: extended,
  div: extended,

  movf: floating({ dst: 'write' }),
  clrf: floating({ dst: 'write' }),
  negf: floating(),
  tstf: floating({ dst: 'read' }),
  addf: floatArithmetic,
  subf: floatArithmetic,
  mulf: floatArithmetic,
  divf: floatArithmetic,
  cmpf: floating({ dst: 'read', needsRegister: 'dst' }),
  movof: floating({ dst: 'write', size: 4, needsRegister: 'dst' }),
  movfo: floating({ dst: 'write', size: 4, needsRegister: 'src' }),
  movif: floating({ dst: 'write', size: 2, needsRegister: 'dst' }),
  movfi: floating({ dst: 'write', size: 2, needsRegister: 'src', sets: FLAGS }),
  /** `movif` and `movfi` of a long, between `setl` and `seti`. */
  movlf: floating({ dst: 'write', size: 4, needsRegister: 'dst' }),
  movfl: floating({ dst: 'write', size: 4, needsRegister: 'src', sets: FLAGS }),
  cfcc: traits({ size: 8, sets: FLAGS }),

  label: traits({}),
  jump: traits({}),
  branch: traits({}),
  sob: traits({ dst: 'modify' }),
  /** Jumps through the table of its `targets`. */
  table: traits({}),
  call: traits({ sets: FLAGS }),
  /** The whole epilogue. */
  return: traits({}),
  unreachable: traits({}),
  /** Only changes the depth of the stack. */
  adjust: traits({ sets: FLAGS }),
  /** Gives the address of the slot `src`. */
  address: arithmetic({ dst: 'write', testsResult: false }),
  /** Adds the register from which slots are addressed. */
  addFrame: arithmetic({ testsResult: false }),
  asm: traits({ sets: FLAGS }),
};

export type Opcode = keyof typeof TRAITS;

/** As in the names of the branches. */
export type BranchCondition =
  'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge' | 'lo' | 'los' | 'hi' | 'his' | 'mi' | 'pl';

export const INVERSE: Record<BranchCondition, BranchCondition> = {
  eq: 'ne',
  ne: 'eq',
  lt: 'ge',
  ge: 'lt',
  le: 'gt',
  gt: 'le',
  lo: 'his',
  his: 'lo',
  los: 'hi',
  hi: 'los',
  mi: 'pl',
  pl: 'mi',
};

const TESTED_BY: Record<BranchCondition, number> = {
  eq: NZ,
  ne: NZ,
  mi: NZ,
  pl: NZ,
  lt: NZV,
  ge: NZV,
  le: NZV,
  gt: NZV,
  lo: C,
  his: C,
  los: NZ | C,
  hi: NZ | C,
};

export interface Insn {
  op: Opcode;
  src: Operand | undefined;
  /** Also the operand of an instruction that has only one. */
  dst: Operand | undefined;
  /** Of a label, or where a jump or a branch goes. */
  label: string | undefined;
  condition: BranchCondition | undefined;
  targets: string[] | undefined;
  asm: { template: string; operands?: Operand[] } | undefined;
  /** Real registers that it uses without naming them. */
  alsoReads: number;
  alsoWrites: number;
  /** Bytes by which the stack grows, beside what the operands push and pop. */
  growth: number;
  /** Bytes of arguments on the stack as the instruction starts. */
  depth: number;
  /** The next instruction needs its carry, even if none needs its result. */
  givesCarry: boolean;
  /** An estimate of how often it runs, from the depth of its loop. */
  weight: number;
  position: Position | undefined;
  /** Where the variables are before it runs; only with `-g -O`. */
  locator: Locator<Operand> | undefined;
  /** Of a branch: registers, dead at its target, that are not what the locators there expect. */
  spoils: number;
}

/** Takes the depth, weight, position and locator of `near`. */
export function newInsn(
  near: Pick<Insn, 'depth' | 'weight' | 'position'> & Partial<Pick<Insn, 'locator'>>,
  op: Opcode,
  src?: Operand,
  dst?: Operand,
): Insn {
  const { depth, weight, position, locator } = near;
  return {
    op,
    src,
    dst,
    label: undefined,
    condition: undefined,
    targets: undefined,
    asm: undefined,
    alsoReads: 0,
    alsoWrites: 0,
    growth: 0,
    depth,
    givesCarry: false,
    weight,
    position,
    locator,
    spoils: 0,
  };
}

export interface MachineFunction {
  code: Insn[];
  /** Virtual registers have numbers below this. */
  registerCount: number;
  floatRegisters: Set<number>;
  /** Virtual registers that start as a copy of a parameter, and may stay in its place. */
  homes: Map<number, Operand>;
  /** Slots that spilled registers write to. A parameter among them no longer holds its argument. */
  reusedSlots: Set<Slot>;
  /** Its instructions have locators. */
  tracksValues: boolean;
  hasFramePointer: boolean;
  /** It moves `sp` by amounts that only the running program knows. */
  allocates: boolean;
  /** Labels of floating constants, by their bits. */
  literals: Map<bigint, string>;
  newLabel(): string;
}

export const endsFlow = ({ op }: Insn): boolean =>
  op === 'jump' || op === 'table' || op === 'return' || op === 'unreachable';

export const isControl = (insn: Insn): boolean =>
  insn.op === 'label' || insn.op === 'branch' || endsFlow(insn);

export function targetsOf(insn: Insn): string[] {
  return insn.targets ?? (insn.label && insn.op !== 'label' ? [insn.label] : []);
}

/** The instructions from `start` up to `end`, and the indexes of the blocks that may follow. */
export interface BasicBlock {
  start: number;
  end: number;
  successors: number[];
}

export function basicBlocksOf(code: Insn[]): BasicBlock[] {
  const blocks: BasicBlock[] = [];
  const blockOf = new Map<string, number>();
  code.forEach((insn, index) => {
    const previous = code[index - 1];
    if (!previous || insn.op === 'label' || previous.op === 'branch' || endsFlow(previous))
      blocks.push({ start: index, end: index, successors: [] });
    if (insn.op === 'label') blockOf.set(insn.label!, blocks.length - 1);
    blocks[blocks.length - 1].end++;
  });
  blocks.forEach((block, index) => {
    const last = code[block.end - 1];
    block.successors = [...new Set(targetsOf(last))].map((label) => blockOf.get(label)!);
    if (!endsFlow(last) && index + 1 < blocks.length) block.successors.push(index + 1);
  });
  return blocks;
}

export function readsDst({ op, dst }: Insn): boolean {
  return dst !== undefined && (dst.mode !== 'register' || TRAITS[op].dst !== 'write');
}

export function writesDstRegister({ op, dst }: Insn): boolean {
  return dst?.mode === 'register' && TRAITS[op].dst !== 'read';
}

export const maskOf = (place?: Operand): number =>
  place && place.register >= 0 ? bit(place.register) : 0;

/** For code whose registers are all real. */
export function readMask(insn: Insn): number {
  const flags = insn.condition ? TESTED_BY[insn.condition] : TRAITS[insn.op].tests;
  return flags | insn.alsoReads | maskOf(insn.src) | (readsDst(insn) ? maskOf(insn.dst) : 0);
}

export function writeMask(insn: Insn): number {
  const { op, src, dst } = insn;
  const stepped =
    (steps(src) ? maskOf(src) : 0) | (steps(dst) || writesDstRegister(insn) ? maskOf(dst) : 0);
  return TRAITS[op].sets | insn.alsoWrites | stepped;
}

/** Bytes that one operand pushes, or pops if negative. */
export function growthBy({ op }: Insn, place?: Operand): number {
  if (place?.register !== SP || !steps(place)) return 0;
  const size = Math.max(2, TRAITS[op].size);
  return place.mode === 'decrement' ? size : -size;
}

export const growthOf = (insn: Insn): number =>
  insn.growth + growthBy(insn, insn.src) + growthBy(insn, insn.dst);

export const usesFloatingPoint = ({ op }: Insn): boolean =>
  TRAITS[op].size > 2 || op === 'movif' || op === 'movfi';

/** At most how many words it takes, if it is no jump and no `asm`. */
export function wordsIn({ op, src, dst, targets }: Insn): number {
  const extra = (place?: Operand): number => {
    if (place?.mode !== 'memory') return place?.mode === 'immediate' ? 1 : 0;
    return place.offset || place.symbol || place.slot || place.isDeferred || place.register < 0
      ? 1
      : 0;
  };
  if (op === 'label' || op === 'unreachable') return 0;
  if (op === 'adjust') return 2;
  const fixed = op === 'address' || op === 'movlf' || op === 'movfl' ? 3 : 1;
  return fixed + extra(src) + extra(dst) * (op === 'address' ? 2 : 1) + (targets?.length ?? 0);
}

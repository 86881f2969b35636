/** The help for one of the assembler's mnemonics: what it does, its flags, models and times. */
import { MODELS, type Model } from '../../../../shared/satellite';
import {
  decode,
  FLAG_BITS,
  OPCODES,
  type Instruction,
  type Mnemonic,
  type OperandForm,
} from '../../../pdp11/instructions';
import { NEAR_ACCUMULATORS, PC } from '../../../pdp11/registers';
import { HANDBOOK_TIMES } from '../../../sim/cpu/handbook-times';
import { MODEL_TRAITS } from '../../../sim/model';
import { KEYWORDS } from '../../../toolchain/as/keywords';
import { packagesNeeded } from '../../../toolchain/ld/packages';
import { codeBlock } from '../markdown';
import { CLEARED, INSTRUCTION_FACTS, SET, UNCHANGED, type Facts } from './instruction-facts';

/** An operand as it is written. */
export interface Operand {
  mode: number;
  /** Known only in mode 0. */
  register?: number;
}

const FLAG_NAMES = ['n', 'z', 'v', 'c'] as const;
/** Most times of these are estimates; docs/simulator.md says which. */
const ESTIMATED: readonly Model[] = ['11/20', '11/45'];
/** The emulation package has the rest of their set. */
const NOT_EMULATED: readonly Mnemonic[] = ['mark', 'rtt'];

/** How each form is written, and which of its operands have addressing modes that take time. */
const FORMS: Record<OperandForm, { written: string; source?: number; destination?: number }> = {
  none: { written: '' },
  flags: { written: '' },
  single: { written: 'dst', destination: 0 },
  double: { written: 'src,dst', source: 0, destination: 1 },
  register: { written: 'r' },
  registerDestination: { written: 'r,dst', destination: 1 },
  sourceRegister: { written: 'src,r', destination: 0 },
  branch: { written: 'label' },
  loop: { written: 'r,label' },
  number3: { written: 'n' },
  number6: { written: 'n' },
  number8: { written: 'n' },
  floatSingle: { written: 'fdst', destination: 0 },
  floatLoad: { written: 'fsrc,fr', destination: 0 },
  floatStore: { written: 'fr,fdst', destination: 1 },
  integerLoad: { written: 'src,fr', destination: 0 },
  integerStore: { written: 'fr,dst', destination: 1 },
};

/** `movf` is a store if it starts from an accumulator. */
function instructionOf(name: string, operands: Operand[]): Instruction {
  const { syntax, value } = KEYWORDS.get(name)!;
  const stores = syntax === 'floatMove' && (operands[0]?.register ?? PC) < NEAR_ACCUMULATORS;
  return decode(stores ? OPCODES.stf : value)!;
}

export function factsOf(name: string, operands: Operand[] = []): Facts {
  const { mnemonic, form, opcode } = instructionOf(name, operands);
  const facts = INSTRUCTION_FACTS[mnemonic];
  if (form !== 'flags' || name === mnemonic) return facts;
  const bits = KEYWORDS.get(name)!.value - opcode;
  const [verb, effect] = mnemonic === 'scc' ? ['Sets', SET] : ['Clears', CLEARED];
  const [n, z, v, c] = FLAG_NAMES.map((flag) => (bits & FLAG_BITS[flag] ? effect : UNCHANGED));
  return {
    does: bits ? `${verb} ${name[2].toUpperCase()}.` : 'Does nothing.',
    flags: [n, z, v, c],
  };
}

export const writtenAs = (name: string, operands: Operand[] = []): string =>
  `${name} ${FORMS[instructionOf(name, operands).form].written}`.trim();

/** In microseconds; a branch's is for when it is not taken. */
export function timeOf(model: Model, name: string, operands: Operand[]): number {
  const { mnemonic, form } = instructionOf(name, operands);
  const modeOf = (index = -1): number => operands[index]?.mode ?? 0;
  const jumps = mnemonic === 'jmp' || mnemonic === 'jsr';
  return HANDBOOK_TIMES[model].instruction({
    mnemonic,
    form,
    source: modeOf(FORMS[form].source),
    // A jump cannot go to a register, so one that is not yet written out counts as `(r)`.
    destination: modeOf(FORMS[form].destination) || Number(jumps),
    linksByPc: (operands[0]?.register ?? PC) === PC,
  });
}

function lackOf({ mnemonic, set }: Instruction): string {
  const emulators = packagesNeeded([set], { hasEis: false, hasFloatingPoint: false });
  const isEmulated = emulators.length > 0 && !NOT_EMULATED.includes(mnemonic);
  return isEmulated ? 'lacks it; SPS emulates it, slowly' : 'lacks it';
}

function timeText(model: Model, name: string, operands: Operand[]): string {
  const instruction = instructionOf(name, operands);
  const { mnemonic, form, set } = instruction;
  if (!MODEL_TRAITS[model].sets.includes(set)) return lackOf(instruction);
  const { branchTaken, shiftStep } = HANDBOOK_TIMES[model];
  const time = timeOf(model, name, operands);
  const shown = (microseconds: number): string => `${Number(microseconds.toFixed(2))} µs`;
  const about = ESTIMATED.includes(model) ? 'about ' : '';
  if (mnemonic === 'br') return about + shown(time + branchTaken);
  if (form === 'branch' && branchTaken)
    return `${about}${shown(time)}, or ${shown(time + branchTaken)} if it branches`;
  if (mnemonic === 'ash' || mnemonic === 'ashc')
    return `${about}${shown(time)}, and ${shown(shiftStep)} a step`;
  return about + shown(time);
}

function flagsText({ flags, flagsOf }: Facts): string {
  const whose = { 'floating point': 'Floating point flags', both: 'Both sets of flags' };
  const title = flagsOf ? whose[flagsOf] : 'Flags';
  if (new Set(flags).size === 1) return `${title}: ${flags[0]}.`;
  const rows = FLAG_NAMES.map((flag, index) => `| ${flag.toUpperCase()} | ${flags[index]} |`);
  return [`| | ${title} |`, '|-|-|', ...rows].join('\n');
}

/** Markdown. The times are for these operands, or with none for registers. */
export function instructionHelp(name: string, operands: Operand[] = []): string {
  const { mnemonic, form } = instructionOf(name, operands);
  const facts = factsOf(name, operands);
  const isJump = KEYWORDS.get(name)!.syntax === 'jump';
  const alias = isJump
    ? ` Assembles as ${mnemonic} where that reaches, and else by way of jmp.`
    : name === mnemonic || form === 'flags'
      ? ''
      : ` Assembles as ${mnemonic}.`;
  const hasModes = FORMS[form].destination !== undefined;
  const basis = hasModes ? (operands.length > 0 ? ' with these operands' : ' at best') : '';
  const times = MODELS.map(
    (model) => `| ${model.toUpperCase()} | ${timeText(model, name, operands)} |`,
  );
  return [
    codeBlock(writtenAs(name, operands), 'asm'),
    facts.does + alias,
    flagsText(facts),
    [`| | Time${basis} |`, '|-|-|', ...times].join('\n'),
  ].join('\n\n');
}

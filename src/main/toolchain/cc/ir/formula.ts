/** Sums that a debugger can do, to find a value that the program has not kept. */
import { COMPUTED_OPS, type ComputedOp } from '../../debug-info';
import type { Constant, Instruction, Value, ValueType } from './ir';
import {
  type Argument,
  type IrName,
  type Location,
  type Reader,
  computed,
  joined,
} from './locator';
import { SIZE_OF, constant, isByte, isFloat, slotAddress, symbolAddress } from './values';

export type Formula =
  | Value
  | Argument
  | { kind: 'operation'; op: ComputedOp; type: ValueType; args: Formula[]; bytes?: number };

type Load = Extract<Instruction, { op: 'load' }>;

const OPERATIONS = new Set<string>(COMPUTED_OPS);

/** On words. */
export const operation = (op: ComputedOp, ...args: Formula[]): Formula => ({
  kind: 'operation',
  op,
  type: 'i16',
  args,
});

/** The instruction's result. That of a load holds only while nothing is stored, unless it is private. */
export function formulaOf(instruction: Instruction): Formula | undefined {
  const { dest, args } = instruction;
  if (instruction.op === 'copy') return args[0];
  if (instruction.op === 'load') return instruction.isVolatile ? undefined : loaded(instruction);
  const op = instruction.op === 'compare' ? instruction.condition : instruction.op;
  if (!dest || !OPERATIONS.has(op) || isFloat(dest.type) || isFloat(args[0].type)) return undefined;
  return { kind: 'operation', op: op as ComputedOp, type: dest.type, args: [...args] };
}

function loaded({
  dest: { type },
  args: [base],
  symbol,
  offset,
  memory,
  isPrivate,
}: Load): Formula {
  let address: Formula = base;
  if (symbol) address = operation('add', base, symbolAddress(symbol, offset));
  else if (base.kind === 'slot') address = slotAddress(base.slot, base.offset + offset);
  else if (offset) address = operation('add', base, constant('i16', offset));
  if (isPrivate && address.kind === 'slot' && !isByte(memory))
    return { ...address, kind: 'argument', type };
  const bytes = SIZE_OF[memory];
  const load: Formula = { kind: 'operation', op: 'load', type, args: [address], bytes };
  return memory === 'i8' ? operation('extendByte', load) : load;
}

function locateConstant({ type, bits }: Constant): Location | undefined {
  const words: Location[] = [];
  for (let shift = 8 * SIZE_OF[type] - 16; shift >= 0; shift -= 16)
    words.push({ kind: 'constant', value: Number(BigInt.asIntN(16, bits >> BigInt(shift))) });
  return joined(words);
}

export function locate(formula: Formula | undefined, read: Reader<IrName>): Location | undefined {
  if (formula?.kind === 'constant') return locateConstant(formula);
  if (formula?.kind !== 'operation') return formula && read(formula);
  const operands: [number, Location][] = [];
  for (const arg of formula.args) {
    const place = locate(arg, read);
    if (!place) return undefined;
    operands.push([SIZE_OF[arg.type], place]);
  }
  return computed(formula.op, formula.bytes ?? SIZE_OF[formula.type], ...operands);
}

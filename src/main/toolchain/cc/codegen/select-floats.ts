/** Floating expressions for the FP11, which stays in D mode. A `float` is held as its exact double. */
import type { Constant, Instruction, Temp, Value } from '../ir/ir';
import { constant, isFloat } from '../ir/values';
import { type Operand, POP, PUSH, ZERO, memory, numberOf } from './operands';
import { pair } from './select-pairs';
import { pushAsDouble } from './select-wide';
import { orderOperands, placeOf, word } from './select-words';
import { type Selection, wordsOf } from './selection';

const OPCODES = { add: 'addf', sub: 'subf', mul: 'mulf', div: 'divf' } as const;

const asDouble = (value: Constant): Constant =>
  constant('f64', value.type === 'f32' ? value.bits << 32n : value.bits);

/** An operand for a floating value. With `willRound`, the caller rounds a `float` result itself. */
export function float(selection: Selection, value: Value, willRound = false): Operand {
  if (value.kind === 'constant') return literal(selection, asDouble(value));
  const tree = selection.tree(value);
  return tree ? computeFloat(selection, tree, willRound) : selection.placeOf(value as Temp)[0];
}

function literal({ machine }: Selection, value: Constant): Operand {
  const [first, ...rest] = wordsOf(value);
  if (rest.every((part) => numberOf(part) === 0)) return first;
  if (!machine.literals.has(value.bits)) machine.literals.set(value.bits, machine.newLabel());
  return memory({ symbol: machine.literals.get(value.bits) });
}

function load(
  selection: Selection,
  op: 'movf' | 'movof' | 'movif' | 'movlf',
  source: Operand,
): Operand {
  const accumulator = selection.newAccumulator();
  selection.emit(op, source, accumulator);
  return accumulator;
}

export function inAccumulator(selection: Selection, source: Operand): Operand {
  return source.mode === 'register' ? source : load(selection, 'movf', source);
}

export function computeFloat(
  selection: Selection,
  instruction: Instruction,
  willRound = false,
): Operand {
  const {
    op,
    dest,
    args: [a],
  } = instruction;
  if (op === 'copy') return float(selection, a, willRound);
  if (op === 'load') {
    const place = placeOf(selection, instruction);
    return instruction.memory === 'f32' ? load(selection, 'movof', place) : place;
  }
  const exact =
    op === 'convert' || op === 'uconvert'
      ? convertToFloat(selection, op, a)
      : calculate(selection, instruction);
  if (dest!.type === 'f64' || willRound || op === 'neg' || a.type === 'i16') return exact;
  selection.emit('movfo', inAccumulator(selection, exact), PUSH);
  return load(selection, 'movof', POP);
}

function calculate(selection: Selection, instruction: Instruction): Operand {
  const [left, right] = orderOperands(selection, instruction).map((value) =>
    float(selection, value),
  );
  const result = load(selection, 'movf', left);
  if (right) selection.emit(OPCODES[instruction.op as keyof typeof OPCODES], right, result);
  else selection.emit('negf', result);
  return result;
}

function convertToFloat(selection: Selection, op: 'convert' | 'uconvert', value: Value): Operand {
  if (isFloat(value.type)) return float(selection, value);
  if (value.type === 'i16' && op === 'convert')
    return load(selection, 'movif', word(selection, value));
  if (value.type === 'i64' || (value.type === 'i32' && op === 'uconvert')) {
    pushAsDouble(selection, op, value);
    return load(selection, 'movf', POP);
  }
  const halves = value.type === 'i16' ? [ZERO, word(selection, value)] : pair(selection, value);
  for (const half of halves.toReversed()) selection.emit('mov', half, PUSH);
  return load(selection, 'movlf', POP);
}

export function floatToPair(selection: Selection, value: Value): Operand[] {
  selection.emit('movfl', inAccumulator(selection, float(selection, value)), PUSH);
  return [selection.copy(POP), selection.copy(POP)];
}

export function floatToWord(
  selection: Selection,
  value: Value,
  op: 'convert' | 'uconvert',
): Operand {
  if (op === 'uconvert') return floatToPair(selection, value)[1];
  const result = selection.newRegister();
  selection.emit('movfi', inAccumulator(selection, float(selection, value)), result);
  return result;
}

/** Computes the value, and returns a function that stores it in the format of its type. */
export function prepareFloatStore(selection: Selection, value: Value): (target: Operand) => void {
  if (value.kind === 'constant' && value.type === 'f64' && value.bits === 0n)
    return (target) => selection.emit('clrf', target);
  const source = inAccumulator(selection, float(selection, value, true));
  return (target) => selection.emit(value.type === 'f32' ? 'movfo' : 'movf', source, target);
}

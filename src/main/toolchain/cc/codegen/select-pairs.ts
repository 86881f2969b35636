/** Expressions of 32 bits, as two words with the high one first. */
import type { Instruction, Value } from '../ir/ir';
import { signedValue } from '../ir/values';
import { PAIR } from './machine';
import { type Operand, ZERO, displaced, immediate, isInMemory, numberOf, r0, r1 } from './operands';
import { floatToPair } from './select-floats';
import { lowWordsOf, softFloatToPair } from './select-wide';
import { complement, exclusiveOr, orderOperands, placeOf, signOf, word } from './select-words';
import { type Selection, wordsOf } from './selection';
import { callOnPair, shiftPair, shiftPairBy } from './shifts';

/** The two words of a 32-bit value. Neither is volatile, so each may be dropped or read again. */
export function pair(selection: Selection, value: Value): Operand[] {
  if (value.kind === 'constant') return wordsOf(value);
  const tree = selection.tree(value);
  return tree
    ? computePair(selection, tree)
    : selection.placeOf(value as Extract<Value, { kind: 'temp' }>);
}

/** Like `pair`, but storing the first word in some long cannot change the second operand. */
export function stablePair(selection: Selection, value: Value): Operand[] {
  const halves = pair(selection, value);
  if (selection.tree(value)?.op === 'load') return halves;
  return halves.map((half) => (isInMemory(half) ? selection.copy(half) : half));
}

export function computePair(selection: Selection, instruction: Instruction): Operand[] {
  const {
    op,
    args: [a, b],
  } = instruction;
  if (op === 'copy') return pair(selection, a);
  if (op === 'load') {
    const place = placeOf(selection, instruction);
    return [place, displaced(place, 2)].map((half) => selection.settled(half));
  }
  if (instruction.dest!.type === 'f32') return softFloatToPair(selection, instruction);
  switch (op) {
    case 'convert':
    case 'uconvert':
      return convertToPair(selection, op, a);
    case 'and':
    case 'or':
    case 'xor': {
      const [left, right] = orderOperands(selection, instruction).map((value) =>
        pair(selection, value),
      );
      return left.map((half, index) => combine(selection, op, half, right[index]));
    }
    case 'not':
      return pair(selection, a).map((half) => complement(selection, half));
    case 'shl':
    case 'shr':
    case 'ushr': {
      const [shifted, count] = [pair(selection, a), word(selection, b)];
      const places = numberOf(count);
      return places === undefined
        ? shiftPairBy(selection, op, shifted, count)
        : shiftPair(selection, op, shifted, places);
    }
    case 'mul':
    case 'div':
    case 'rem':
    case 'udiv':
    case 'urem': {
      const { hasEis } = selection.options;
      if (op === 'mul' && hasEis && isShort(selection, a) && isShort(selection, b))
        return widenProduct(selection, a, b);
      return callOnPair(
        selection,
        `l${op}${hasEis ? '.e' : ''}`,
        pair(selection, a),
        pair(selection, b),
      );
    }
  }
  const [left, right] = orderOperands(selection, instruction).map((value) =>
    pair(selection, value),
  );
  const result = left.map((half) => selection.copy(half));
  if (right) addPair(selection, op === 'add' ? 'add' : 'sub', right, result);
  else {
    for (const half of result) selection.emit('neg', half).givesCarry = half === result[1];
    selection.emit('sbc', result[0]);
  }
  return result;
}

/** The high words go first, so that the source may be the target itself. */
export function addPair(
  selection: Selection,
  op: 'add' | 'sub',
  source: Operand[],
  [high, low]: Operand[],
): void {
  const [upper, lower] = source.map(numberOf);
  if (upper === -1 && lower) {
    return addPair(selection, op === 'add' ? 'sub' : 'add', [ZERO, immediate(-lower)], [high, low]);
  }
  if (upper !== 0) selection.emit(op, source[0], high);
  if (lower === 0) return;
  selection.emit(op, source[1], low).givesCarry = true;
  selection.emit(op === 'add' ? 'adc' : 'sbc', high);
}

function combine(
  selection: Selection,
  op: 'and' | 'or' | 'xor',
  left: Operand,
  right: Operand,
): Operand {
  if (numberOf(left) !== undefined) [left, right] = [right, left];
  const number = numberOf(right);
  if (number === (op === 'and' ? -1 : 0)) return left;
  if (number === 0 || number === -1) return op === 'xor' ? complement(selection, left) : right;
  const source = op === 'and' ? complement(selection, right) : right;
  const result = selection.copy(left);
  if (op === 'xor') exclusiveOr(selection, source, result);
  else selection.emit(op === 'and' ? 'bic' : 'bis', source, result);
  return result;
}

function convertToPair(selection: Selection, op: 'convert' | 'uconvert', value: Value): Operand[] {
  if (value.type === 'i16') {
    const low = selection.settled(word(selection, value));
    return [op === 'convert' ? signOf(selection, low) : ZERO, low];
  }
  if (selection.formOf(value.type) === 'float' && op === 'convert')
    return floatToPair(selection, value);
  return lowWordsOf(selection, value, 2);
}

function isShort(selection: Selection, value: Value): boolean {
  if (value.kind === 'constant') return signedValue(value) === BigInt.asIntN(16, value.bits);
  const tree = selection.tree(value);
  return tree?.op === 'convert' && tree.args[0].type === 'i16';
}

function widenProduct(selection: Selection, a: Value, b: Value): Operand[] {
  const [left, right] = [a, b].map((value) =>
    value.kind === 'constant' ? wordsOf(value)[1] : word(selection, selection.tree(value)!.args[0]),
  );
  selection.emit('mov', left, r0);
  selection.emit('mul', right, r0).alsoWrites = PAIR;
  return [selection.copy(r0), selection.copy(r1)];
}

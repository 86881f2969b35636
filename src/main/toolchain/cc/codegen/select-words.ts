/** Addresses, and expressions of 16 bits. */
import type { Instruction, Value } from '../ir/ir';
import { heldAs, isByte, isConstant } from '../ir/values';
import type { MemoryInstruction } from '../optimise/effects';
import { COMMUTATIVE } from '../optimise/simplify';
import { PAIR } from './machine';
import { type Operand, ZERO, immediate, memory, numberOf, r0, r1 } from './operands';
import { branchIf } from './select-branches';
import { floatToWord } from './select-floats';
import { lowWordsOf } from './select-wide';
import { pair } from './select-pairs';
import type { Selection } from './selection';
import { shiftWord, shiftWordBy } from './shifts';

const HIGH_BYTE = immediate(0o177400);
/** Without `mul`, a constant with up to this many ones is worked by shifts and additions. */
const MOST_ADDITIONS = 3;

export function word(selection: Selection, value: Value): Operand {
  if (value.kind === 'constant') return immediate(Number(value.bits));
  if (value.kind === 'symbol') return immediate(value.offset, value.symbol);
  if (value.kind === 'slot') return addressIn(selection, memory(value));
  const tree = selection.tree(value);
  return tree ? computeWord(selection, tree) : selection.placeOf(value)[0];
}

/** The address of an operand in memory, as a value. */
export function addressIn(selection: Selection, place: Operand): Operand {
  const { register, slot, symbol, offset } = place;
  if (register < 0 && !slot) return immediate(offset, symbol);
  const address = selection.newRegister();
  if (slot) {
    selection.emit('address', place, address);
    return address;
  }
  selection.emit('mov', { ...address, register }, address);
  if (offset || symbol) selection.emit('add', immediate(offset, symbol), address);
  return address;
}

/** The operand at `base + symbol + offset`. Only with `mayIndexFrame` may it index a frame slot. */
export function placeAt(
  selection: Selection,
  base: Value,
  offset = 0,
  symbol?: string,
  mayIndexFrame = false,
): Operand {
  if (base.kind === 'constant') return memory({ symbol, offset: offset + Number(base.bits) });
  if (base.kind !== 'temp' && !symbol) return memory({ ...base, offset: offset + base.offset });
  const tree = selection.tree(base);
  if (tree?.op === 'add') {
    const [index, added] = tree.args[0].kind === 'temp' ? tree.args : tree.args.toReversed();
    if (added.kind === 'constant')
      return placeAt(selection, index, offset + Number(added.bits), symbol, mayIndexFrame);
    if (added.kind === 'symbol' && !symbol)
      return placeAt(selection, index, offset + added.offset, added.symbol);
    if (added.kind === 'slot' && !symbol && mayIndexFrame) {
      const sum = selection.copy(word(selection, index));
      const anchor = selection.emit('addFrame', sum);
      return memory({
        register: sum.register,
        slot: added.slot,
        offset: offset + added.offset,
        anchor,
      });
    }
  }
  return memory({ register: selection.inRegister(word(selection, base)).register, symbol, offset });
}

export function placeOf(selection: Selection, access: MemoryInstruction): Operand {
  const mayIndexFrame = selection.formOf(heldAs(access.memory)) !== 'wide';
  const place = placeAt(selection, access.args[0], access.offset, access.symbol, mayIndexFrame);
  return access.isVolatile ? { ...place, isVolatile: true } : place;
}

/** How a value is extended from a byte, if its tree shows that it is. */
export function byteExtensionOf(selection: Selection, value: Value): 'i8' | 'u8' | undefined {
  const tree = selection.tree(value);
  if (tree?.op === 'load')
    return tree.memory === 'i8' || tree.memory === 'u8' ? tree.memory : undefined;
  if (tree?.op === 'extendByte') return 'i8';
  return tree?.op === 'and' && value.type === 'i16' && isConstant(tree.args[1], 0xffn)
    ? 'u8'
    : undefined;
}

/** Strips sign and zero extensions, which leave the low byte as it is. */
export function withoutExtension(selection: Selection, value: Value): Value {
  const tree = selection.tree(value);
  return tree && tree.op !== 'load' && byteExtensionOf(selection, value)
    ? withoutExtension(selection, tree.args[0])
    : value;
}

/** An operand for a byte instruction. */
export function lowByte(selection: Selection, value: Value): Operand {
  value = withoutExtension(selection, value);
  if (value.kind === 'constant') return immediate(Number(value.bits & 0xffn));
  const tree = selection.tree(value);
  return tree?.op === 'load' && isByte(tree.memory)
    ? placeOf(selection, tree)
    : selection.settled(word(selection, value));
}

function extendByte(selection: Selection, byte: Operand, extension: 'i8' | 'u8'): Operand {
  const result = selection.newRegister();
  if (extension === 'i8') selection.emit('movb', byte, result);
  else if (byte.mode === 'register') {
    selection.emit('mov', byte, result);
    selection.emit('bic', HIGH_BYTE, result);
  } else {
    selection.emit('clr', result);
    selection.emit('bisb', byte, result);
  }
  return result;
}

export function computeWord(selection: Selection, instruction: Instruction): Operand {
  const [a, b] = instruction.args;
  switch (instruction.op) {
    case 'copy':
      return word(selection, a);
    case 'load': {
      const place = placeOf(selection, instruction);
      const { memory: type } = instruction;
      return type === 'i8' || type === 'u8' ? extendByte(selection, place, type) : place;
    }
    case 'extendByte':
      return extendByte(selection, lowByte(selection, a), 'i8');
    case 'convert':
    case 'uconvert':
      if (selection.formOf(a.type) === 'float') return floatToWord(selection, a, instruction.op);
      return a.type === 'i32' ? pair(selection, a)[1] : lowWordsOf(selection, a, 1)[0];
    case 'compare':
      return truthOf(selection, instruction);
    case 'varargs':
      return addressIn(selection, memory({ slot: selection.varargs }));
    case 'mul':
      return multiply(selection, a, b);
    case 'div':
    case 'rem':
    case 'udiv':
    case 'urem':
      return divide(selection, instruction.op, word(selection, a), word(selection, b));
    case 'shl':
    case 'shr':
    case 'ushr': {
      const [shifted, count] = [word(selection, a), word(selection, b)];
      const places = numberOf(count);
      if (places === undefined) return shiftWordBy(selection, instruction.op, shifted, count);
      return shiftWord(selection, instruction.op, shifted, places);
    }
    case 'and':
      if (isConstant(b, 0xffn)) return extendByte(selection, lowByte(selection, a), 'u8');
  }
  return computeInPlace(selection, instruction);
}

/** The operands of an instruction, with first the one that is best overwritten by its result. */
export function orderOperands(selection: Selection, { op, dest, args }: Instruction): Value[] {
  const rank = (value: Value): number => {
    if (value === dest) return 5;
    if (value.kind !== 'temp') return value.kind === 'slot' ? 4 : 0;
    const tree = selection.tree(value);
    if (op === 'and' && tree?.op === 'not') return 0;
    if (!tree) return 2;
    return tree.op === 'load' && !isByte(tree.memory) ? 1 : 3;
  };
  return COMMUTATIVE.has(op) && rank(args[1]) > rank(args[0]) ? args.toReversed() : args;
}

function computeInPlace(selection: Selection, instruction: Instruction): Operand {
  const [first, second] = orderOperands(selection, instruction);
  const left = word(selection, first);
  const apply = prepareUpdate(selection, instruction.op, second);
  const result = selection.copy(left);
  apply(result);
  return result;
}

/**
 * Computes the second operand of add, sub, and, or or xor (neg and not have none), and returns a
 * function that applies the operation to a word in place.
 */
export function prepareUpdate(
  selection: Selection,
  op: Instruction['op'],
  value?: Value,
): (target: Operand) => void {
  if (!value) return (target) => selection.emit(op === 'neg' ? 'neg' : 'com', target);
  const tree = selection.tree(value);
  if (op === 'or' && tree?.op === 'load' && tree.memory === 'u8') {
    const byte = placeOf(selection, tree);
    return (target) =>
      selection.emit(
        target.isVolatile ? 'bis' : 'bisb',
        target.isVolatile ? extendByte(selection, byte, 'u8') : byte,
        target,
      );
  }
  const source = op === 'and' ? complementOf(selection, value) : word(selection, value);
  if (op === 'xor') return (target) => exclusiveOr(selection, source, target);
  const opcode = op === 'and' ? 'bic' : op === 'or' ? 'bis' : op === 'add' ? 'add' : 'sub';
  return (target) => selection.emit(opcode, source, target);
}

export function complementOf(selection: Selection, value: Value): Operand {
  const tree = selection.tree(value);
  return tree?.op === 'not'
    ? word(selection, tree.args[0])
    : complement(selection, word(selection, value));
}

export function complement(selection: Selection, source: Operand): Operand {
  const number = numberOf(source);
  if (number !== undefined) return immediate(~number);
  const result = selection.copy(source);
  selection.emit('com', result);
  return result;
}

/** Without EIS the target is read twice, so it must not be volatile. */
export function exclusiveOr(selection: Selection, source: Operand, target: Operand): void {
  if (selection.options.hasEis) {
    selection.emit('xor', selection.inRegister(source), target);
    return;
  }
  const mask = source.mode === 'immediate' ? source : selection.copy(source);
  const onlyInSource = selection.copy(mask);
  selection.emit('bic', target, onlyInSource);
  selection.emit('bic', mask, target);
  selection.emit('bis', onlyInSource, target);
}

/** A word of copies of the sign bit. */
export function signOf(selection: Selection, source: Operand): Operand {
  const sign = selection.newRegister();
  if (selection.options.hasEis) {
    selection.emit('tst', source);
    selection.emit('sxt', sign);
  } else {
    selection.emit('clr', sign);
    selection.emit('cmp', immediate(0o77777), source);
    selection.emit('sbc', sign);
  }
  return sign;
}

function truthOf(
  selection: Selection,
  comparison: Extract<Instruction, { op: 'compare' }>,
): Operand {
  const result = selection.copy(ZERO);
  const done = selection.machine.newLabel();
  branchIf(selection, comparison, done, false);
  selection.emit('inc', result);
  selection.label(done);
  return result;
}

function multiply(selection: Selection, a: Value, b: Value): Operand {
  const [left, right] = (a.kind === 'constant' ? [b, a] : [a, b]).map((value) =>
    word(selection, value),
  );
  const factor = numberOf(right);
  const digits = factor !== undefined && factor > 0 ? [...factor.toString(2)] : [];
  const ones = digits.filter((digit) => digit === '1').length;
  if (ones === 1) return shiftWord(selection, 'shl', left, digits.length - 1);
  if (selection.options.hasEis) {
    const product = selection.copy(left);
    selection.emit('mul', right, product);
    return product;
  }
  if (ones === 0 || ones > MOST_ADDITIONS) return callOnWords(selection, 'mul', left, right, r0);
  const addend = selection.inRegister(left);
  const product = selection.copy(addend);
  for (const digit of digits.slice(1)) {
    selection.emit('asl', product);
    if (digit === '1') selection.emit('add', addend, product);
  }
  return product;
}

export function callOnWords(
  selection: Selection,
  name: string,
  left: Operand,
  right: Operand,
  result: Operand,
): Operand {
  selection.emit('mov', left, r0);
  selection.emit('mov', right, r1);
  selection.helper(name, PAIR);
  return selection.copy(result);
}

function divide(
  selection: Selection,
  op: 'div' | 'rem' | 'udiv' | 'urem',
  left: Operand,
  right: Operand,
): Operand {
  const result = op.endsWith('div') ? r0 : r1;
  const isUnsigned = op.startsWith('u');
  if (!selection.options.hasEis)
    return callOnWords(selection, isUnsigned ? 'udiv' : 'div', left, right, result);
  // `div` is signed: an unsigned quotient is sure to fit only if the divisor is from 2 to 32767.
  if (isUnsigned && (numberOf(right) ?? 0) < 2)
    return callOnWords(selection, 'udiv.e', left, right, result);
  selection.emit('mov', left, r1);
  if (!isUnsigned) selection.emit('tst', r1);
  selection.emit(isUnsigned ? 'clr' : 'sxt', r0);
  Object.assign(selection.emit('div', right, r0), { alsoReads: PAIR, alsoWrites: PAIR });
  return selection.copy(result);
}

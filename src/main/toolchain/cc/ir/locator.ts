/**
 * How `-g -O` follows variables that have left memory.
 *
 * Each instruction carries a locator: a function that says where a variable's value is just before
 * the instruction runs. Passes may delete, copy and rebuild instructions without a thought for the
 * others' locators, so the code is the same with and without them. A pass that moves an instruction
 * must give it the locator of its new neighbour.
 *
 * A locator speaks in the names of its stage: first the variables' temporaries, then SSA values,
 * merged temporaries, virtual registers, and last real registers and slots. It is given a reader
 * for those names. A stage that changes the names wraps each locator in one that translates, and
 * that knows which of the old names still have their values there. Nothing is worked out until the
 * printer asks, and at any layer no answer means "optimised away".
 */
import { signExtend } from '../../../pdp11/bytes';
import type { ComputedOp, LabelReference, VariableLocation } from '../../debug-info';
import type { MemoryType, Slot, SlotAddress, SymbolAddress, Temp, ValueType } from './ir';

export type Location = VariableLocation<LabelReference>;

/** A scalar variable, or one member of a struct, that has moved to a temporary. */
export interface Piece {
  slot: Slot;
  offset: number;
  memory: MemoryType;
  temp: Temp;
}

/** What the caller pushed for a parameter. */
export interface Argument {
  kind: 'argument';
  type: ValueType;
  slot: Slot;
  offset: number;
}

export type IrName = Temp | SymbolAddress | SlotAddress | Argument;

export type Reader<Name> = (name: Name) => Location | undefined;

/** With `atStart`, it looks for the value that the piece had as the statement began. */
export type Locator<Name> = (
  piece: Piece,
  atStart: boolean,
  read: Reader<Name>,
) => Location | undefined;

/** The same locator in the next stage's names. `find` reads an old name by way of the new ones. */
export function translated<Old, New>(
  locator: Locator<Old> | undefined,
  find: (name: Old, read: Reader<New>) => Location | undefined,
): Locator<New> | undefined {
  return locator && ((piece, atStart, read) => locator(piece, atStart, (name) => find(name, read)));
}

export function computed(
  op: ComputedOp,
  size: number,
  ...operands: [size: number, place: Location][]
): Location {
  return { kind: 'computed', op, size, operands };
}

/** A word, plus a constant. */
export function plus(word: Location | undefined, addend: number): Location | undefined {
  addend = signExtend(addend);
  if (!word || addend === 0) return word;
  if (word.kind === 'computed' && word.op === 'add' && word.size === 2) {
    const [[, base], [, added]] = word.operands;
    if (added.kind === 'constant') return plus(base, added.value + addend);
  }
  return computed('add', 2, [2, word], [2, { kind: 'constant', value: addend }]);
}

/** A value from its words, the highest first. */
export function joined(words: (Location | undefined)[]): Location | undefined {
  if (!words.every((word) => word !== undefined)) return undefined;
  if (words.length === 1) return words[0];
  if (words.every((word) => word.kind === 'register'))
    return { kind: 'register', registers: words.flatMap(({ registers }) => registers) };
  return { kind: 'pieces', pieces: words.map((word, index) => [2 * index, 2, word]) };
}

export function sameLocation(a: Location | undefined, b: Location | undefined): boolean {
  return sameData(a, b);
}

/** Much quicker than `isDeepStrictEqual`, and this is asked of each variable at each instruction. */
function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, index) => sameData(each, b[index]));
  for (const key in a) if (!sameData(a[key as keyof object], b[key as keyof object])) return false;
  return true;
}

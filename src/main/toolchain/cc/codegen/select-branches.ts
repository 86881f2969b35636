/** Comparisons and switches. */
import type { Condition, Constant, Value } from '../ir/ir';
import {
  MIRRORED,
  OPPOSITE,
  UNSIGNED,
  constant,
  isConstant,
  isFloat,
  signedValue,
} from '../ir/values';
import { isUnsigned } from '../optimise/fold';
import type { Comparison } from '../optimise/simplify';
import type { BranchCondition } from './machine';
import { type Operand, immediate, memory, r0 } from './operands';
import { float, inAccumulator } from './select-floats';
import { pair } from './select-pairs';
import { WIDE, pushWide } from './select-wide';
import { byteExtensionOf, lowByte, word } from './select-words';
import type { Selection } from './selection';

const BRANCHES: Record<Condition, BranchCondition> = {
  eq: 'eq',
  ne: 'ne',
  lt: 'lt',
  le: 'le',
  gt: 'gt',
  ge: 'ge',
  ltu: 'lo',
  leu: 'los',
  gtu: 'hi',
  geu: 'his',
};
const SIGNED: Partial<Record<Condition, Condition>> = {
  ltu: 'lt',
  leu: 'le',
  gtu: 'gt',
  geu: 'ge',
};
const STRICT: Partial<Record<Condition, Condition>> = {
  le: 'lt',
  ge: 'gt',
  leu: 'ltu',
  geu: 'gtu',
};
/** These need no V, so that they can follow arithmetic with no `tst`. */
const AFTER_TEST: Partial<Record<Condition, BranchCondition>> = { lt: 'mi', ge: 'pl' };

const isEquality = (condition: Condition): boolean => condition === 'eq' || condition === 'ne';

/** Goes to the label if the comparison comes out as `outcome`, and otherwise goes on. */
export function branchIf(
  selection: Selection,
  comparison: Comparison,
  label: string,
  outcome = true,
): void {
  let [a, b] = comparison.args;
  let condition = outcome ? comparison.condition : OPPOSITE[comparison.condition];
  if (a.kind === 'constant') [a, b, condition] = [b, a, MIRRORED[condition]];
  if (a.type === 'i16') selection.branch(compareWords(selection, condition, a, b), label);
  else if (a.type === 'i32') branchOnPairs(selection, condition, a, b, label);
  else if (selection.formOf(a.type) === 'float')
    selection.branch(compareFloats(selection, condition, a, b), label);
  else {
    pushWide(selection, a);
    pushWide(selection, b);
    selection.helper(
      isFloat(a.type) ? 'dcmp' : isUnsigned(condition) ? 'qucmp' : 'qcmp',
      0,
      -2 * WIDE,
    );
    selection.emit('tst', r0);
    selection.branch(BRANCHES[SIGNED[condition] ?? condition], label);
  }
}

function compareWords(
  selection: Selection,
  condition: Condition,
  a: Value,
  b: Value,
): BranchCondition {
  const tree = selection.tree(a);
  const isZero = isConstant(b, 0n);
  if (isZero && isEquality(condition) && tree?.op === 'and' && !byteExtensionOf(selection, a)) {
    testBits(selection, tree.args[0], tree.args[1]);
    return BRANCHES[condition];
  }
  const extension = byteExtensionOf(selection, a);
  const asBytes =
    extension &&
    (b.kind === 'constant' ? fitsByte(b, extension) : byteExtensionOf(selection, b) === extension);
  if (asBytes && extension === 'u8') condition = UNSIGNED[condition];
  const [left, right] = [a, b].map((value) => (asBytes ? lowByte : word)(selection, value));
  if (isZero) selection.emit(asBytes ? 'tstb' : 'tst', left);
  else selection.emit(asBytes ? 'cmpb' : 'cmp', left, right);
  return (isZero && AFTER_TEST[condition]) || BRANCHES[condition];
}

function fitsByte(value: Constant, extension: 'i8' | 'u8'): boolean {
  return extension === 'u8'
    ? value.bits <= 0xffn
    : signedValue(value) === BigInt.asIntN(8, value.bits);
}

function testBits(selection: Selection, value: Value, mask: Value): void {
  const asBytes =
    mask.kind === 'constant' && fitsByte(mask, 'u8') && byteExtensionOf(selection, value);
  const tested = (asBytes ? lowByte : word)(selection, value);
  selection.emit(asBytes ? 'bitb' : 'bit', word(selection, mask), tested);
}

function branchOnPairs(
  selection: Selection,
  condition: Condition,
  a: Value,
  b: Value,
  label: string,
): void {
  const [[leftHigh, leftLow], [rightHigh, rightLow]] = [pair(selection, a), pair(selection, b)];
  const signOnly = isConstant(b, 0n) && AFTER_TEST[condition];
  if (signOnly) {
    selection.emit('tst', leftHigh);
    return selection.branch(signOnly, label);
  }
  const otherwise = selection.machine.newLabel();
  const compare = (left: Operand, right: Operand): unknown => selection.emit('cmp', left, right);
  if (isEquality(condition)) {
    // The low words are the likelier to differ.
    compare(leftLow, rightLow);
    selection.branch('ne', condition === 'ne' ? label : otherwise);
    compare(leftHigh, rightHigh);
  } else {
    compare(leftHigh, rightHigh);
    selection.branch(BRANCHES[STRICT[condition] ?? condition], label);
    selection.branch('ne', otherwise);
    compare(leftLow, rightLow);
  }
  selection.branch(BRANCHES[UNSIGNED[condition]], label);
  selection.label(otherwise);
}

function compareFloats(
  selection: Selection,
  condition: Condition,
  a: Value,
  b: Value,
): BranchCondition {
  const left = float(selection, a);
  if (isConstant(b, 0n)) {
    selection.emit('tstf', left);
    condition = MIRRORED[condition];
  } else selection.emit('cmpf', float(selection, b), inAccumulator(selection, left));
  selection.emit('cfcc');
  return BRANCHES[MIRRORED[condition]];
}

export interface Case {
  value: bigint;
  label: string;
}

const FEWEST_IN_TABLE = 5;
/** A comparison and its branch take three words, and an entry in a table one. */
const WORDS_PER_CASE = 3n;
const MOST_IN_CHAIN = 7;

/**
 * Makes a jump table, a chain of tests or a binary search. The cases must be in signed order, and
 * the value already computed, since it may be read many times.
 */
export function selectSwitch(
  selection: Selection,
  value: Value,
  cases: Case[],
  otherwise: string,
): void {
  const test = (condition: Condition, { value: bound }: Case, label: string): void =>
    branchIf(selection, { condition, args: [value, constant(value.type, bound)] }, label);
  const isDense =
    cases.length >= FEWEST_IN_TABLE &&
    cases.at(-1)!.value - cases[0].value < WORDS_PER_CASE * BigInt(cases.length);
  if (isDense && value.type === 'i16') return jumpThroughTable(selection, value, cases, otherwise);
  if (cases.length <= MOST_IN_CHAIN) {
    for (const entry of cases) test('eq', entry, entry.label);
    return selection.jump(otherwise);
  }
  const middle = cases.length >> 1;
  const upper = selection.machine.newLabel();
  test('ge', cases[middle], upper);
  selectSwitch(selection, value, cases.slice(0, middle), otherwise);
  selection.label(upper);
  selectSwitch(selection, value, cases.slice(middle), otherwise);
}

function jumpThroughTable(
  selection: Selection,
  value: Value,
  cases: Case[],
  otherwise: string,
): void {
  const lowest = Number(cases[0].value);
  const first = lowest > 0 && lowest <= 2 ? 0 : lowest;
  const targets = new Array<string>(Number(cases.at(-1)!.value) - first + 1).fill(otherwise);
  for (const entry of cases) targets[Number(entry.value) - first] = entry.label;
  const index = selection.copy(word(selection, value));
  if (first !== 0) selection.emit('sub', immediate(first), index);
  selection.emit('cmp', index, immediate(targets.length - 1));
  selection.branch('hi', otherwise);
  selection.emit('asl', index);
  const symbol = selection.machine.newLabel();
  selection.emit('table', memory({ register: index.register, symbol, isDeferred: true })).targets =
    targets;
}

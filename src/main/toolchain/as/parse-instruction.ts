import { IMMEDIATE, OPCODES, optionalSetOf, RELATIVE } from '../../pdp11/instructions';
import { ACCUMULATORS, NEAR_ACCUMULATORS } from '../../pdp11/registers';
import { isRegister, type Expression } from './expression';
import type { Fixup } from './fragment-builder';
import { BUILT_IN_NUMBERS, type Keyword } from './keywords';
import { SHORT_JUMP_SIZE } from './layout';
import { parseExpression, type Context } from './parse-expression';
import { AssemblyFault, type Position } from './scanner';

const DEFERRED = 0o10;
const AUTOINCREMENT = 0o20;
const AUTODECREMENT = 0o40;
const INDEXED = 0o60;
const REGISTERS = 8;

interface Operand {
  /** Mode and register. */
  field: number;
  /** The word that follows the instruction. */
  extra: Expression | undefined;
  relative: boolean;
  position: Position;
}

function registerNumber(expression: Expression, position: Position): number {
  // As in V6, a plain number will do.
  const number = isRegister(expression) ? expression.value : expression;
  if (typeof number !== 'number' || number >= REGISTERS) {
    throw new AssemblyFault('expected a register: r0 to r5, sp or pc', position);
  }
  return number;
}

function parseRegister(context: Context): number {
  const { position } = context.scanner;
  return registerNumber(parseExpression(context), position);
}

function parseEnclosedRegister(context: Context): number {
  context.scanner.expect('(');
  const register = parseRegister(context);
  context.scanner.expect(')');
  return register;
}

function parseOperand(context: Context): Operand {
  const { scanner } = context;
  const { position } = scanner;
  const deferred = scanner.accept('*') ? DEFERRED : 0;
  const operand = (field: number, extra?: Expression, relative = false): Operand => ({
    field: field | deferred,
    extra,
    relative,
    position,
  });
  if (scanner.at('end')) throw scanner.fault('expected an operand');
  if (scanner.accept('$')) return operand(IMMEDIATE, parseExpression(context));
  if (scanner.at('(')) {
    const register = parseEnclosedRegister(context);
    if (scanner.accept('+')) return operand(AUTOINCREMENT | register);
    return deferred ? operand(INDEXED | register, 0) : operand(DEFERRED | register);
  }
  if (scanner.at('-') && scanner.peek() === '(') {
    scanner.advance();
    return operand(AUTODECREMENT | parseEnclosedRegister(context));
  }
  const expression = parseExpression(context);
  if (scanner.at('(')) return operand(INDEXED | parseEnclosedRegister(context), expression);
  if (isRegister(expression)) return operand(registerNumber(expression, position));
  return operand(RELATIVE, expression, true);
}

function parseTwoOperands(context: Context): [Operand, Operand] {
  const first = parseOperand(context);
  context.scanner.expect(',');
  return [first, parseOperand(context)];
}

function asRegister({ field, position }: Operand): number {
  if (field < REGISTERS) return field;
  throw new AssemblyFault('this operand must be a register', position);
}

function asAccumulator({ field, position }: Operand): number {
  if (field < NEAR_ACCUMULATORS) return field;
  throw new AssemblyFault('this operand must be one of fr0 to fr3', position);
}

function asFloat(operand: Operand): Operand {
  if (operand.field < ACCUMULATORS || operand.field >= REGISTERS) return operand;
  throw new AssemblyFault('the accumulators are fr0 to fr5', operand.position);
}

/** Lays down a word now if its value is known, and else leaves a fixup. */
export function emitWord(
  { fragment }: Context,
  expression: Expression,
  position: Position,
  use: Fixup['use'] = 'word',
): void {
  if (typeof expression === 'number' && use === 'word') return fragment.word(expression);
  fragment.fixup(use, expression, position);
  fragment.word(0);
}

function emit(context: Context, word: number, ...operands: Operand[]): void {
  const set = optionalSetOf(word);
  if (set) context.fragment.instructionSets.add(set);
  context.fragment.word(word);
  for (const { extra, relative, position } of operands) {
    if (extra !== undefined) emitWord(context, extra, position, relative ? 'relative' : 'word');
  }
}

function emitWithRegister(
  context: Context,
  opcode: number,
  register: number,
  other: Operand,
): void {
  emit(context, opcode | (register << 6) | other.field, other);
}

/** After `sys`, the name of a system call means its number even if a label has that name too. */
function parseFieldValue(context: Context): Expression {
  const expression = parseExpression(context);
  const named = typeof expression === 'object' && expression.kind === 'symbol';
  return (named ? BUILT_IN_NUMBERS.get(expression.name) : undefined) ?? expression;
}

function emitWithFixup(context: Context, word: number, use: Fixup['use']): void {
  const { position } = context.scanner;
  const expression = use === 'field' ? parseFieldValue(context) : parseExpression(context);
  context.fragment.fixup(use, expression, position);
  emit(context, word);
}

function assembleTwoOperands(context: Context, { syntax, value: opcode }: Keyword): void {
  const [first, second] = parseTwoOperands(context);
  switch (syntax) {
    case 'registerDestination':
      return emitWithRegister(context, opcode, asRegister(first), second);
    case 'sourceRegister':
      return emitWithRegister(context, opcode, asRegister(second), first);
    case 'floatMove':
      return first.field < NEAR_ACCUMULATORS
        ? emitWithRegister(context, OPCODES.stf, first.field, asFloat(second))
        : emitWithRegister(context, OPCODES.ldf, asAccumulator(second), asFloat(first));
    case 'floatLoad':
      return emitWithRegister(context, opcode, asAccumulator(second), asFloat(first));
    case 'floatStore':
      return emitWithRegister(context, opcode, asAccumulator(first), asFloat(second));
    case 'integerLoad':
      return emitWithRegister(context, opcode, asAccumulator(second), first);
    case 'integerStore':
      return emitWithRegister(context, opcode, asAccumulator(first), second);
    default:
      return emit(context, opcode | (first.field << 6) | second.field, first, second);
  }
}

/** Reads the operands that follow a mnemonic, and lays down the instruction. */
export function assembleInstruction(context: Context, keyword: Keyword): void {
  const { scanner, fragment } = context;
  const { syntax, value: opcode } = keyword;
  switch (syntax) {
    case 'none':
      return emit(context, opcode);
    case 'single':
    case 'floatSingle': {
      const operand = parseOperand(context);
      if (syntax === 'floatSingle') asFloat(operand);
      return emit(context, opcode | operand.field, operand);
    }
    case 'register':
      return emit(context, opcode | parseRegister(context));
    case 'branch':
      return emitWithFixup(context, opcode, 'branch');
    case 'loop': {
      const register = parseRegister(context);
      scanner.expect(',');
      return emitWithFixup(context, opcode | (register << 6), 'loop');
    }
    case 'number3':
    case 'number6':
    case 'number8':
      return emitWithFixup(context, opcode, 'field');
    case 'jump': {
      const { position } = scanner;
      const target = parseExpression(context);
      return fragment.stretch({ branch: opcode, target, size: SHORT_JUMP_SIZE, position });
    }
    default:
      return assembleTwoOperands(context, keyword);
  }
}

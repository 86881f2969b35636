import type {
  AsmOperandKind,
  BinaryOp,
  Block,
  Condition,
  Constant,
  Extent,
  FunctionTraits,
  Instruction,
  IrFunction,
  MemoryType,
  Position,
  Slot,
  Temp,
  Terminator,
  UnaryOp,
  Value,
  ValueType,
} from './ir';
import { UNSIGNED, bitsIn, constant, heldAs, isFloat, newTemp, slotAddress } from './values';

/** C's scalar types. A pointer is a `u16`. */
export type Scalar = 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64';
export type Arithmetic = Exclude<BinaryOp, 'udiv' | 'urem' | 'ushr'>;
export type Relation = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

/** A struct that is passed or returned by value. */
export interface Aggregate extends Extent {
  address: Value;
}

/** Operands are 16 bits wide. The input of a `memory` operand is its address, even if it is written. */
export interface AsmOperand {
  kind: AsmOperandKind;
  input?: Value;
  /** The address at which a `register` operand is stored afterwards. */
  output?: Value;
}

const MEMORY_TYPE: Record<Scalar, MemoryType> = {
  i8: 'i8',
  u8: 'u8',
  i16: 'i16',
  u16: 'i16',
  i32: 'i32',
  u32: 'i32',
  i64: 'i64',
  u64: 'i64',
  f32: 'f32',
  f64: 'f64',
};
const UNSIGNED_OP: Partial<Record<BinaryOp, BinaryOp>> = { div: 'udiv', rem: 'urem', shr: 'ushr' };

const isUnsigned = (type: Scalar): boolean => type.startsWith('u');
const valueType = (type: Scalar): ValueType => heldAs(MEMORY_TYPE[type]);

/** An integer, wrapped to its type. */
export function integer(type: Scalar, value: bigint | number): Constant {
  const wrap = isUnsigned(type) ? BigInt.asUintN : BigInt.asIntN;
  return constant(valueType(type), wrap(bitsIn(MEMORY_TYPE[type]), BigInt(value)));
}

/**
 * Builds one function in C's terms. Code after a jump or a return is accepted and dropped.
 * Arithmetic is on promoted types only, never on bytes.
 */
export class FunctionBuilder {
  /** Given to the instructions that follow. Each change starts a row of the line table. */
  position?: Position;
  /** Its traits may be changed until the module is compiled. */
  readonly function: IrFunction;
  private current?: Block;
  private readonly resultPointer?: Slot;

  constructor(traits: FunctionTraits, result?: Scalar | 'aggregate') {
    this.function = { ...traits, parameters: [], locals: [], blocks: [], tempCount: 0 };
    this.position = traits.position;
    if (result === 'aggregate') this.resultPointer = this.parameter(2);
    if (result) this.function.result = result === 'aggregate' ? 'i16' : valueType(result);
    this.place(this.block());
  }

  /** The next parameter. Reach it, like a local, through `slotAddress`. */
  parameter(size: number): Slot {
    const slot = { size };
    this.function.parameters.push(slot);
    return slot;
  }

  local(size: number): Slot {
    const slot = { size };
    this.function.locals.push(slot);
    return slot;
  }

  /** For a value that several paths `assign`, as in `a ? b : c`. */
  temp(type: Scalar): Temp {
    return newTemp(this.function, valueType(type));
  }

  assign(dest: Temp, value: Value): void {
    this.emit({ op: 'copy', dest, args: [value] });
  }

  /** A shift's count may be of any integer type. */
  binary(op: Arithmetic, type: Scalar, left: Value, right: Value): Value {
    if (op === 'shl' || op === 'shr') right = this.convert(right, right.type, 'i16');
    const exact = (isUnsigned(type) && UNSIGNED_OP[op]) || op;
    return this.compute(exact, type, left, right);
  }

  /** `not` is C's `~`. */
  unary(op: 'neg' | 'not', type: Scalar, value: Value): Value {
    return this.compute(op, type, value);
  }

  convert(value: Value, from: Scalar, to: Scalar): Value {
    if (from === to) return value;
    if (to === 'i8') return this.compute('extendByte', to, this.convert(value, from, 'i16'));
    if (to === 'u8')
      return this.compute('and', to, this.convert(value, from, 'i16'), integer(to, 0xff));
    if (valueType(from) === valueType(to)) return value;
    return this.compute(isUnsigned(isFloat(from) ? to : from) ? 'uconvert' : 'convert', to, value);
  }

  /** Gives an `i16`, 1 or 0. */
  compare(relation: Relation, type: Scalar, left: Value, right: Value): Value {
    const dest = this.temp('i16');
    this.emit({
      op: 'compare',
      dest,
      condition: conditionFor(relation, type),
      args: [left, right],
    });
    return dest;
  }

  load(type: Scalar, address: Value, isVolatile = false): Value {
    const dest = this.temp(type);
    this.emit({
      op: 'load',
      dest,
      memory: MEMORY_TYPE[type],
      offset: 0,
      isVolatile,
      args: [address],
    });
    return dest;
  }

  store(type: Scalar, address: Value, value: Value, isVolatile = false): void {
    this.emit({
      op: 'store',
      memory: MEMORY_TYPE[type],
      offset: 0,
      isVolatile,
      args: [address, value],
    });
  }

  copyBlock(to: Value, from: Value, { size, alignment }: Extent): void {
    if (size > 0) this.emit({ op: 'copyBlock', extent: { size, alignment }, args: [to, from] });
  }

  clearBlock(to: Value, { size, alignment }: Extent): void {
    if (size > 0) this.emit({ op: 'clearBlock', extent: { size, alignment }, args: [to] });
  }

  /**
   * An aggregate result lands at its `address`, which should be a slot of its own.
   * Aggregate arguments are read at the locator of the call. Name the result's type even if it is
   * unused. Arguments that were evaluated from last to first give the best code.
   */
  call(callee: Value, args: (Value | Aggregate)[], result: Scalar): Value;
  call(callee: Value, args: (Value | Aggregate)[], result?: Scalar | Aggregate): Value | undefined;
  call(callee: Value, args: (Value | Aggregate)[], result?: Scalar | Aggregate): Value | undefined {
    const all = [callee, ...(typeof result === 'object' ? [result.address] : []), ...args];
    const dest = typeof result === 'string' ? this.temp(result) : undefined;
    this.emit({
      op: 'call',
      dest,
      args: all.map((arg) => ('address' in arg ? arg.address : arg)),
      extents: all.map((arg) =>
        'address' in arg ? { size: arg.size, alignment: arg.alignment } : undefined,
      ),
    });
    // GCC leaves the high byte of a char result undefined.
    return dest && (result === 'i8' || result === 'u8') ? this.convert(dest, 'i16', result) : dest;
  }

  /** Where `va_start` points. Each argument takes a whole number of words from there up. */
  varargs(): Value {
    return this.produce('varargs');
  }

  /** For `alloca` and arrays of variable length; `size` is a `u16`. */
  allocate(size: Value): Value {
    const roundedUp = this.binary('add', 'u16', size, integer('u16', 1));
    return this.produce('allocate', this.binary('and', 'u16', roundedUp, integer('u16', ~1)));
  }

  saveStack(): Value {
    return this.produce('saveStack');
  }

  restoreStack(saved: Value): void {
    this.emit({ op: 'restoreStack', args: [saved] });
  }

  /** Without `operands`, a `%` in the template is not special. */
  asm(template: string, operands?: AsmOperand[], clobbers: number[] = []): void {
    const args: Value[] = [];
    const indexOf = (value?: Value): number | undefined => value && args.push(value) - 1;
    const numbered = operands?.map(({ kind, input, output }) => ({
      kind,
      input: indexOf(input),
      output: indexOf(output),
    }));
    this.emit({ op: 'asm', asm: { template, operands: numbered, clobbers }, args });
  }

  /** A label: jump to it at any time, and `place` it once. */
  block(): Block {
    return { instructions: [], end: { op: 'unreachable', args: [], targets: [] } };
  }

  /** Makes this the current block. The code before it falls through into it. */
  place(block: Block): void {
    if (this.current) this.current.end = { op: 'jump', args: [], targets: [block] };
    this.function.blocks.push(block);
    this.current = block;
  }

  jump(target: Block): void {
    this.terminate({ op: 'jump', args: [], targets: [target] });
  }

  branch(relation: Relation, type: Scalar, left: Value, right: Value, yes: Block, no: Block): void {
    const condition = conditionFor(relation, type);
    this.terminate({ op: 'branch', condition, args: [left, right], targets: [yes, no] });
  }

  switch(value: Value, cases: { value: bigint; target: Block }[], otherwise: Block): void {
    this.terminate({
      op: 'switch',
      args: [value],
      cases: cases.map((entry) => constant(value.type, entry.value).bits),
      targets: [...cases.map((entry) => entry.target), otherwise],
    });
  }

  return(result?: Value | Aggregate): void {
    if (result && 'address' in result) {
      const pointer = this.load('u16', slotAddress(this.resultPointer!));
      this.copyBlock(pointer, result.address, result);
      result = pointer;
    }
    this.terminate({ op: 'return', args: result ? [result] : [], targets: [] });
  }

  /** After a call that never returns. */
  unreachable(): void {
    this.terminate({ op: 'unreachable', args: [], targets: [] });
  }

  /** Falling off the end returns nothing. The epilogue takes the current position. */
  finish(): IrFunction {
    this.return();
    this.function.endPosition = this.position;
    return this.function;
  }

  private compute(op: BinaryOp | UnaryOp, type: Scalar, ...args: Value[]): Value {
    const dest = this.temp(type);
    this.emit({ op, dest, args });
    return dest;
  }

  private produce(op: 'varargs' | 'allocate' | 'saveStack', ...args: Value[]): Value {
    const dest = this.temp('u16');
    this.emit({ op, dest, args });
    return dest;
  }

  private emit(instruction: Instruction): void {
    instruction.position = this.position;
    this.current?.instructions.push(instruction);
  }

  private terminate(end: Terminator): void {
    end.position = this.position;
    if (this.current) this.current.end = end;
    this.current = undefined;
  }
}

function conditionFor(relation: Relation, type: Scalar): Condition {
  return isUnsigned(type) ? UNSIGNED[relation] : relation;
}

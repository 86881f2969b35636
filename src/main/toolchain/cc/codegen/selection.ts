import type { Constant, Instruction, Position, Slot, Temp, Value, ValueType } from '../ir/ir';
import { SIZE_OF } from '../ir/values';
import {
  type BranchCondition,
  type Insn,
  type MachineFunction,
  type Opcode,
  PAIR,
  newInsn,
} from './machine';
import { FIRST_VIRTUAL, type Operand, immediate, memory, register } from './operands';
import type { CodegenOptions } from './output';

/**
 * Where the values of a type are worked on: in one register, in two, in a floating accumulator,
 * or on the stack by the run-time library. Without FP11, a `float` travels as a pair.
 */
export type Form = 'word' | 'pair' | 'float' | 'wide';

/** The words of a constant, the highest first. */
export function wordsOf({ type, bits }: Constant): Operand[] {
  const count = SIZE_OF[type] / 2;
  return Array.from({ length: count }, (_, index) =>
    immediate(Number((bits >> BigInt(16 * (count - 1 - index))) & 0xffffn)),
  );
}

/**
 * The state of instruction selection in one function. The selectors give operands that stay valid
 * until the end of the current tree; a caller that wants to change one copies it first, and the
 * register allocator removes the copies that prove needless.
 */
export class Selection {
  readonly machine: MachineFunction;
  readonly depth = 0;
  weight = 1;
  position: Position | undefined;
  /** By id, of the temporaries that have been given one. */
  readonly places: (Operand[] | undefined)[] = [];

  constructor(
    readonly options: CodegenOptions,
    private readonly subtrees: (Instruction | undefined)[],
    /** An empty slot just after the parameters, whose address `va_start` takes. */
    readonly varargs: Slot,
    newLabel: () => string,
  ) {
    this.machine = {
      code: [],
      registerCount: FIRST_VIRTUAL,
      floatRegisters: new Set(),
      homes: new Map(),
      reusedSlots: new Set(),
      tracksValues: false,
      hasFramePointer: !options.optimise,
      allocates: false,
      literals: new Map(),
      newLabel,
    };
  }

  formOf(type: ValueType): Form {
    if (type === 'i16') return 'word';
    if (type !== 'i32' && type !== 'i64' && this.options.hasFloatingPoint) return 'float';
    return SIZE_OF[type] === 4 ? 'pair' : 'wide';
  }

  /** The instruction that computes the value, if it is a subtree that its user must translate. */
  tree(value: Value): Instruction | undefined {
    return value.kind === 'temp' ? this.subtrees[value.id] : undefined;
  }

  /** The registers of a temporary, the highest first, or its slot. */
  placeOf(temp: Temp): Operand[] {
    return (this.places[temp.id] ??= this.newPlace(this.formOf(temp.type)));
  }

  newRegister(): Operand {
    return register(this.machine.registerCount++);
  }

  newAccumulator(): Operand {
    this.machine.floatRegisters.add(this.machine.registerCount);
    return this.newRegister();
  }

  /** An instruction with one operand takes it as `first`. */
  emit(op: Opcode, first?: Operand, second?: Operand): Insn {
    const insn = second ? newInsn(this, op, first, second) : newInsn(this, op, undefined, first);
    this.machine.code.push(insn);
    return insn;
  }

  /** A new register that holds the same word. */
  copy(source: Operand): Operand {
    const target = this.newRegister();
    this.emit('mov', source, target);
    return target;
  }

  inRegister(source: Operand): Operand {
    return source.mode === 'register' ? source : this.copy(source);
  }

  /** Copies a volatile operand to a register, so that the result may be read many times. */
  settled(source: Operand): Operand {
    return source.isVolatile ? this.copy(source) : source;
  }

  label(name: string): void {
    this.emit('label').label = name;
  }

  jump(label: string): void {
    this.emit('jump').label = label;
  }

  branch(condition: BranchCondition, label: string): void {
    Object.assign(this.emit('branch'), { condition, label });
  }

  /** Takes bytes of stack, or gives them back if negative. */
  grow(bytes: number): void {
    if (bytes !== 0) this.emit('adjust').growth = bytes;
  }

  /** Calls a routine of the run-time library, which pops its own operands and may change r0 and r1. */
  helper(name: string, reads: number, growth = 0): void {
    Object.assign(this.emit('call', memory({ symbol: `rt.${name}` })), {
      alsoReads: reads,
      alsoWrites: PAIR,
      growth,
    });
  }

  private newPlace(form: Form): Operand[] {
    if (form === 'wide') return [memory({ slot: { size: SIZE_OF.i64 } })];
    if (form === 'float') return [this.newAccumulator()];
    return form === 'word' ? [this.newRegister()] : [this.newRegister(), this.newRegister()];
  }
}

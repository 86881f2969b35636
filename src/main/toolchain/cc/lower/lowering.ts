import type { FunctionBuilder, Scalar } from '../ir/builder';
import type { Block, Extent, Position as IrPosition, Slot, Value } from '../ir/ir';
import { slotAddress } from '../ir/values';
import type { Position } from '../tokenize/source-file';
import type { Held, Label, Scope, Variable } from '../tree';
import { alignmentOf, sizeHolderOf, sizeOf, WORD_BYTES, type Type } from '../types/type';
import type { Checks } from './checks';
import type { Symbols } from './symbols';

/** A source line with its scope, which the line table carries through to the debug records. */
export interface CodePosition extends IrPosition {
  readonly scope: Scope;
}

export function codePosition({ file, offset }: Position, scope: Scope): CodePosition {
  return { ...file.lineOf(offset), scope };
}

export function scalarOf(type: Type): Scalar {
  const letter = type.kind === 'float' ? 'f' : type.kind === 'integer' && type.signed ? 'i' : 'u';
  return `${letter}${sizeOf(type) * 8}` as Scalar;
}

export function extentOf(type: Type): Extent {
  return { size: sizeOf(type), alignment: Math.min(alignmentOf(type), WORD_BYTES) };
}

function remembered<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** The state of one function on its way to the intermediate form. */
export class Lowering {
  readonly slots = new Map<Variable, Slot>();
  readonly held = new Map<Held, Value>();
  /** What is returned where the source names no value. */
  defaultResult?: Value;
  /** Present if the function is built with checks. */
  checks?: Checks;
  private readonly stackMarks = new Map<Variable, Slot>();
  private readonly labels = new Map<Label, Block>();

  constructor(
    readonly builder: FunctionBuilder,
    readonly symbols: Symbols,
    public scope: Scope,
  ) {}

  /** Sets the source position of the code that is emitted next. */
  moveTo(at: Position): void {
    const next = codePosition(at, this.scope);
    const now = this.builder.position as CodePosition;
    if (now.line !== next.line || now.file !== next.file || now.scope !== next.scope) {
      this.builder.position = next;
    }
  }

  /** The slot of a variable-length array holds its address. */
  slotOf(variable: Variable): Slot {
    const { type } = variable;
    return remembered(this.slots, variable, () =>
      this.builder.local(sizeHolderOf(type) ? WORD_BYTES : sizeOf(type)),
    );
  }

  /** Where the stack pointer from before a variable-length array is kept. */
  stackMarkOf(array: Variable): Value {
    return slotAddress(remembered(this.stackMarks, array, () => this.builder.local(WORD_BYTES)));
  }

  blockOf(label: Label): Block {
    return remembered(this.labels, label, () => this.builder.block());
  }

  temporary(type: Type): Value {
    return slotAddress(this.builder.local(sizeOf(type)));
  }
}

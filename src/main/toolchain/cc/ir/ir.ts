/**
 * The intermediate form: three-address instructions in basic blocks, over any number of
 * temporaries. Every C variable starts as a slot in memory, reached by `load` and `store`;
 * the optimiser moves into temporaries those whose address goes nowhere else.
 */
import type { IrName, Locator } from './locator';

/** What a temporary holds. A pointer is an `i16`; a byte is held extended to an `i16`. */
export type ValueType = 'i16' | 'i32' | 'i64' | 'f32' | 'f64';

/** What memory holds. Loads extend `i8` by its sign and `u8` by zeros; stores truncate both. */
export type MemoryType = ValueType | 'i8' | 'u8';

/** A source line. Compared by identity, and handed back in the line table with any extra fields. */
export interface Position {
  readonly file: string;
  readonly line: number;
}

/** A piece of the stack frame, always word-aligned. It is also the identity of a variable. */
export interface Slot {
  readonly size: number;
}

/** May be assigned more than once, and used in any block. */
export interface Temp {
  readonly kind: 'temp';
  readonly type: ValueType;
  readonly id: number;
}

/** The unsigned bit pattern; of a float, the DEC format with its first word highest. */
export interface Constant {
  readonly kind: 'constant';
  readonly type: ValueType;
  readonly bits: bigint;
}

/** Symbols are the assembler's names (see `cSymbol`). The back end keeps `L` + digits to itself. */
export interface SymbolAddress {
  readonly kind: 'symbol';
  readonly type: 'i16';
  readonly symbol: string;
  readonly offset: number;
}

export interface SlotAddress {
  readonly kind: 'slot';
  readonly type: 'i16';
  readonly slot: Slot;
  readonly offset: number;
}

export type Value = Temp | Constant | SymbolAddress | SlotAddress;

/** Both operands have the result's type, but a shift's count is an `i16`. Floats use the first four. */
export type BinaryOp =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'udiv'
  | 'rem'
  | 'urem'
  | 'and'
  | 'or'
  | 'xor'
  | 'shl'
  | 'shr'
  | 'ushr';

/**
 * `convert` goes from the operand's type to the result's, taking integers as signed, and
 * `uconvert` as unsigned. `extendByte` extends the sign of an `i16`'s low byte.
 */
export type UnaryOp = 'copy' | 'neg' | 'not' | 'convert' | 'uconvert' | 'extendByte';

/** Those that end in `u` compare integers as unsigned. */
export type Condition = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge' | 'ltu' | 'leu' | 'gtu' | 'geu';

/** A struct or an array. With an alignment of 1 it may lie at an odd address. */
export interface Extent {
  readonly size: number;
  readonly alignment: number;
}

/** How one `%N` of an `asm` is written: a register, the memory at an address, or a constant. */
export type AsmOperandKind = 'register' | 'memory' | 'immediate';

export interface InlineAsm {
  /** With `%N` for operand N and `%%` for `%`; taken as it is when `operands` is absent. */
  readonly template: string;
  /** An operand's input is `args[input]`; a register's output is stored at address `args[output]`. */
  readonly operands?: readonly { kind: AsmOperandKind; input?: number; output?: number }[];
  /** Numbers of the registers, 0 to 5, that it destroys. It is always taken to touch memory. */
  readonly clobbers: readonly number[];
}

/** Memory at `args[0] + symbol + offset`. */
export interface Access {
  memory: MemoryType;
  symbol?: string;
  offset: number;
  isVolatile: boolean;
  /** Marks the load, on entry, of a parameter that lives in a temporary. No store can alias it. */
  isPrivate?: boolean;
}

interface User {
  /** All the values that it reads. */
  args: Value[];
  position?: Position;
  /** Where the variables are before it runs; only with `-g -O`. */
  locator?: Locator<IrName>;
}

/** `dest` is all that an instruction assigns. */
export type Instruction = User & { dest?: Temp } & (
    | { op: BinaryOp | UnaryOp; dest: Temp }
    /** Gives 1 or 0. */
    | { op: 'compare'; dest: Temp; condition: Condition }
    | ({ op: 'load'; dest: Temp } & Access)
    /** Stores `args[1]`. */
    | ({ op: 'store' } & Access)
    /** To address `args[0]`; a copy comes from address `args[1]`. */
    | { op: 'copyBlock' | 'clearBlock'; extent: Extent }
    /** Calls `args[0]`. Where `extents[i]` is set, `args[i]` is the address of a struct to pass. */
    | { op: 'call'; extents: (Extent | undefined)[] }
    /** The address of the first argument that has no parameter. */
    | { op: 'varargs'; dest: Temp }
    /** `allocate` takes `args[0]` bytes of stack, until the return or a `restoreStack`. */
    | { op: 'allocate' | 'saveStack'; dest: Temp }
    | { op: 'restoreStack' }
    | { op: 'asm'; asm: InlineAsm }
    /** Only inside the optimiser: `args[i]` when control came from `sources[i]`. */
    | { op: 'phi'; dest: Temp; sources: Block[] }
    /** Only inside the code generator, which splits a `call` into these. */
    | { op: 'push'; extent?: Extent }
    | { op: 'invoke'; argumentBytes: number }
  );

export type Terminator = User & { targets: Block[] } & (
    | { op: 'jump' | 'return' | 'unreachable' }
    /** To `targets[0]` if the condition holds between the two `args`, else to `targets[1]`. */
    | { op: 'branch'; condition: Condition }
    /** To `targets[i]` if `args[0]` has the bits `cases[i]`, else to the last target. */
    | { op: 'switch'; cases: bigint[] }
  );

export interface Block {
  instructions: Instruction[];
  end: Terminator;
}

/** `common` is a tentative definition, which the linker merges with others of its name. */
export type Linkage = 'internal' | 'external' | 'weak' | 'common';

export interface FunctionTraits {
  symbol: string;
  linkage: Linkage;
  /** `hint` is C's `inline`. */
  inline?: 'never' | 'hint' | 'always';
  /** A C99 inline definition: it may be inlined, but its code is in another object. */
  isInlineOnly?: boolean;
  /** Kept even if it is internal and nothing refers to it. */
  isKept?: boolean;
  /** Saves every register that it changes, and returns with `rti`. */
  isInterrupt?: boolean;
  /** Calls `setjmp` or its like, so that its variables must stay in memory. */
  callsSetjmp?: boolean;
  /** Stops the program on entry if the stack has no room for the frame. */
  checksStack?: boolean;
  /** Stops the program before it returns through an address that has been overwritten. */
  checksReturn?: boolean;
  /** Of the prologue. */
  position?: Position;
}

export interface IrFunction extends FunctionTraits {
  /** In order. Each takes a whole number of words of the caller's stack. */
  parameters: Slot[];
  locals: Slot[];
  /** Of the epilogue. */
  endPosition?: Position;
  /** Absent for `void`. A struct's address comes as the first parameter and is the result. */
  result?: ValueType;
  /** The first is the entry. */
  blocks: Block[];
  /** Temporaries have ids below this. */
  tempCount: number;
}

export interface IrData extends Extent {
  symbol: string;
  linkage: Linkage;
  isKept?: boolean;
  isReadOnly?: boolean;
  /** All `size` bytes, as they lie in memory; absent if all are zero. */
  bytes?: Uint8Array;
  /** Words, at even offsets, that hold the address `symbol + addend` instead. */
  relocations?: { offset: number; symbol: string; addend: number }[];
}

export interface IrModule {
  functions: IrFunction[];
  data: IrData[];
  /** Assembly written outside any function. */
  assembly?: string[];
  /** Symbols that are declared weak but not defined here. */
  weakReferences?: string[];
  /** Further names for what this module defines. */
  aliases?: { symbol: string; linkage: Linkage; target: string }[];
}

/**
 * What the compiler tells the debugger about one translation unit. It travels as the JSON of the
 * assembler's `.debug` directive, where each address is a label; the linker makes them numbers,
 * or null for what it leaves out of the program.
 */

export const DEBUG_INFO_VERSION = 1;

/** An address that the assembler and linker have yet to settle. */
export interface LabelReference {
  $: string;
}

/** An index into the unit's `types`. */
export type TypeIndex = number;

export interface DebugMember {
  /** Empty for an anonymous struct or union. */
  name: string;
  type: TypeIndex;
  offset: number;
  /** A bit-field, counted from the lowest bit of the byte at `offset` through the bytes above. */
  bits?: { offset: number; width: number };
}

export type DebugType =
  | { kind: 'void' }
  | { kind: 'integer'; name: string; size: number; signed: boolean }
  | { kind: 'float'; name: string; size: number }
  | { kind: 'enum'; name: string; size: number; signed: boolean; values: [string, number][] }
  | { kind: 'pointer'; to: TypeIndex }
  /** With no `length` when that is unknown or varies. */
  | { kind: 'array'; of: TypeIndex; length?: number }
  /** With no `members` when the unit never completes it. */
  | { kind: 'struct' | 'union'; name: string; size: number; members?: DebugMember[] }
  | { kind: 'function'; returns: TypeIndex; parameters: TypeIndex[]; variadic: boolean };

/**
 * Integer operations. A `u` marks one that takes its operands as unsigned, `convert` changes the
 * size, a comparison gives 1 or 0, and `load` reads the memory at its operand.
 */
export const COMPUTED_OPS = [
  ...(['add', 'sub', 'mul', 'div', 'udiv', 'rem', 'urem', 'neg'] as const),
  ...(['and', 'or', 'xor', 'not', 'shl', 'shr', 'ushr'] as const),
  ...(['eq', 'ne', 'lt', 'le', 'gt', 'ge', 'ltu', 'leu', 'gtu', 'geu'] as const),
  ...(['convert', 'uconvert', 'extendByte', 'load'] as const),
];
export type ComputedOp = (typeof COMPUTED_OPS)[number];

export type MemoryLocation<Address = number> =
  | { kind: 'static'; address: Address }
  /** Bytes from the frame base: the address of the word that holds the return address. */
  | { kind: 'frame'; offset: number };

export type VariableLocation<Address = number> =
  | MemoryLocation<Address>
  /** General registers, high word first. */
  | { kind: 'register'; registers: number[] }
  | { kind: 'accumulator'; accumulator: number }
  | { kind: 'constant'; value: number }
  /** The value is this address itself. */
  | { kind: 'address'; of: MemoryLocation<Address> }
  /** Words or members that lie apart. Bytes that no piece covers are gone. */
  | { kind: 'pieces'; pieces: [offset: number, size: number, place: VariableLocation<Address>][] }
  /** Kept nowhere, but it follows from what is. Sizes are in bytes. */
  | {
      kind: 'computed';
      op: ComputedOp;
      size: number;
      operands: [size: number, place: VariableLocation<Address>][];
    };

/** From `start` up to, but not including, `end`. */
export interface AddressRange<Address = number> {
  start: Address;
  end: Address;
}

export interface DebugVariable<Address = number> {
  name: string;
  type: TypeIndex;
  /** Where it lives throughout its scope. */
  place?: VariableLocation<Address>;
  /**
   * Otherwise, where it lives when. Outside these ranges, or with none, its value is gone. The odd
   * address after an instruction's own stands for the time while it runs: in a call, or at a fault.
   */
  ranges?: (AddressRange<Address> & { place: VariableLocation<Address> })[];
  /** The ranges only tell the value: the code may use another copy, or share this one. */
  readOnly?: boolean;
  /** The place holds the variable's address: a variable-length array. */
  indirect?: boolean;
}

export interface DebugScope<Address = number> {
  ranges: AddressRange<Address>[];
  variables: DebugVariable<Address>[];
  scopes: DebugScope<Address>[];
}

/** Those of a scope, and of all within it. */
export function variablesIn(scope: DebugScope | null | undefined): DebugVariable[] {
  return scope ? [...scope.variables, ...scope.scopes.flatMap(variablesIn)] : [];
}

/** How to find the caller, from `address` up to the next row's. */
export interface UnwindRow<Address = number> {
  address: Address;
  /** The frame base is this register (6 for sp, or 5) plus `offset`. */
  register: number;
  offset: number;
  /** Each of the caller's registers that is now on the stack, and its offset from the frame base. */
  saved: [register: number, offset: number][];
}

/** Code from `address` up to the next row's comes from this line of `files[file]`. */
export type LineRow<Address = number> = [address: Address, line: number, file: number];

export interface DebugFunction<Address = number> extends AddressRange<Address> {
  name: string;
  file: number;
  line: number;
  /** Past the prologue: where a breakpoint on the function goes. */
  body: Address;
  /** Entered through a vector, so the caller's PS lies above the return address. */
  interrupt?: boolean;
  /** In order of address, as is `unwind`. */
  lines: LineRow<Address>[];
  unwind: UnwindRow<Address>[];
  /** This and the rest come only with `-g`. */
  type?: TypeIndex;
  parameters?: DebugVariable<Address>[];
  scope?: DebugScope<Address>;
}

export interface DebugUnit<Address = number> {
  version: typeof DEBUG_INFO_VERSION;
  /** The source first, then headers that gave code. */
  files: string[];
  optimised: boolean;
  types: DebugType[];
  typedefs: [name: string, type: TypeIndex][];
  globals: DebugVariable<Address>[];
  functions: DebugFunction<Address>[];
}

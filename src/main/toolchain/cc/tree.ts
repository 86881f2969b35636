/** The checked program that the parser makes. Each conversion is spelt out, and constants are folded. */
import type { Position } from './tokenize/source-file';
import type { BinaryOperator } from './types/arithmetic';
import type { BitField, Member, Type } from './types/type';

export interface Attributes {
  aligned?: number;
  packed?: boolean;
  /** The size in bytes that `mode` gives an integer. */
  mode?: number;
  weak?: boolean;
  used?: boolean;
  alias?: string;
  /** From `asm("name")` after a declarator. */
  assemblyName?: string;
  noreturn?: boolean;
  noinline?: boolean;
  always_inline?: boolean;
  gnu_inline?: boolean;
  returns_twice?: boolean;
  interrupt?: boolean;
  format?: FormatUse;
}

export interface FormatUse {
  family: 'printf' | 'scanf';
  /** Counted from 0: the format, and the first argument that it describes. */
  format: number;
  first: number;
}

/** The initial contents of a static object. */
export interface Image {
  bytes: Uint8Array;
  /** By offset: the words that hold an address. */
  addresses: Map<number, { target: Variable; addend: number }>;
}

/** An object or a function. Temporaries and literals have no name. */
export interface Variable {
  kind: 'variable';
  name: string;
  type: Type;
  at: Position;
  attributes: Attributes;
  /** Absent for a local in the frame. */
  linkage?: 'external' | 'internal' | 'none';
  /** Declared at file scope with no initialiser and no `extern`. */
  tentative?: boolean;
  image?: Image;
  /** Of a static compound literal. */
  initialiser?: Initialiser;
  /** The value of a `const` scalar that a constant initialises. */
  constant?: bigint;
  /** The characters of a string literal, without the terminator. */
  characters?: number[];
  definition?: FunctionDefinition;
  declaredByCall?: boolean;
  inline?: boolean;
  /** Some declaration asks for the definition that other files see. */
  needsExternalDefinition?: boolean;
  mentions: number;
  calls: number;
}

export type Binding =
  Variable | { kind: 'typedef'; type: Type } | { kind: 'enumerator'; type: Type; value: bigint };

export interface Scope {
  parent?: Scope;
  names: Map<string, Binding>;
  tags?: Map<string, Type>;
  /** From `__label__`. */
  labels?: Map<string, Label>;
}

/** Where a scalar or a whole aggregate lies in the object that is initialised. */
export interface Subobject {
  type: Type;
  offset: number;
  bits?: BitField;
}

/** In the order of the source; what no entry covers is zero. */
export type Initialiser = (Subobject & { value: Expression })[];

/** Stands for a value that an enclosing `let` or `assign` has worked out. */
export interface Held {
  kind: 'held';
  type: Type;
  at: Position;
}

export type Expression = { type: Type; at: Position } &
  /** A float's value is its bits in DEC's format. */
  (
    | { kind: 'constant'; value: bigint }
    | { kind: 'variable'; variable: Variable }
    /** A compound literal in a function. */
    | { kind: 'literal'; variable: Variable; initialiser: Initialiser }
    | { kind: 'member'; base: Expression; member: Member }
    | { kind: 'dereference' | 'address' | 'cast' | 'negate' | 'complement'; operand: Expression }
    /** Both sides have one type, but for a shift's count and the bytes added to a pointer. */
    | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
    | { kind: 'and' | 'or' | 'comma'; left: Expression; right: Expression }
    | { kind: 'conditional'; test: Expression; yes: Expression; no: Expression }
    /** `value` may use `previous`, the target's old value. */
    | { kind: 'assign'; target: Expression; value: Expression; previous?: Held; postfix?: boolean }
    | { kind: 'let'; held: Held; value: Expression; body: Expression }
    | Held
    | { kind: 'call'; callee: Expression; args: Expression[] }
    | { kind: 'statements'; block: Block; result?: Expression }
    | { kind: 'alloca'; operand: Expression }
    | { kind: 'varargs' | 'unreachable' | 'trap' }
  );

export type ExpressionOf<Kind> = Expression & { kind: Kind };

/** The variable-length arrays that are alive at some point, innermost first. */
export interface LiveArray {
  variable: Variable;
  outer?: LiveArray;
}

export interface Label {
  name: string;
  at: Position;
  defined: boolean;
  arrays?: LiveArray;
}

export interface Case {
  low: bigint;
  high: bigint;
  label: Label;
}

export interface AsmOperand {
  kind: 'register' | 'memory' | 'immediate';
  input?: Expression;
  output?: Expression;
}

export interface Block {
  kind: 'block';
  at: Position;
  scope: Scope;
  body: Statement[];
  /** The first variable-length array declared here: the stack goes back to before it. */
  firstArray?: Variable;
}

export type Statement = { at: Position } & (
  | Block
  | { kind: 'expression'; value: Expression }
  | { kind: 'initialise'; variable: Variable; initialiser: Initialiser }
  | { kind: 'allocate'; variable: Variable; size: Expression }
  | { kind: 'if'; test: Expression; yes: Statement; no?: Statement }
  | {
      kind: 'loop';
      testsFirst: boolean;
      test?: Expression;
      step?: Expression;
      body: Statement;
      next: Label;
      end: Label;
    }
  | {
      kind: 'switch';
      value: Expression;
      cases: Case[];
      otherwise?: Label;
      body: Statement;
      end: Label;
    }
  | { kind: 'label'; label: Label }
  | { kind: 'goto'; label: Label; arrays?: LiveArray }
  /** To the label that `&&` numbered so: `targets[value - 1]`. */
  | { kind: 'computed goto'; value: Expression; targets: Label[] }
  | { kind: 'return'; value?: Expression }
  | { kind: 'asm'; template: string; operands?: AsmOperand[]; clobbers: number[] }
);

export type StatementOf<Kind> = Statement & { kind: Kind };

export interface FunctionDefinition {
  /** An old-style `float` is passed as a `double`. */
  parameters: { variable: Variable; passedAs: Type }[];
  body: Block;
  at: Position;
  /** The closing brace. */
  end: Position;
}

export interface Unit {
  scope: Scope;
  /** Each function and each object that is not in a frame. */
  statics: Variable[];
  assembly: string[];
}

export function newVariable(name: string, type: Type, at: Position): Variable {
  return { kind: 'variable', name, type, at, attributes: {}, mentions: 0, calls: 0 };
}

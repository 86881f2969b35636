import type { Token } from '../tokenize/token';
import type { Binding, Expression, Label } from '../tree';
import type { FunctionType, RecordBody, Type } from '../types/type';
import type { Declarator, ParameterList } from './declarators';
import type { Specifiers } from './specifiers';

/** Some of the parser's tokens, by index. `to` is the first that is left out. */
export interface Span {
  from: number;
  to: number;
}

/** Told what each name means as the parser reads it. The editor has one; a compilation has none. */
export interface Listener {
  /** Comes before the name is bound, or made a field. */
  declarator(declarator: Declarator, specifiers: Specifiers, span: Span): void;
  /** `span` is what stands between the parentheses. */
  parameters(type: FunctionType, list: ParameterList, span: Span): void;
  bound(name: Token, binding: Binding): void;
  used(name: Token, binding: Binding): void;
  tag(name: Token, type: Type, isDeclaration: boolean): void;
  field(name: Token, body: RecordBody): void;
  /** A struct, union or enum has been defined. `span` starts at its keyword. */
  typeDefined(type: Type, span: Span): void;
  /** After the closing brace. */
  functionDefined(name: Token): void;
  /** Comes before any check: `operand` may have no members, and `name` may be no name. */
  member(name: Token, operand: Type): void;
  label(name: Token, label: Label, isDefinition: boolean): void;
  /** After the `(`, and before the arguments. */
  call(open: Token, callee: Expression): void;
}

import type { Span } from '../../../../toolchain/cc/parse/listener';
import type { Macro } from '../../../../toolchain/cc/preprocess/macro';
import type { Token } from '../../../../toolchain/cc/tokenize/token';
import type { Binding } from '../../../../toolchain/cc/tree';
import type { RecordBody, Type } from '../../../../toolchain/cc/types/type';

export type EntityKind =
  | 'variable'
  | 'parameter'
  | 'function'
  | 'typedef'
  | 'enumerator'
  | 'tag'
  | 'member'
  | 'label'
  | 'macro'
  | 'macro parameter';

/** What a name stands for, in one reading. All the macros of one name count as one entity. */
export interface Entity {
  kind: EntityKind;
  name: string;
  declarations: Occurrence[];
  /** Declared in a function, or in a list of parameters. */
  isLocal: boolean;
  binding?: Binding;
  /** Of a tag or a member. A binding has its own. */
  type?: Type;
  /** Of a member. */
  owner?: RecordBody;
}

/** The tokens of a declaration, in the parser's stream. */
export interface Wording {
  tokens: readonly Token[];
  specifiers: Span;
  declarator: Span;
  type: Type;
}

export interface Occurrence {
  token: Token;
  entity: Entity;
  role: 'use' | 'declaration' | 'definition';
  wording?: Wording;
  /** The first and last tokens of a declaration, with any body. */
  extent?: [Token, Token];
  /** The definition of a macro that holds here. */
  macro?: Macro;
  /** The struct or union that a member is taken from. It may reach it through anonymous ones. */
  within?: RecordBody;
}

export function typeOf(entity: Entity): Type | undefined {
  return entity.binding?.type ?? entity.type;
}

/** Whether the linker joins it to the same name in other files. */
export function isExternal({ binding }: Entity): boolean {
  return binding?.kind === 'variable' && binding.linkage === 'external';
}

export function mainDeclaration({ declarations }: Entity): Occurrence | undefined {
  return declarations.find(({ role }) => role === 'definition') ?? declarations[0];
}

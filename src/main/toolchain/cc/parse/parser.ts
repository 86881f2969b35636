import { fail, type Reporter } from '../report';
import type { Position } from '../tokenize/source-file';
import type { Token } from '../tokenize/token';
import {
  newVariable,
  type Binding,
  type Expression,
  type Label,
  type LiveArray,
  type Scope,
  type StatementOf,
  type Unit,
  type Variable,
} from '../tree';
import type { Type } from '../types/type';
import { Cursor } from './cursor';
import { DECLARATION_STARTERS, TYPE_STARTERS, type PreparedTokens } from './keywords';
import type { Listener } from './listener';

/** Where `break`, `continue` and `case` lead, and which variable-length arrays are alive. */
export interface Surroundings {
  breakTo?: Label;
  continueTo?: Label;
  switch?: Pick<StatementOf<'switch'>, 'value' | 'cases' | 'otherwise' | 'end'>;
  arrays?: LiveArray;
}

export interface FunctionContext {
  variable: Variable;
  returns: Type;
  labels: Map<string, Label>;
  gotos: StatementOf<'goto'>[];
  /** The labels whose address is taken. */
  addressed: Label[];
}

/** What the parts of the grammar share while they read one translation unit. */
export class Parser extends Cursor {
  scope: Scope = { names: new Map() };
  readonly unit: Unit = { scope: this.scope, statics: [], assembly: [] };
  /** Every name with linkage, even if it was declared only in a block. */
  readonly linked = new Map<string, Variable>();
  readonly literals = new Map<string, Variable>();
  readonly packedBraces: Set<Token>;
  /** Names in code that was skipped after an error. They draw no "not declared" errors later. */
  readonly excused = new Set<string>();
  function?: FunctionContext;
  around: Surroundings = {};
  /** Collects the expressions that compute variable array sizes; absent where none is allowed. */
  sizes?: Expression[];
  listener?: Listener;
  private functionNames?: Set<string>;

  constructor(
    prepared: PreparedTokens,
    readonly report: Reporter,
  ) {
    super(prepared.tokens);
    this.packedBraces = prepared.packedBraces;
  }

  /** The first result that `pick` gives, trying the scopes from the innermost out. */
  find<T>(pick: (scope: Scope) => T | undefined): T | undefined {
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.parent) {
      const found = pick(scope);
      if (found) return found;
    }
    return undefined;
  }

  lookup(name: string): Binding | undefined {
    return this.find((scope) => scope.names.get(name));
  }

  bind(name: Token, binding: Binding): void {
    const earlier = this.scope.names.get(name.text);
    if (earlier && earlier !== binding)
      this.fault(name, `'${name.text}' is already declared in this scope`);
    this.scope.names.set(name.text, binding);
    this.listener?.bound(name, binding);
  }

  typedefNamed(token: Token): Type | undefined {
    const binding = token.kind === 'name' ? this.lookup(token.text) : undefined;
    return binding?.kind === 'typedef' ? binding.type : undefined;
  }

  /** Whether the name is followed by `(` outside all braces, even in what is yet to be read. */
  declaresFunction(name: string): boolean {
    if (!this.functionNames) {
      const names = (this.functionNames = new Set());
      let depth = 0;
      this.tokens.forEach(({ text }, index) => {
        depth += Number(text === '{') - Number(text === '}');
        if (depth === 0 && this.tokens[index + 1]?.text === '(') names.add(text);
      });
    }
    return this.functionNames.has(name);
  }

  startsType(token = this.token): boolean {
    return TYPE_STARTERS.has(token.text) || !!this.typedefNamed(token);
  }

  startsDeclaration(token = this.token): boolean {
    return DECLARATION_STARTERS.has(token.text) || !!this.typedefNamed(token);
  }

  inScope<T>(read: () => T, scope: Scope = { parent: this.scope, names: new Map() }): T {
    const outer = this.scope;
    this.scope = scope;
    const result = read();
    this.scope = outer;
    return result;
  }

  surroundedBy<T>(changes: Surroundings, read: () => T): T {
    const { around } = this;
    this.around = { ...around, ...changes };
    const result = read();
    this.around = around;
    return result;
  }

  /** Reads something that may hold variable-length arrays, whose sizes go to `sizes`. */
  gatheringSizes<T>(sizes: Expression[] | undefined, read: () => T): T {
    const outer = this.sizes;
    this.sizes = sizes;
    const result = read();
    this.sizes = outer;
    return result;
  }

  newStatic(name: string, type: Type, at: Position, linkage: Variable['linkage']): Variable {
    const variable = newVariable(name, type, at);
    variable.linkage = linkage;
    this.unit.statics.push(variable);
    return variable;
  }

  /** Reads other tokens as if they stood at file scope. */
  aside(other: readonly Token[], read: () => void): void {
    const { tokens, index, around, function: context } = this;
    Object.assign(this, { tokens: other, index: 0, around: {}, function: undefined });
    try {
      this.inScope(() => this.gatheringSizes(undefined, read), this.unit.scope);
    } finally {
      Object.assign(this, { tokens, index, around, function: context });
    }
  }

  // The next four members mark where the editor's parser, a subclass, reads on past an error or
  // saves time. Here an error ends the statement or declaration, and nothing is skipped.

  /** An error after which the grammar can go on as if there had been none. */
  fault(at: Position, message: string): void {
    fail(at, message);
  }

  /** Reads a part that its surroundings can do without. */
  dispensable<T>(read: () => T): T | undefined {
    return read();
  }

  /** Reads an expression, for which a stand-in would do. */
  replaceable(read: (p: Parser) => Expression): Expression {
    return read(this);
  }

  /** At a function's body or an initialiser: whether it has been passed over. */
  skips?(what: 'body' | 'initialiser'): boolean;

  /** After an error in a statement or a declaration, reports it and skips to the next. */
  recovering(read: () => void): void {
    const { index, depth, scope, around, sizes, function: context } = this;
    try {
      read();
    } catch (error) {
      this.report.recover(error);
      const failedAt = this.index;
      Object.assign(this, { index, depth, scope, around, sizes, function: context });
      this.skipPast(failedAt);
    }
  }

  private skipPast(failedAt: number): void {
    const start = this.index;
    const isLoop = this.is('for');
    let braces = 0;
    let parentheses = 0;
    while (this.token.kind !== 'end' && !(this.is('}') && !braces && this.index > start)) {
      const { text, kind } = this.next();
      if (kind === 'name') this.excused.add(text);
      braces += Number(text === '{') - Number(text === '}');
      parentheses += Number(text === '(') - Number(text === ')');
      if (braces > 0 || this.index < failedAt || this.is('else')) continue;
      if (text === ';' && !(isLoop && parentheses > 0)) return;
      if (text === '}' && (braces < 0 || this.token.startsLine)) return;
    }
  }
}

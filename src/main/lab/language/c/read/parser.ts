/**
 * The compiler's parser, made to read a text that is being typed. On a correct program it does just
 * what the compiler does. Otherwise:
 * - A missing `;`, `)`, `]` or `}` is taken to be there.
 * - An undeclared name that stands where a type would is taken for a type.
 * - An expression that fails becomes the constant 1, and a declarator, member or statement that
 *   fails is left out. The parser never goes back: it salvages from the token that it failed at,
 *   reading as expressions whatever pieces it can, so each token is read once.
 */
import * as fold from '../../../../toolchain/cc/check/fold';
import { isIdentifier } from '../../../../toolchain/cc/parse/cursor';
import { externalDeclaration } from '../../../../toolchain/cc/parse/declarations';
import { assignment, expression } from '../../../../toolchain/cc/parse/expressions';
import { KEYWORDS, type PreparedTokens } from '../../../../toolchain/cc/parse/keywords';
import { Parser } from '../../../../toolchain/cc/parse/parser';
import { blockItems } from '../../../../toolchain/cc/parse/statements';
import type { Token } from '../../../../toolchain/cc/tokenize/token';
import { newVariable, type Expression, type Scope } from '../../../../toolchain/cc/tree';
import { INT, type Type } from '../../../../toolchain/cc/types/type';
import type { ErrorCounter } from './errors';
import { PROBE, type Focus } from './focus';

/** In tokens. It keeps the time to read any text in proportion to its length. */
const FARTHEST_LOOK = 200;
const CLOSERS = new Set([';', ')', ']', '}']);
const EXPRESSION_ENDS = new Set([...CLOSERS, ',', ':', '{']);
/** A name after one of these is no variable. */
const BEFORE_OTHER_NAMES = new Set(['.', '->', 'struct', 'union', 'enum', 'goto']);
const AFTER_DECLARATORS = new Set(['=', ';', ',', '[', '(', ')']);

/** How things stood when the parser reached the probe. */
export interface ProbeState {
  /** Copies, from the innermost out. */
  scopes: Pick<Scope, 'names' | 'tags'>[];
  previous?: Token;
  isInFunction: boolean;
}

export class TolerantParser extends Parser {
  atProbe?: ProbeState;
  /** The index of the token at which the latest error was found. */
  lastErrorAt = -1;
  /** The names that were taken for types. */
  readonly unknownTypes = new Map<string, Type>();
  /** Of the latest function declarator at file scope. */
  lastParameters?: Scope;
  private isSalvaging = false;

  constructor(
    prepared: PreparedTokens,
    override readonly report: ErrorCounter,
    private readonly focus: Focus,
  ) {
    super(prepared, report);
  }

  /** The tokens that a `Span` counts in. */
  get stream(): readonly Token[] {
    return this.tokens;
  }

  readAll(): void {
    while (this.token.kind !== 'end') {
      this.recovering(() => (this.is('{') ? this.headlessBody() : externalDeclaration(this)));
    }
  }

  /** Reads other tokens as an expression at file scope. It has no value unless it is faultless. */
  evaluate(tokens: readonly Token[]): Expression | undefined {
    const { errors } = this.report;
    let value: Expression | undefined;
    this.aside(tokens, () => {
      value = this.dispensable(() => expression(this));
      if (this.token.kind !== 'end') value = undefined;
    });
    return this.report.errors === errors ? value : undefined;
  }

  /** Reads other tokens as the statements of a function. */
  readAside(tokens: readonly Token[]): void {
    this.lastParameters = undefined;
    this.aside(tokens, () => this.dispensable(() => this.headlessBody()));
  }

  override next(): Token {
    if (this.token.text === PROBE && !this.atProbe) {
      const scopes: ProbeState['scopes'] = [];
      this.find(({ names, tags }) => void scopes.push({ names: new Map(names), tags }));
      const previous = this.tokens[this.index - 1];
      this.atProbe = { scopes, previous, isInFunction: !!this.function };
    }
    return super.next();
  }

  override expect(text: string): Token {
    if (this.is(text) || !CLOSERS.has(text)) return super.expect(text);
    this.fault();
    // In `f(a b)` or `{1 2}`, the closer is late rather than missing.
    const start = this.index;
    if (text !== ';' && this.closesAhead(text)) this.salvage(start, () => this.is(text));
    return this.accept(text) ?? this.token;
  }

  override typedefNamed(token: Token): Type | undefined {
    const binding = token.kind === 'name' ? this.lookup(token.text) : undefined;
    if (binding) return binding.kind === 'typedef' ? binding.type : undefined;
    if (!isIdentifier(token)) return undefined;
    if (!this.unknownTypes.has(token.text) && this.standsAsType(token)) {
      this.fault();
      this.unknownTypes.set(token.text, { ...INT, name: token.text });
    }
    return this.unknownTypes.get(token.text);
  }

  override fault(): void {
    this.report.error();
    this.lastErrorAt = this.index;
  }

  override dispensable<T>(read: () => T): T | undefined {
    return this.attempt(read, false);
  }

  override replaceable(read: (p: Parser) => Expression): Expression {
    const at = this.token;
    return this.attempt(() => read(this), true) ?? fold.integer(INT, 1, at);
  }

  override recovering(read: () => void): void {
    const start = this.index;
    this.attempt(read, false);
    if (this.report.isHopeless) this.index = this.tokens.length - 1;
    if (this.index === start) this.next();
    this.skipOtherName();
  }

  override skips(what: 'body' | 'initialiser'): boolean {
    if (!this.is('{') || (what === 'initialiser' && !this.focus.skipsInitialisers)) return false;
    const { tokens, focus } = this;
    let at = this.index;
    for (let depth = 0; depth > 0 || at === this.index; at++) {
      const token = tokens[at];
      if (token.kind === 'end' || focus.wants(token)) return false;
      if (token.kind === 'punctuator')
        depth += Number(token.text === '{') - Number(token.text === '}');
    }
    this.index = at;
    return true;
  }

  /** A block at file scope is the body of a function whose head has failed. */
  private headlessBody(): void {
    const variable = newVariable('', INT, this.token);
    this.fault();
    this.function = { variable, returns: INT, labels: new Map(), gotos: [], addressed: [] };
    const read = (): unknown => this.gatheringSizes([], () => blockItems(this));
    if (!this.skips('body')) this.inScope(read, this.lastParameters);
    this.function = undefined;
  }

  private attempt<T>(read: () => T, isExpression: boolean): T | undefined {
    const { index: start, depth, scope, around, sizes, function: context } = this;
    try {
      return read();
    } catch (error) {
      this.report.recover(error);
      this.lastErrorAt = this.index;
      Object.assign(this, { depth, scope, around, sizes, function: context });
      this.salvage(start, () => !isExpression || this.endsExpression());
      return undefined;
    }
  }

  /** Reads on until the brackets opened since `start` are closed, and `mayStop` holds. */
  private salvage(start: number, mayStop: () => boolean): void {
    // The salvage that is under way will read on from here, and the stack stays shallow.
    if (this.isSalvaging) return;
    this.isSalvaging = true;
    let [braces, brackets, counted] = [0, 0, start];
    while (this.token.kind !== 'end') {
      for (; counted < this.index; counted++) {
        const { text } = this.tokens[counted];
        braces += Number(text === '{') - Number(text === '}');
        brackets += Number(text === '(' || text === '[') - Number(text === ')' || text === ']');
      }
      if (this.skipOtherName()) continue;
      if (braces <= 0 && (this.is(';') || this.is('{') || this.is('}'))) break;
      if (braces <= 0 && (brackets <= 0 || this.startsStatement()) && mayStop()) break;
      const { index } = this;
      const startsOperand = isIdentifier(this.token) || this.is('(');
      if (startsOperand && !this.report.isHopeless) this.attempt(() => assignment(this), false);
      if (this.index === index) this.next();
    }
    this.isSalvaging = false;
  }

  private skipOtherName(): boolean {
    const isOther = this.index > 0 && BEFORE_OTHER_NAMES.has(this.peek(-1).text);
    return isOther && isIdentifier(this.token) && !!this.next();
  }

  private startsStatement(): boolean {
    return this.token.startsLine && KEYWORDS.has(this.token.text) && !this.is('sizeof');
  }

  private endsExpression(): boolean {
    return EXPRESSION_ENDS.has(this.token.text) || this.startsStatement();
  }

  /** Whether the closer comes before the statement ends, and belongs to no opener on the way. */
  private closesAhead(closer: string): boolean {
    for (let ahead = 0, depth = 0; ahead < FARTHEST_LOOK; ahead++) {
      const { text, kind } = this.peek(ahead);
      if (text === closer && depth === 0) return true;
      depth += Number(/^[([]$/.test(text)) - Number(/^[)\]]$/.test(text));
      if (depth < 0 || kind === 'end' || /^[;{}]$/.test(text)) break;
    }
    return false;
  }

  /** `T x`, `T *x;` or `T *)`, which mean nothing if `T` is an undeclared variable. */
  private standsAsType(token: Token): boolean {
    const own = [0, 1].find((ahead) => this.peek(ahead) === token);
    if (own === undefined || token.text.startsWith('__')) return false;
    let ahead = own + 1;
    const after = this.peek(ahead);
    if (isIdentifier(after)) return !after.startsLine || !this.function;
    while (this.peek(ahead).text === '*' && ahead < FARTHEST_LOOK) ahead++;
    if (ahead === own + 1) return false;
    const next = this.peek(ahead);
    if (next.text === ')' || next.text === ',') return true;
    return own === 0 && isIdentifier(next) && AFTER_DECLARATORS.has(this.peek(ahead + 1).text);
  }
}

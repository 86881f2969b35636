/** C's expressions, with gdb's `$register` and `first@count`. */
import { UserError } from '../../../shared/errors';
import { floatFromText } from '../../pdp11/float';
import { CompileError } from '../../toolchain/cc/report';
import * as literals from '../../toolchain/cc/tokenize/literals';
import { PRECEDENCE } from '../../toolchain/cc/tokenize/precedence';
import { SourceFile } from '../../toolchain/cc/tokenize/source-file';
import type { Token } from '../../toolchain/cc/tokenize/token';
import { tokenize } from '../../toolchain/cc/tokenize/tokenize';
import { CHAR, DOUBLE, FLOAT, integerType, pointerTo, VOID, type CType } from '../program/types';
import { constant, scalarValue, wrap, type Value } from './value';

export type Expression =
  | { kind: 'constant'; value: Value }
  | { kind: 'name'; name: string }
  | { kind: 'type'; type: CType }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'cast'; type: CType; operand: Expression }
  | { kind: 'call'; callee: Expression; operands: Expression[] }
  | { kind: 'member'; record: Expression; name: string }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  /** With an `operator` for `+=` and its kind. `x++` gives the old value. */
  | { kind: 'assign'; operator?: string; left: Expression; right: Expression; givesOld?: boolean }
  | { kind: 'choice'; test: Expression; yes: Expression; no: Expression };

export interface TypeNames {
  /** `undefined` also where a variable hides the typedef. */
  typedef(name: string): CType | undefined;
  tagged(kind: string, name: string): CType;
}

const LONGEST_EXPRESSION = 1000;
const TYPE_WORDS = /^(void|char|short|int|long|float|double|signed|unsigned|const|volatile)$/;
const TAGS = /^(struct|union|enum)$/;
const ASSIGNMENT = /^(<<|>>|[-+*/%&|^])?=$/;
const UNARY = ['-', '+', '!', '~', '*', '&'];
/** As in gdb, `@` binds just more loosely than `+`. */
const precedenceOf = (text: string): number =>
  text === '@' ? PRECEDENCE.get('+')! - 0.5 : (PRECEDENCE.get(text) ?? 0);

const ONE: Expression = { kind: 'constant', value: scalarValue(integerType(2, true), 1n) };

function basicType(words: string[]): CType {
  const longs = words.filter((word) => word === 'long').length;
  if (words.includes('void')) return VOID;
  if (words.includes('float')) return FLOAT;
  if (words.includes('double')) return DOUBLE;
  const size = words.includes('char') ? 1 : 2 << Math.min(longs, 2);
  return integerType(size, !words.includes('unsigned'));
}

function numberOf(token: Token): Value {
  if (literals.isFloatLiteral(token)) {
    const words = floatFromText(literals.readFloat(token).digits, 'D');
    if (words) return scalarValue(DOUBLE, words);
  } else {
    const { value, decimal, unsigned, longs } = literals.readInteger(token);
    const signs = unsigned ? [false] : decimal ? [true] : [true, false];
    const types = [2, 4, 8]
      .slice(longs)
      .flatMap((size) => signs.map((sign) => integerType(size, sign)));
    const type = types.find((candidate) => wrap(value, candidate) === value);
    if (type) return scalarValue(type, value);
  }
  throw new UserError(`${token.text} is too big for this machine.`);
}

class Parser {
  private at = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly names: TypeNames,
  ) {}

  whole(allowsType: boolean): Expression {
    const type = allowsType ? this.typeName() : undefined;
    const expression = type ? { kind: 'type' as const, type } : this.sequence();
    return this.next.kind === 'end' ? expression : this.unexpected();
  }

  wholeList(): Expression[] {
    const list = this.list();
    return this.next.kind === 'end' ? list : this.unexpected();
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private take(text: string): boolean {
    const isThere = this.next.text === text;
    if (isThere) this.at++;
    return isThere;
  }

  private expect(text: string): void {
    if (!this.take(text)) this.unexpected();
  }

  private name(): string {
    return this.next.kind === 'name' ? this.tokens[this.at++].text : this.unexpected();
  }

  private unexpected(): never {
    const { kind, text } = this.next;
    throw new UserError(
      kind === 'end'
        ? 'The expression is not complete.'
        : `The expression goes wrong at "${text}".`,
    );
  }

  private sequence(): Expression {
    let left = this.assignment();
    while (this.take(',')) left = { kind: 'binary', operator: ',', left, right: this.assignment() };
    return left;
  }

  private list(): Expression[] {
    const list = [this.assignment()];
    while (this.take(',')) list.push(this.assignment());
    return list;
  }

  private assignment(): Expression {
    const left = this.choice();
    const [text, operator] = ASSIGNMENT.exec(this.next.text) ?? [];
    return text && this.take(text)
      ? { kind: 'assign', operator, left, right: this.assignment() }
      : left;
  }

  private choice(): Expression {
    const test = this.binary(0);
    if (!this.take('?')) return test;
    const yes = this.sequence();
    this.expect(':');
    return { kind: 'choice', test, yes, no: this.choice() };
  }

  private binary(looser: number): Expression {
    let left = this.unary();
    while (precedenceOf(this.next.text) > looser) {
      const { text: operator } = this.tokens[this.at++];
      left = { kind: 'binary', operator, left, right: this.binary(precedenceOf(operator)) };
    }
    return left;
  }

  private unary(): Expression {
    const { text } = this.next;
    if (this.take('++') || this.take('--')) {
      return { kind: 'assign', operator: text[0], left: this.unary(), right: ONE };
    }
    if (UNARY.includes(text) && this.take(text))
      return { kind: 'unary', operator: text, operand: this.unary() };
    const isSizeof = this.take('sizeof');
    const type = this.typeInBrackets();
    if (isSizeof)
      return {
        kind: 'unary',
        operator: text,
        operand: type ? { kind: 'type', type } : this.unary(),
      };
    return type ? { kind: 'cast', type, operand: this.unary() } : this.postfix(this.primary());
  }

  private typeInBrackets(): CType | undefined {
    if (!this.take('(')) return undefined;
    const type = this.typeName();
    if (type) this.expect(')');
    else this.at--;
    return type;
  }

  private typeName(): CType | undefined {
    const words: string[] = [];
    while (TYPE_WORDS.test(this.next.text)) words.push(this.name());
    let type: CType | undefined;
    if (TAGS.test(this.next.text)) type = this.names.tagged(this.name(), this.name());
    else if ((type = this.names.typedef(this.next.text))) this.at++;
    else if (words.length > 0) type = basicType(words);
    while (type && this.take('*')) type = pointerTo(type);
    return type;
  }

  private postfix(operand: Expression): Expression {
    const { text } = this.next;
    if (this.take('(')) {
      const operands = this.next.text === ')' ? [] : this.list();
      this.expect(')');
      return this.postfix({ kind: 'call', callee: operand, operands });
    }
    if (this.take('.') || this.take('->'))
      return this.postfix({ kind: 'member', record: operand, name: this.name() });
    if (this.take('++') || this.take('--')) {
      return { kind: 'assign', operator: text[0], left: operand, right: ONE, givesOld: true };
    }
    if (!this.take('[')) return operand;
    const right = this.sequence();
    this.expect(']');
    return this.postfix({ kind: 'binary', operator: '[]', left: operand, right });
  }

  private primary(): Expression {
    if (this.take('(')) {
      const inner = this.sequence();
      this.expect(')');
      return inner;
    }
    if (this.next.kind === 'name') return { kind: 'name', name: this.name() };
    const value = this.literal(this.next);
    this.at++;
    return { kind: 'constant', value };
  }

  private literal(token: Token): Value {
    if (token.kind === 'number') return numberOf(token);
    if (token.kind === 'character') return scalarValue(CHAR, literals.readCharacter(token).value);
    if (token.kind !== 'string') this.unexpected();
    const bytes = Uint8Array.from([...literals.readStrings([token]).units, 0]);
    return constant({ kind: 'array', of: CHAR, length: bytes.length }, bytes);
  }
}

/** With `allowsType`, the text may be a type's name instead. */
export function parseExpression(text: string, names: TypeNames, allowsType = false): Expression {
  return parse(text, names, (parser) => parser.whole(allowsType));
}

/** Expressions with commas between them. */
export function parseList(text: string, names: TypeNames): Expression[] {
  return parse(text, names, (parser) => parser.wholeList());
}

function parse<T>(text: string, names: TypeNames, rule: (parser: Parser) => T): T {
  if (text.length > LONGEST_EXPRESSION) {
    throw new UserError(`An expression has at most ${LONGEST_EXPRESSION} characters.`);
  }
  try {
    return rule(new Parser(tokenize(new SourceFile('', text)), names));
  } catch (error) {
    throw error instanceof CompileError
      ? new UserError(`In the expression, ${error.message}.`)
      : error;
  }
}

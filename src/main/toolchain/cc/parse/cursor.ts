import { LIMITS } from '../limits';
import { fail, FatalError } from '../report';
import type { Token } from '../tokenize/token';
import { KEYWORDS } from './keywords';

const LONGEST_SHOWN_TOKEN = 40;

export function isIdentifier(token: Token): boolean {
  return token.kind === 'name' && !KEYWORDS.has(token.text);
}

/** A place in a list of tokens that is closed by an `end`. */
export class Cursor {
  index = 0;
  protected depth = 0;

  constructor(protected tokens: readonly Token[]) {}

  get token(): Token {
    return this.tokens[this.index];
  }

  peek(ahead = 1): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const { token } = this;
    if (token.kind !== 'end') this.index++;
    return token;
  }

  is(text: string): boolean {
    return this.tokens[this.index].text === text;
  }

  accept(text: string): Token | undefined {
    return this.is(text) ? this.next() : undefined;
  }

  expect(text: string): Token {
    if (this.is(text)) return this.next();
    // What is missing at the end of a line belongs to that line, not to the next.
    const { file, offset, text: before } = this.tokens[Math.max(0, this.index - 1)];
    const isLate = this.token.startsLine && this.index > 0 && file.text.startsWith(before, offset);
    fail(
      isLate ? { file, offset: offset + before.length } : this.token,
      this.expected(`'${text}'`),
    );
  }

  identifier(what: string): Token {
    return isIdentifier(this.token) ? this.next() : fail(this.token, this.expected(what));
  }

  /** One or more adjacent string literals. */
  strings(): Token[] {
    if (this.token.kind !== 'string') fail(this.token, this.expected('a string'));
    const strings: Token[] = [];
    while (this.token.kind === 'string') strings.push(this.next());
    return strings;
  }

  expected(what: string): string {
    const { kind, text } = this.token;
    const found =
      kind === 'end' ? 'the end of the file' : `'${text.slice(0, LONGEST_SHOWN_TOKEN)}'`;
    return `expected ${what} before ${found}`;
  }

  parenthesised<T>(read: () => T): T {
    this.expect('(');
    const result = read();
    this.expect(')');
    return result;
  }

  /** Items with commas between them, perhaps none, and then `close`. */
  list<T>(close: string, read: () => T): T[] {
    const items: T[] = [];
    if (!this.is(close))
      do items.push(read());
      while (this.accept(','));
    this.expect(close);
    return items;
  }

  /** Given a `(` at `peek(ahead)`, the distance to the token after its matching `)`. */
  pastParentheses(ahead: number): number {
    let depth = 0;
    do {
      const { text, kind } = this.peek(ahead++);
      if (kind === 'end') break;
      depth += Number(text === '(') - Number(text === ')');
    } while (depth > 0);
    return ahead;
  }

  /** Every recursion of the parser goes through here. */
  nested<T>(read: () => T): T {
    this.deepen();
    const result = read();
    this.depth--;
    return result;
  }

  requireShallow(levels: number): void {
    if (this.depth + levels <= LIMITS.nesting) return;
    throw new FatalError(this.token, `this is nested more than ${LIMITS.nesting} deep`);
  }

  private deepen(): void {
    this.requireShallow(1);
    this.depth++;
  }
}

/**
 * Macro expansion. Tokens are read from a stack of lists, and from the source when it is empty.
 * When `next` meets a macro's name, it:
 * 1. reads the arguments unexpanded, if the macro has parameters and a `(` follows;
 * 2. copies the body, with each parameter replaced by its argument: as written beside `#` or `##`,
 *    and elsewhere fully expanded, in isolation from the tokens around it;
 * 3. pushes the copy on the stack and reads on, so that it is rescanned with whatever follows it.
 *
 * A macro is `active` while its copy is on the stack. Its name, if read during that time, is marked
 * `frozen` ("painted blue") and is never expanded, even after it has passed through another macro's
 * arguments. That is what stops recursion.
 */
import { LIMITS } from '../limits';
import { fail, FatalError } from '../report';
import { spell, Token } from '../tokenize/token';
import { scanToken } from '../tokenize/tokenize';
import type { Macro } from './macro';

/** Tokens that are read before any below them on the stack. */
interface Pending {
  tokens: Token[];
  next: number;
  macro?: Macro;
}

export interface Invocation {
  macro: Macro;
  name: Token;
  written: Token[][];
  expanded: (Token[] | undefined)[];
}

const VARIADIC_OPTION = '__VA_OPT__';

function closingParenthesis(tokens: readonly Token[], open: number): number {
  for (let at = open, depth = 0; tokens[open]?.text === '(' && at < tokens.length; at++) {
    if (tokens[at].text === '(') depth++;
    else if (tokens[at].text === ')' && --depth === 0) return at;
  }
  fail(tokens[open - 1], `${VARIADIC_OPTION} needs its text in parentheses`);
}

export class Expander {
  readonly macros = new Map<string, Macro>();
  private pending: Pending[] = [];
  private depth = 0;
  private tokensLeft: number = LIMITS.tokens;
  private charactersLeft: number = LIMITS.madeCharacters;

  constructor(private source: () => Token) {}

  /** The next token of the fully expanded stream. */
  next(): Token {
    for (;;) {
      const token = this.nextUnexpanded();
      const macro = token.kind === 'name' && !token.frozen && this.macros.get(token.text);
      if (!macro) return token;
      if (macro.compute) return macro.compute(token);
      if (!this.expand(macro, token)) return token;
    }
  }

  nextUnexpanded(): Token {
    const token = this.take();
    if (token.kind !== 'name' || token.frozen || !this.macros.get(token.text)?.active) return token;
    const frozen = token.copyTo(token);
    frozen.frozen = true;
    return frozen;
  }

  /** Runs `read` with the stream replaced by `tokens` and an `end` token. */
  within<T>(tokens: Token[], at: Token, read: () => T): T {
    if (this.depth >= LIMITS.nesting) {
      throw new FatalError(at, `macro arguments are nested more than ${LIMITS.nesting} deep`);
    }
    this.depth++;
    const { source, pending } = this;
    const last = tokens.at(-1) ?? at;
    const end = new Token('end', '', last.file, last.offset, false);
    this.source = () => end;
    this.pending = [{ tokens, next: 0 }];
    try {
      return read();
    } finally {
      for (const { macro } of this.pending) if (macro) macro.active = false;
      this.source = source;
      this.pending = pending;
      this.depth--;
    }
  }

  expandAll(tokens: Token[], at: Token): Token[] {
    return this.within(tokens, at, () => {
      const result: Token[] = [];
      for (let token = this.next(); token.kind !== 'end'; token = this.next()) result.push(token);
      return result;
    });
  }

  /** Counts tokens against the limit that stops runaway macros and includes. */
  spend(count: number, at: Token): void {
    this.tokensLeft -= count;
    if (this.tokensLeft >= 0) return;
    throw new FatalError(at, `macros and includes make more than ${LIMITS.tokens} tokens`);
  }

  /** These tokens will be read next. */
  protected putBack(tokens: Token[]): void {
    this.pending.push({ tokens, next: 0 });
  }

  private take(): Token {
    const { pending } = this;
    while (pending.length) {
      const top = pending[pending.length - 1];
      if (top.next < top.tokens.length) return top.tokens[top.next++];
      if (top.macro) top.macro.active = false;
      pending.pop();
    }
    return this.source();
  }

  protected expand(macro: Macro, name: Token): boolean {
    let written: Token[][] = [];
    if (macro.parameters) {
      const after = this.take();
      if (after.text !== '(') {
        this.putBack([after]);
        return false;
      }
      written = this.readArguments(macro, macro.parameters.length, name);
    }
    const tokens = this.substitute(macro.body, { macro, name, written, expanded: [] });
    if (tokens.length) tokens[0] = tokens[0].copyTo(tokens[0], name.spaced);
    macro.active = true;
    this.pending.push({ tokens, next: 0, macro });
    return true;
  }

  protected readArguments(macro: Macro, wanted: number, name: Token): Token[][] {
    const written: Token[][] = [[]];
    for (let depth = 0; ;) {
      const token = this.nextUnexpanded();
      this.spend(1, name);
      if (token.kind === 'end') fail(name, `the arguments of '${macro.name}' have no closing ')'`);
      if (token.text === '(') depth++;
      else if (token.text === ')' && depth-- === 0) break;
      const inLast = macro.variadic && written.length === wanted;
      if (token.text === ',' && depth === 0 && !inLast) written.push([]);
      else written[written.length - 1].push(token);
    }
    if (wanted === 0 && written.length === 1 && !written[0].length) return [];
    if (macro.variadic && written.length === wanted - 1) written.push([]);
    return written.length === wanted ? written : this.miscounted(written, wanted, name);
  }

  protected miscounted(written: Token[][], wanted: number, name: Token): Token[][] {
    fail(name, `the macro '${name.text}' takes ${wanted} argument(s), not ${written.length}`);
  }

  protected substitute(body: Token[], call: Invocation): Token[] {
    const { macro, name, written } = call;
    const { parameters } = macro;
    const result: Token[] = [];
    let leftIsEmpty = true;
    for (let at = 0; at < body.length; at++) {
      const pasted = body[at].text === '##' && at + 1 < body.length;
      if (pasted) at++;
      const token = body[at];
      const index = parameters && token.kind === 'name' ? parameters.indexOf(token.text) : -1;
      let piece: Token[];
      if (parameters && token.text === '#') {
        piece = [this.stringize(written[parameters.indexOf(body[++at].text)], name, token.spaced)];
      } else if (index >= 0) {
        const asWritten = pasted || body[at + 1]?.text === '##';
        piece = asWritten ? written[index] : this.expandedArgument(call, index);
      } else if (macro.variadic && token.text === VARIADIC_OPTION) {
        const close = closingParenthesis(body, at + 1);
        const present = this.expandedArgument(call, written.length - 1).length > 0;
        piece = present ? this.substitute(body.slice(at + 2, close), call) : [];
        at = close;
      } else {
        piece = [token.copyTo(name)];
      }

      this.spend(piece.length + 1, name);
      let first = 0;
      const isRest = macro.variadic && index === written.length - 1;
      if (pasted && isRest && body[at - 2].text === ',') {
        // GNU's `, ## __VA_ARGS__` drops the comma when nothing follows it.
        if (!piece.length) result.pop();
      } else if (pasted && !leftIsEmpty && piece.length) {
        result.push(this.paste(result.pop()!, piece[first++]));
      } else if (piece.length && piece[0].spaced !== token.spaced) {
        result.push(piece[0].copyTo(piece[first++], token.spaced));
      }
      for (let rest = first; rest < piece.length; rest++) result.push(piece[rest]);
      leftIsEmpty = !piece.length && (leftIsEmpty || !pasted);
    }
    return result;
  }

  private expandedArgument(call: Invocation, index: number): Token[] {
    return (call.expanded[index] ??= this.expandAll(call.written[index], call.name));
  }

  private stringize(tokens: Token[], at: Token, spaced: boolean): Token {
    const escaped = tokens.map((token) => {
      if (token.kind !== 'string' && token.kind !== 'character') return token;
      const text = token.text.replace(/["\\]/g, '\\$&');
      return new Token(token.kind, text, token.file, token.offset, token.spaced);
    });
    return this.make(`"${spell(escaped)}"`, at, spaced) ?? fail(at, "'#' makes no valid string");
  }

  private paste(left: Token, right: Token): Token {
    return (
      this.make(left.text + right.text, left, left.spaced) ??
      fail(left, `pasting '${left.text}' and '${right.text}' does not make one token`)
    );
  }

  private make(text: string, at: Token, spaced: boolean): Token | undefined {
    this.charactersLeft -= text.length;
    if (this.charactersLeft < 0) {
      throw new FatalError(at, `'#' and '##' make more than ${LIMITS.madeCharacters} characters`);
    }
    const [kind, end] = scanToken(text, 0);
    if (end < text.length || kind === 'stray') return undefined;
    return new Token(kind, text, at.file, at.offset, spaced);
  }
}

import { Expander, type Invocation } from '../../../../toolchain/cc/preprocess/expander';
import type { Macro } from '../../../../toolchain/cc/preprocess/macro';
import { Token } from '../../../../toolchain/cc/tokenize/token';
import type { ErrorCounter } from './errors';
import type { Focus } from './focus';
import { punctuator } from './repair';

/** Expands macros whose arguments are unfinished, and tells of each use of one. */
export class TolerantExpander extends Expander {
  constructor(
    source: () => Token,
    private readonly report: ErrorCounter,
    private readonly focus?: Focus,
    private readonly onUse?: (name: Token) => void,
  ) {
    super(source);
  }

  override next(): Token {
    for (;;) {
      try {
        return super.next();
      } catch (error) {
        this.report.recover(error);
        if (this.report.isHopeless) throw error;
      }
    }
  }

  protected override expand(macro: Macro, name: Token): boolean {
    const isUse = super.expand(macro, name);
    if (isUse) this.onUse?.(name);
    return isUse;
  }

  /** Arguments that are not closed before their block ends are closed at their statement's end. */
  protected override readArguments(macro: Macro, wanted: number, name: Token): Token[][] {
    const tokens: Token[] = [];
    for (let parentheses = 1, braces = 0; parentheses > 0;) {
      const token = this.nextUnexpanded();
      const { text } = token;
      this.spend(1, name);
      tokens.push(token);
      parentheses += Number(text === '(') - Number(text === ')');
      braces += Number(text === '{') - Number(text === '}');
      if (token.kind === 'end' || (braces < 0 && text === '}' && token.spaced)) {
        this.report.error();
        closeAtStatementEnd(tokens);
        break;
      }
    }
    this.putBack(tokens);
    return super.readArguments(macro, wanted, name);
  }

  protected override miscounted(written: Token[][], wanted: number, name: Token): Token[][] {
    this.report.error();
    const zero = new Token('number', '0', name.file, name.offset, true);
    while (written.length < wanted) written.push([zero]);
    return written;
  }

  protected override substitute(body: Token[], call: Invocation): Token[] {
    const { macro, name, written } = call;
    const { focus } = this;
    const isDropped = (argument: Token[], index: number): boolean =>
      argument.some(focus!.wants) && !body.some(({ text }) => text === macro.parameters?.[index]);
    const kept = focus?.keepsArguments && body === macro.body ? written.filter(isDropped) : [];
    if (!kept.length) return super.substitute(body, call);
    const listed = kept.flatMap((tokens, index) => [
      punctuator(index ? ',' : '(', name),
      ...tokens,
    ]);
    return [...listed, punctuator(')', name)];
  }
}

function closeAtStatementEnd(tokens: Token[]): void {
  const end = tokens.findIndex(({ text, kind }) => kind === 'end' || /^[;{}]$/.test(text));
  const rest = tokens.splice(end);
  const count = (mark: string): number => tokens.filter(({ text }) => text === mark).length;
  for (let open = 1 + count('(') - count(')'); open > 0; open--) {
    tokens.push(punctuator(')', rest[0]));
  }
  for (const token of rest) tokens.push(token);
}

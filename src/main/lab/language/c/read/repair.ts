/**
 * Balances the braces of a text that is being typed, so that one function's mistake does not spoil
 * the next. A text that is balanced is left alone. In one that is not, the layout shows what was
 * meant:
 * - A `}` that closes nothing: if what ended the last function was an indented `}`, that one is
 *   dropped; otherwise this one is.
 * - A `{` at file scope that is never closed: the missing braces go at the first of these to stand
 *   in column 0: a `}`, the head of a function, or, if the body is indented, any declaration.
 */
import { isIdentifier } from '../../../../toolchain/cc/parse/cursor';
import { DECLARATION_STARTERS } from '../../../../toolchain/cc/parse/keywords';
import { Token } from '../../../../toolchain/cc/tokenize/token';

/** In tokens, from the start of a function's definition to the end of its parameters. */
const LONGEST_HEAD = 100;

export function punctuator(text: string, at: Token): Token {
  return new Token('punctuator', text, at.file, at.offset, false);
}

export function isInFirstColumn({ file, offset }: Token): boolean {
  return offset === 0 || file.text[offset - 1] === '\n';
}

/** The indexes of the braces that have no partner. */
function unmatched(tokens: readonly Token[]): Set<number> {
  const lone = new Set<number>();
  const open: number[] = [];
  let lastClose = -1;
  for (let index = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === '{') open.push(index);
    if (text !== '}') continue;
    const opener = open.pop();
    if (opener === undefined) {
      const isEarly = lastClose >= 0 && !isInFirstColumn(tokens[lastClose]);
      lone.add(isEarly ? lastClose : index);
      if (isEarly) lastClose = index;
    } else if (!open.length) {
      const isFunction = /^[);]$/.test(tokens[opener - 1]?.text ?? '');
      lastClose = isFunction ? index : -1;
    }
  }
  for (const index of open) lone.add(index);
  return lone;
}

/** `type name(...)`, followed by a brace or by the declarations of old-style parameters. */
function startsFunction(tokens: readonly Token[], start: number): boolean {
  const head = tokens.slice(start, start + LONGEST_HEAD);
  const open = head.findIndex(({ kind, text }) => kind !== 'name' && text !== '*');
  if (open < 1 || head[open].text !== '(' || !isIdentifier(head[open - 1])) return false;
  for (let at = open, depth = 0; at + 1 < head.length; at++) {
    depth += Number(head[at].text === '(') - Number(head[at].text === ')');
    if (depth === 0)
      return head[at + 1].text === '{' || DECLARATION_STARTERS.has(head[at + 1].text);
  }
  return false;
}

export function balanceBraces(tokens: Token[]): Token[] {
  const lone = unmatched(tokens);
  if (!lone.size) return tokens;
  const result: Token[] = [];
  let depth = 0;
  /** The index of the `{` of the definition at hand, if that is never closed. */
  let unclosed: number | undefined;
  tokens.forEach((token, index) => {
    const { text } = token;
    const closeDownTo = (level: number): void => {
      for (; depth > level; depth--) result.push(punctuator('}', token));
    };
    if (text === '}' && (lone.has(index) || depth === 0)) return;
    if (depth === 0) unclosed = lone.has(index) ? index : undefined;
    if (token.kind === 'end') {
      closeDownTo(0);
    } else if (
      unclosed !== undefined &&
      token.file === tokens[unclosed].file &&
      isInFirstColumn(token)
    ) {
      const isIndented = !isInFirstColumn(tokens[unclosed + 1]);
      const declares = isIndented && DECLARATION_STARTERS.has(text);
      if (text === '}') closeDownTo(1);
      else if (token.startsLine && (declares || startsFunction(tokens, index))) closeDownTo(0);
    }
    depth += Number(text === '{') - Number(text === '}');
    result.push(token);
  });
  return result;
}

/**
 * Balances the braces of a text that is being typed, so that one function's mistake does not spoil
 * the next. A text that is balanced is left alone. In one that is not, the layout shows what was
 * meant:
 * - A `}` that closes nothing: if what ended the last definition was an indented `}`, that one is
 *   dropped; otherwise this one is.
 * - A `{` at file scope that is never closed: its definition ends at the first `}` in column 0, or
 *   before the first declaration in column 0, and the missing braces are put there.
 */
import { DECLARATION_STARTERS } from '../../../../toolchain/cc/parse/keywords';
import { Token } from '../../../../toolchain/cc/tokenize/token';

export function punctuator(text: string, at: Token): Token {
  return new Token('punctuator', text, at.file, at.offset, false);
}

function isInFirstColumn({ file, offset }: Token): boolean {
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
    if (open.pop() === undefined) {
      const isEarly = lastClose >= 0 && !isInFirstColumn(tokens[lastClose]);
      lone.add(isEarly ? lastClose : index);
      if (isEarly) lastClose = index;
    } else if (!open.length) {
      lastClose = index;
    }
  }
  for (const index of open) lone.add(index);
  return lone;
}

export function balanceBraces(tokens: Token[]): Token[] {
  const lone = unmatched(tokens);
  if (!lone.size) return tokens;
  const result: Token[] = [];
  let depth = 0;
  let isUnclosed = false;
  tokens.forEach((token, index) => {
    const { text } = token;
    const closeDownTo = (level: number): void => {
      for (; depth > level; depth--) result.push(punctuator('}', token));
    };
    if (text === '}' && (lone.has(index) || depth === 0)) return;
    if (text === '{' && depth === 0) isUnclosed = lone.has(index);
    if (token.kind === 'end') closeDownTo(0);
    else if (isUnclosed && isInFirstColumn(token)) {
      if (text === '}') closeDownTo(1);
      // A macro's whole expansion stands in the column of its name.
      else if (token.startsLine && DECLARATION_STARTERS.has(text)) closeDownTo(0);
    }
    depth += Number(text === '{') - Number(text === '}');
    result.push(token);
  });
  return result;
}

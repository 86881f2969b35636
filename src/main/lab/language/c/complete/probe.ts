import { isIdentifier } from '../../../../toolchain/cc/parse/cursor';
import type { Token } from '../../../../toolchain/cc/tokenize/token';
import { isInFirstColumn } from '../read/repair';
import type { Surroundings } from '../surroundings';

/** Whether the `{` follows `name(...)`, or the `;` of an old-style parameter, and opens no type. */
function opensBody(tokens: readonly Token[], brace: number, parenthesis: number): boolean {
  const before = tokens[brace - 1]?.text;
  if (before !== ')' || parenthesis < 1) return before === ';';
  const isType = /^(struct|union|enum)$/.test(tokens[parenthesis - 2]?.text ?? '');
  return isIdentifier(tokens[parenthesis - 1]) && !isType;
}

/**
 * A file's tokens, with the probe at the cursor. The parser would skip the other functions' bodies
 * anyway, so those that are plainly bodies and hold no directive are emptied here, which spares the
 * preprocessor too.
 */
export function withProbe(
  file: readonly Token[],
  probe: Token,
  { before, word }: Surroundings,
): Token[] {
  const tokens = file.toSpliced(before + 1, word ? 1 : 0, probe);
  let [kept, braces, parentheses] = [0, 0, 0];
  // Indexes among the tokens that are kept, which are moved down in place.
  let parenthesis = -1;
  let body = -1;
  for (const token of tokens) {
    if (token === probe) body = -1;
    switch (token.kind === 'punctuator' && token.text) {
      case '#':
        body = -1;
        break;
      case '(':
        if (parentheses++ === 0) parenthesis = kept;
        break;
      case ')':
        parentheses = Math.max(0, parentheses - 1);
        break;
      case '{':
        if (braces++ === 0) body = opensBody(tokens, kept, parenthesis) ? kept : -1;
        break;
      case '}':
        if (braces === 1 && body >= 0 && isInFirstColumn(token)) kept = body + 1;
        braces = Math.max(0, braces - 1);
    }
    tokens[kept++] = token;
  }
  tokens.length = kept;
  return tokens;
}

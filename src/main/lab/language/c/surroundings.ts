import type { Token } from '../../../toolchain/cc/tokenize/token';
import { endOf, type Source } from './source';

const BETWEEN_TOKENS = /\\[ \t]*\n|\n|\/\/(?:\\[ \t]*\n|.)*|\/\*[^]*?(?:\*\/|$)/g;

/** What the text alone says about the place of the cursor. */
export interface Surroundings {
  /** The name that is being typed, if the cursor is in one or at its end. */
  word?: Token;
  /** As much of it as is before the cursor. */
  prefix: string;
  /** The index of the token before the word, or before the cursor; -1 if there is none. */
  before: number;
  startsLine: boolean;
  isInComment: boolean;
  /** In a string, a character or a number. */
  isInLiteral: boolean;
  /** The tokens of the directive that the cursor is in, from its `#`. */
  directive?: readonly Token[];
}

export function surroundingsOf(source: Source, offset: number): Surroundings {
  const index = source.indexBefore(offset);
  const last: Token | undefined = source.tokens[index];
  const end = last ? endOf(last) : 0;
  const word = last?.kind === 'name' && offset <= end ? last : undefined;
  let startsLine = word ? word.startsLine : !last;
  let isInComment = false;
  for (const { 0: found, index: at } of source.text.slice(end, offset).matchAll(BETWEEN_TOKENS)) {
    startsLine ||= found === '\n';
    const isClosed = found.startsWith('/*') && found.length > 3 && found.endsWith('*/');
    isInComment = found[0] === '/' && !isClosed && end + at + found.length === offset;
  }
  const isQuoted = last?.kind === 'string' || last?.kind === 'character';
  const isOpenEnded = last?.kind === 'number' || last?.kind === 'stray';
  return {
    word,
    prefix: word ? source.text.slice(word.offset, offset).replace(/\\[ \t]*\n?/g, '') : '',
    before: word ? index - 1 : index,
    startsLine,
    isInComment,
    isInLiteral: (isQuoted && offset < end) || (isOpenEnded && offset <= end),
    directive: startsLine ? undefined : source.directiveAround(index),
  };
}

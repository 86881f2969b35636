import { LIMITS } from '../limits';
import { FatalError } from '../report';
import type { SourceFile } from './source-file';
import { Token, type TokenKind } from './token';

const OTHER_SPELLINGS = new Map(
  Object.entries({
    '<:': '[',
    ':>': ']',
    '<%': '{',
    '%>': '}',
    '%:': '#',
    '%:%:': '##',
    '??(': '[',
    '??)': ']',
    '??<': '{',
    '??>': '}',
    '??=': '#',
    '??=??=': '##',
    '??-': '~',
    '??!': '|',
    '??!??!': '||',
    '??!=': '|=',
    "??'": '^',
    "??'=": '^=',
  }),
);

const NAME = /[\p{L}_$][\p{L}\p{M}\p{N}_$]*/uy;
const NUMBER = /\.?\d(?:[eEpP][+-]|[\w.])*/y;
const PUNCTUATOR =
  /[(),;[\]{}~]|\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|%:%:|<[:%]|:>|%[>:]|\?\?(?:=\?\?=|!\?\?!|[!']=?|[()<>=-])|[-+*/%&|^!=<>]=?|[.?:#]/y;
const STRING_PREFIX = /^(?:[LuU]|u8)$/;
const SPLICE = /\\[ \t]*\n/g;
const BLANKS = ' \t\f\v\r\u00a0\ufeff';

/** Text with its continued lines joined, and the way back to offsets in the original. */
class JoinedText {
  readonly text: string;
  private readonly joins: { at: number; removed: number }[] = [];
  private passed = 0;

  constructor(original: string) {
    let removed = 0;
    this.text = original.replace(SPLICE, (splice: string, offset: number) => {
      this.joins.push({ at: offset - removed, removed: (removed += splice.length) });
      return '';
    });
  }

  /** Successive calls must have rising offsets. */
  originalOffset(offset: number): number {
    const { joins } = this;
    while (this.passed < joins.length && joins[this.passed].at <= offset) this.passed++;
    return this.passed ? offset + joins[this.passed - 1].removed : offset;
  }
}

function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}

/** A quote that its line does not close takes the rest of that line, as one stray token. */
function scanQuoted(text: string, open: number): [TokenKind, number] {
  const quote = text[open];
  let at = open + 1;
  for (; at < text.length && text[at] !== '\n'; at++) {
    if (text[at] === quote) return [quote === '"' ? 'string' : 'character', at + 1];
    if (text[at] === '\\') at++;
  }
  return ['stray', Math.min(at, text.length)];
}

function isQuote(character: string): boolean {
  return character === '"' || character === "'";
}

/** The kind and end of the token that starts at `at`. */
export function scanToken(text: string, at: number): [TokenKind, number] {
  if (isQuote(text[at])) return scanQuoted(text, at);
  let end = matchEnd(NAME, text, at);
  if (end) {
    const isPrefix = isQuote(text[end]) && STRING_PREFIX.test(text.slice(at, end));
    return isPrefix ? scanQuoted(text, end) : ['name', end];
  }
  if ((end = matchEnd(NUMBER, text, at))) return ['number', end];
  if ((end = matchEnd(PUNCTUATOR, text, at))) return ['punctuator', end];
  return ['stray', at + String.fromCodePoint(text.codePointAt(at)!).length];
}

/** Splits a file into preprocessing tokens, the last of which is `end`. */
export function tokenize(file: SourceFile): Token[] {
  const joined = new JoinedText(file.text);
  const { text } = joined;
  const tokens: Token[] = [];
  let startsLine = true;
  let spaced = false;
  let at = 0;
  const stop = (message: string): never => {
    throw new FatalError({ file, offset: joined.originalOffset(at) }, message);
  };

  while (at < text.length) {
    const character = text[at];
    if (character === '\n' || BLANKS.includes(character)) {
      startsLine ||= character === '\n';
      spaced = true;
      at++;
    } else if (character === '/' && text[at + 1] === '/') {
      at = lineEnd(text, at);
    } else if (character === '/' && text[at + 1] === '*') {
      const close = text.indexOf('*/', at + 2);
      if (close < 0) stop("this comment is never closed: '*/' is missing");
      spaced = true;
      at = close + 2;
    } else {
      const [kind, end] = scanToken(text, at);
      const written = text.slice(at, end);
      const spelling = (kind === 'punctuator' && OTHER_SPELLINGS.get(written)) || written;
      const token = new Token(kind, spelling, file, joined.originalOffset(at), spaced);
      token.startsLine = startsLine;
      if (tokens.push(token) > LIMITS.tokens) stop(`the file has over ${LIMITS.tokens} tokens`);
      startsLine = spaced = false;
      at = end;
    }
  }
  const end = new Token('end', '', file, file.text.trimEnd().length, true);
  end.startsLine = true;
  tokens.push(end);
  return tokens;
}

import type { Position, SourceFile } from './source-file';

export type TokenKind =
  | 'name'
  | 'number'
  | 'character'
  | 'string'
  | 'punctuator'
  /** A character that is no part of C, or a quote that is never closed. */
  | 'stray'
  | 'end';

export class Token implements Position {
  startsLine = false;
  /** Met inside its own macro's expansion, and so never expanded. */
  frozen = false;
  /** Of a copy: the token that was first copied, such as the one in a macro's definition. */
  original: Token | undefined = undefined;

  constructor(
    readonly kind: TokenKind,
    /** As written, quotes included; a digraph or trigraph has its usual spelling. */
    readonly text: string,
    readonly file: SourceFile,
    readonly offset: number,
    public spaced: boolean,
  ) {}

  /** The same token, as if it stood at `at`. */
  copyTo(at: Position, spaced = this.spaced): Token {
    const copy = new Token(this.kind, this.text, at.file, at.offset, spaced);
    copy.frozen = this.frozen;
    copy.original = this.original ?? this;
    return copy;
  }
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, index) => (index && token.spaced ? ' ' : '') + token.text).join('');
}

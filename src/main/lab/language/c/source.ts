import type * as lsp from 'vscode-languageserver';
import { UserError } from '../../../../shared/errors';
import { FatalError } from '../../../toolchain/cc/report';
import { lastWhere, SourceFile } from '../../../toolchain/cc/tokenize/source-file';
import type { Token } from '../../../toolchain/cc/tokenize/token';
import { tokenize } from '../../../toolchain/cc/tokenize/tokenize';
import { retokenize } from './retokenize';

/** Added to each text. It ends a comment that is still open, and is otherwise a comment itself. */
const CLOSING = '\n\n// */';
const SPLICES = /(?:\\[ \t]*\n)+/y;

/** One version of a file's text, as the compiler would have it: every line ends in `\n`. */
export class Source extends SourceFile {
  private scanned?: Token[];

  /** Lines and columns are the same in `asWritten` and in `text`; offsets are not. */
  constructor(
    path: string,
    readonly asWritten: string,
    public uri: string,
    readonly isLibrary: boolean,
  ) {
    super(path, asWritten.replace(/\r\n?/g, '\n') + CLOSING);
  }

  /** Takes over the tokens of the version before, as far as the text is the same. */
  succeed(earlier: Source): void {
    this.scanned = earlier.scanned && retokenize(earlier.scanned, this);
    earlier.scanned = undefined;
  }

  get tokens(): readonly Token[] {
    try {
      return (this.scanned ??= tokenize(this));
    } catch (error) {
      if (!(error instanceof FatalError)) throw error;
      throw new UserError(`${this.path}: ${error.message}.`);
    }
  }

  /** A place past the end of its line, or of the text, counts as that end. */
  offsetAt({ line, character }: lsp.Position): number {
    const { lineStarts, text } = this;
    const end = text.length - CLOSING.length;
    return Math.min(
      (lineStarts[line] ?? end) + character,
      (lineStarts[line + 1] ?? Infinity) - 1,
      end,
    );
  }

  range(from: number, to: number): lsp.Range {
    const [start, end] = [from, to].map((offset) => {
      const line = this.lineIndex(offset);
      return { line, character: offset - this.lineStarts[line] };
    });
    return { start, end };
  }

  /** The index of the last token that starts before `offset`, or -1. */
  indexBefore(offset: number): number {
    const { tokens } = this;
    const isBefore = (token: Token): boolean => token.offset < offset && token.kind !== 'end';
    return isBefore(tokens[0]) ? lastWhere(tokens, isBefore) : -1;
  }

  /** The name that the offset is in, or at either end of. */
  nameAt(offset: number): WrittenToken | undefined {
    const index = this.indexBefore(offset + 1);
    return [this.tokens[index], this.tokens[index - 1]].find(
      (token): token is WrittenToken => token?.kind === 'name' && offset <= endOf(token),
    );
  }

  /** The line of the directive that holds the token at `index`, if one does. */
  directiveAround(index: number): readonly Token[] | undefined {
    const { tokens } = this;
    let [from, to] = [index, index + 1];
    while (!tokens[from].startsLine) from--;
    if (tokens[from].text !== '#') return undefined;
    while (!tokens[to].startsLine) to++;
    return tokens.slice(from, to);
  }
}

/** Where a token ends in its file. A backslash may have split it over lines. */
export function endOf({ file, offset, text }: Token): number {
  if (file.text.startsWith(text, offset)) return offset + text.length;
  let at = offset;
  for (let count = 0; count < text.length; count++, at++) {
    SPLICES.lastIndex = at;
    if (SPLICES.test(file.text)) at = SPLICES.lastIndex;
  }
  return at;
}

export type WrittenToken = Token & { file: Source };

/** The token of a file that this one is, or is a copy of. One that `##` made has none. */
export function writtenAs(token: Token): WrittenToken | undefined {
  const { file, offset, text } = token.original ?? token;
  if (!(file instanceof Source)) return undefined;
  const written = file.tokens[file.indexBefore(offset + 1)];
  return written?.offset === offset && written.text === text
    ? (written as WrittenToken)
    : undefined;
}

/** Whether a macro's definition brought the token here. An argument keeps its own place. */
export function isFromMacroBody({ original, file, offset }: Token): boolean {
  return !!original && (original.offset !== offset || original.file !== file);
}

export function rangeOf(token: WrittenToken): lsp.Range {
  return token.file.range(token.offset, endOf(token));
}

export function locationOf(token: WrittenToken): lsp.Location {
  return { uri: token.file.uri, range: rangeOf(token) };
}

/** Where a token stands in a file: for one from a macro's definition, where that macro is used. */
export function placeOf({ file, offset }: Token): WrittenToken | undefined {
  if (!(file instanceof Source)) return undefined;
  return file.tokens[file.indexBefore(offset + 1)] as WrittenToken | undefined;
}

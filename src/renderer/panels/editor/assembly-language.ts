import { StreamLanguage, type StringStream } from '@codemirror/language';

interface Position {
  /** The next name is an instruction, unless it is a label. */
  atStatement: boolean;
}

const REGISTER = /^(r[0-7]|fr[0-5]|sp|pc)$/;

function token(stream: StringStream, position: Position): string | null {
  if (stream.sol() || stream.eat(';')) position.atStatement = true;
  if (stream.current() || stream.eatSpace()) return null;
  if (stream.match(/^\/.*/)) return 'comment';
  if (stream.match(/^[\w.~]+:/)) return 'labelName';
  const { atStatement } = position;
  position.atStatement = false;
  if (stream.match(/^(<(\\.|[^\\>])*>|'\\?.|"\\?.\\?.)/)) return 'string';
  if (stream.match(/^\d+[fb]\b/)) return 'labelName';
  if (stream.match(/^\d\w*\.?/)) return 'number';
  if (stream.match(/^[\w.~]+/)) {
    const name = stream.current();
    if (REGISTER.test(name)) return 'typeName';
    if (!atStatement || stream.match(/^\s*=/, false)) return null;
    return name.startsWith('.') ? 'meta' : 'keyword';
  }
  // A backslash makes an operator of the slash or angle bracket after it.
  stream.match(/^\\?./);
  return null;
}

/** PDP-11 assembly, in the syntax of UNIX `as`. */
export const assembly = StreamLanguage.define<Position>({
  name: 'pdp11',
  startState: () => ({ atStatement: true }),
  token,
  // A quote starts a character constant, and has no partner.
  languageData: { commentTokens: { line: '/' }, closeBrackets: { brackets: ['(', '['] } },
});

/** GNU's `asm` statement. */
import { bitWidthOf, valueOf } from '../check/conversions';
import { staticAddress } from '../check/image';
import { isLvalue, requireWritable } from '../check/operators';
import { fail, refuse } from '../report';
import { readText } from '../tokenize/literals';
import type { Token } from '../tokenize/token';
import type { AsmOperand, Expression, Statement } from '../tree';
import { isScalar, sizeOf, WORD_BYTES } from '../types/type';
import { expression } from './expressions';
import type { Parser } from './parser';

interface WrittenOperand {
  at: Token;
  name?: string;
  constraint: string;
  value: Expression;
}

const KNOWN_CONSTRAINT = /^[=+&%,rgmoQRinsX\d]+$/;
const OPERAND_MENTION = /%(%|\d+|\[\w+\]|.?)/g;

function section<T>(p: Parser, read: () => T): T[] {
  const items: T[] = [];
  if (p.accept(':') && !p.is(':') && !p.is(')'))
    do items.push(read());
    while (p.accept(','));
  return items;
}

/** operand = ("[" name "]")? string+ "(" expression ")" */
function writtenOperand(p: Parser): WrittenOperand {
  const name = p.accept('[') && p.identifier("an operand's name").text;
  if (name) p.expect(']');
  const at = p.token;
  const constraint = readText(p.strings());
  if (!KNOWN_CONSTRAINT.test(constraint)) refuse(at, `the asm constraint "${constraint}"`);
  return { at, name, constraint, value: p.parenthesised(() => expression(p)) };
}

function clobber(p: Parser): number[] {
  const at = p.token;
  const name = readText(p.strings());
  if (name === 'memory' || name === 'cc') return [];
  return /^r[0-5]$/.test(name) ? [Number(name[1])] : refuse(at, `the asm clobber "${name}"`);
}

function kindOf({ at, constraint, value }: WrittenOperand, isOutput: boolean): AsmOperand['kind'] {
  if (!isOutput && /[insgX]/.test(constraint) && staticAddress(valueOf(value))) return 'immediate';
  if (/[rgX]/.test(constraint) && isScalar(valueOf(value).type)) return 'register';
  if (/[moQRgX]/.test(constraint) && isLvalue(value) && !bitWidthOf(value)) return 'memory';
  fail(at, `this operand does not suit the constraint "${constraint}"`);
}

function outputOperand(written: WrittenOperand): AsmOperand {
  const { at, constraint, value } = written;
  if (!/^[=+]/.test(constraint)) fail(at, "an output's constraint must start with '=' or '+'");
  const kind = kindOf(written, true);
  if (kind === 'memory') return { kind, input: value };
  requireWritable(value, at);
  return { kind, output: value, input: constraint[0] === '+' ? value : undefined };
}

/** asm = "asm" qualifier* "(" string+ (":" outputs (":" inputs (":" clobbers)?)?)? ")" */
export function asmStatement(p: Parser): Statement {
  const at = p.next();
  while (p.accept('volatile') || p.accept('inline'));
  if (p.is('goto')) refuse(p.token, "'asm goto'");
  p.expect('(');
  const text = readText(p.strings());
  if (p.accept(')')) return { kind: 'asm', at, template: text, clobbers: [] };
  const outputs = section(p, () => writtenOperand(p));
  const inputs = section(p, () => writtenOperand(p));
  const clobbers = section(p, () => clobber(p)).flat();
  p.expect(')');

  const operands = outputs.map(outputOperand);
  // An input that is tied to an output shares its number.
  const numbers = outputs.map((_, index) => index);
  for (const input of inputs) {
    const tied = /^\d+$/.test(input.constraint) ? Number(input.constraint) : undefined;
    if (tied === undefined) {
      const kind = kindOf(input, false);
      numbers.push(
        operands.push({ kind, input: kind === 'memory' ? input.value : valueOf(input.value) }) - 1,
      );
    } else if (operands[tied]?.output && isScalar(valueOf(input.value).type)) {
      operands[tied].input = valueOf(input.value);
      numbers.push(tied);
    } else {
      fail(input.at, `operand ${tied} is not an output in a register`);
    }
  }
  const written = [...outputs, ...inputs];
  const template = text.replace(OPERAND_MENTION, (whole, which: string) => {
    if (which === '%') return whole;
    const index = /^\d/.test(which)
      ? Number(which)
      : written.findIndex(({ name }) => `[${name}]` === which);
    if (!written[index]) fail(at, `'${whole}' names no operand of this asm`);
    const { value } = written[index];
    if (operands[numbers[index]].kind === 'register' && sizeOf(valueOf(value).type) > WORD_BYTES) {
      refuse(value.at, 'an asm operand in a register that is wider than a word');
    }
    return `%${numbers[index]}`;
  });
  return { kind: 'asm', at, template, operands, clobbers };
}

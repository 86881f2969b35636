/**
 * Reads a source with the assembler's own scanner, and notes what each word is. Nothing is
 * evaluated, so it works on a file that does not yet assemble, and sees both parts of an `.if`.
 */
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { BUILT_IN_NUMBERS, KEYWORDS } from '../../../toolchain/as/keywords';
import { AssemblyFault, Scanner, type Token } from '../../../toolchain/as/scanner';
import type { Operand } from './instruction-help';
import { DIRECTIVE_HELP } from './words';

export type Role =
  | 'label'
  | 'assignment'
  | 'common'
  /** In `.globl` or `.weak`. */
  | 'declaration'
  | 'use'
  /** `1:`, `1f` or `1b`. */
  | 'temporary'
  | 'instruction'
  | 'directive'
  | 'call'
  | 'register'
  | 'number'
  | 'include';

export interface Word {
  role: Role;
  text: string;
  start: number;
  end: number;
  /** A number's. */
  value?: number;
  /** An instruction's. */
  operands?: Operand[];
  /** A label's. */
  section?: string;
}

interface Scanned {
  token: Token;
  text: string;
  start: number;
  value: number;
}

const SECTIONS = ['.text', '.data', '.bss'];

export const isDefinition = ({ role }: Word): boolean =>
  role === 'label' || role === 'assignment' || role === 'common';

export const isSymbol = (word: Word): boolean =>
  isDefinition(word) || word.role === 'declaration' || word.role === 'use';

/** A line with a fault gives its tokens up to the fault. */
function* statementsOf(text: string): Generator<Scanned[]> {
  const scanner = new Scanner({ file: '', text });
  do {
    const tokens: Scanned[] = [];
    try {
      for (scanner.advance(); !scanner.at('end'); scanner.advance()) {
        const { token, text, value, position } = scanner;
        tokens.push({ token, text, value, start: position.index });
        if (token !== 'name' || (text !== '.include' && text !== '.debug')) continue;
        // The rest of these two is no tokens of the assembler's.
        const rest = scanner.restOfLine();
        tokens.push({ token: 'string', text: rest, value, start: position.index + text.length });
        break;
      }
    } catch (error) {
      if (!(error instanceof AssemblyFault)) throw error;
      scanner.restOfLine();
    }
    yield tokens;
  } while (!scanner.finished);
}

class Reader {
  readonly words: Word[] = [];
  /** Names that stand for a register, as after `count = r3`. */
  private readonly aliases = new Map<string, number>();
  private readonly assigned = new Set<string>();
  private section = SECTIONS[0];

  statement(tokens: Scanned[]): void {
    let at = 0;
    for (; tokens[at + 1]?.token === ':'; at += 2) {
      if (tokens[at].token === 'number') this.add('temporary', tokens[at]);
      else if (tokens[at].token === 'name') this.add('label', tokens[at]).section = this.section;
    }
    const [first, ...rest] = tokens.slice(at);
    if (first?.token !== 'name') return this.terms(tokens.slice(at));
    if (rest[0]?.token === '=') return this.assignment(first, rest.slice(1));
    if (Object.hasOwn(DIRECTIVE_HELP, first.text)) return this.directive(first, rest);
    if (this.isInstruction(first.text, rest)) return this.instruction(first, rest);
    this.terms([first, ...rest]);
  }

  private add(role: Role, { text, start }: Pick<Scanned, 'text' | 'start'>): Word {
    const word = { role, text, start, end: start + text.length };
    this.words.push(word);
    return word;
  }

  private registerOf({ token, text }: Scanned): number | undefined {
    if (token !== 'name') return undefined;
    const keyword = KEYWORDS.get(text);
    return keyword?.syntax === 'registerName' ? keyword.value : this.aliases.get(text);
  }

  private isInstruction(name: string, rest: Scanned[]): boolean {
    const syntax = this.assigned.has(name) ? undefined : KEYWORDS.get(name)?.syntax;
    if (syntax === undefined || syntax === 'registerName') return false;
    return syntax === 'none' || rest.length > 0;
  }

  private assignment(name: Scanned, value: Scanned[]): void {
    if (!/^\.\.?$/.test(name.text)) this.add('assignment', name);
    this.terms(value);
    this.assigned.add(name.text);
    const register = value.length === 1 ? this.registerOf(value[0]) : undefined;
    if (register === undefined) this.aliases.delete(name.text);
    else this.aliases.set(name.text, register);
  }

  private directive(directive: Scanned, rest: Scanned[]): void {
    const { text } = this.add('directive', directive);
    if (SECTIONS.includes(text)) this.section = text;
    if (text === '.globl' || text === '.weak') {
      for (const each of rest) if (each.token === 'name') this.add('declaration', each);
    } else if (text === '.comm' && rest[0]?.token === 'name') {
      this.add('common', rest[0]);
      this.terms(rest.slice(1));
    } else if (text === '.include') {
      const [, before, name] = /^(\s*")([^"]+)"/.exec(rest[0].text) ?? [];
      if (name) this.add('include', { text: name, start: rest[0].start + before.length });
    } else this.terms(rest);
  }

  private instruction(mnemonic: Scanned, rest: Scanned[]): void {
    const operands: Scanned[][] = [[]];
    for (const each of rest) {
      if (each.token === ',') operands.push([]);
      else operands.at(-1)!.push(each);
    }
    this.add('instruction', mnemonic).operands = operands
      .filter(({ length }) => length > 0)
      .map((tokens) => this.operand(tokens));
    const namesCall =
      KEYWORDS.get(mnemonic.text)!.syntax === 'number8' &&
      rest.length === 1 &&
      BUILT_IN_NUMBERS.has(rest[0].text) &&
      !this.assigned.has(rest[0].text);
    if (namesCall) this.add('call', rest[0]);
    else this.terms(rest);
  }

  /** The addressing mode shows in an operand's first and last tokens. */
  private operand(written: Scanned[]): Operand {
    const deferred = Number(written[0].token === '*');
    const tokens = written.slice(deferred);
    const [first, second] = tokens.map(({ token }) => token);
    if (first === '$') return { mode: 2 + deferred };
    if (first === '-' && second === '(') return { mode: 4 + deferred };
    if (first === '(' && tokens.at(-1)!.token === '+') return { mode: 2 + deferred };
    if (first === '(') return { mode: deferred ? 7 : 1 };
    const register = tokens.length === 1 ? this.registerOf(tokens[0]) : undefined;
    if (register === undefined) return { mode: 6 + deferred };
    return deferred ? { mode: 1 } : { mode: 0, register };
  }

  private terms(tokens: Scanned[]): void {
    for (const each of tokens) {
      const { token, text, value } = each;
      if (token === 'number') this.add('number', each).value = value;
      else if (token === 'forward' || token === 'backward') this.add('temporary', each);
      else if (token === 'name' && !/^\.\.?$/.test(text))
        this.add(KEYWORDS.get(text)?.syntax === 'registerName' ? 'register' : 'use', each);
    }
  }
}

/** In the order of the text. */
export function wordsIn(text: string): Word[] {
  const reader = new Reader();
  for (const tokens of statementsOf(text.replace(/\r(?!\n)/g, '\n'))) reader.statement(tokens);
  return reader.words;
}

const read = new WeakMap<TextDocument, { version: number; words: Word[] }>();

export function wordsOf(document: TextDocument): Word[] {
  const { version } = document;
  if (read.get(document)?.version !== version)
    read.set(document, { version, words: wordsIn(document.getText()) });
  return read.get(document)!.words;
}
